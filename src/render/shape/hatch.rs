//! The 8×8 patterns of `hatch`.

#[derive(Debug, PartialEq)]
pub(crate) struct Hatch {
    pub name: &'static str,
    /// The bit rows from the top, with the leftmost pixel in the highest bit.
    pub rows: [u8; 8],
}

const fn hatch(name: &'static str, rows: u64) -> Hatch {
    Hatch { name, rows: rows.to_be_bytes() }
}

pub(crate) static HATCHES: [Hatch; 12] = [
    hatch("horizontal", 0xff_00_00_00_ff_00_00_00),
    hatch("vertical", 0x88_88_88_88_88_88_88_88),
    hatch("diagonal", 0x01_02_04_08_10_20_40_80),
    hatch("backdiagonal", 0x80_40_20_10_08_04_02_01),
    hatch("thickdiagonal", 0x83_07_0e_1c_38_70_e0_c1),
    hatch("thickbackdiagonal", 0xc1_e0_70_38_1c_0e_07_83),
    hatch("cross", 0xff_88_88_88_ff_88_88_88),
    hatch("diagonalcross", 0x80_41_22_14_08_14_22_41),
    hatch("checker", 0xcc_cc_33_33_cc_cc_33_33),
    hatch("dots", 0x80_00_00_00_08_00_00_00),
    hatch("densedots", 0x88_00_22_00_88_00_22_00),
    hatch("bricks", 0xff_80_80_80_ff_08_08_08),
];
