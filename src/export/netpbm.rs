//! Writes PPM and PBM, in their binary forms.

use std::io::{self, Write};

use super::{dark_bits, over_white};
use crate::base::picture::Picture;

pub(super) fn write_ppm(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "P6\n{} {}\n255\n", picture.width(), picture.height())?;
    let mut triples = vec![[0; 3]; picture.width() as usize];
    picture.rows().try_for_each(|row| {
        triples.iter_mut().zip(row).for_each(|(triple, &color)| *triple = over_white(color));
        out.write_all(triples.as_flattened())
    })
}

pub(super) fn write_pbm(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "P4\n{} {}\n", picture.width(), picture.height())?;
    picture.rows().try_for_each(|row| out.write_all(&dark_bits(row).collect::<Vec<_>>()))
}
