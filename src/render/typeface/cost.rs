//! Bounds the cost of reading a glyph, before `ttf-parser` is called on it.
//!
//! A glyph may use others, or call subroutines, which may do so in turn. That library limits only
//! the depth, and cannot be stopped, so a few hundred bytes could ask it for billions of points.
//! Every function here gives `None` for what is damaged or past `limits::GLYPH_POINTS`.

use owned_ttf_parser::{GlyphId, loca};

use crate::base::limits;

const MAX_DEPTH: u8 = 10;

/// A running count of points or operators.
struct Cost(usize);

impl Cost {
    fn add(&mut self, amount: usize) -> Option<()> {
        self.0 += amount;
        (self.0 <= limits::GLYPH_POINTS).then_some(())
    }
}

/// Takes a big-endian number from the front.
fn take(data: &mut &[u8], bytes: usize) -> Option<usize> {
    let taken = data.split_off(..bytes)?;
    Some(taken.iter().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

/// Counts the points and components of a TrueType glyph.
pub(super) fn of_truetype(offsets: loca::Table<'_>, glyf: &[u8], id: GlyphId) -> Option<usize> {
    let mut cost = Cost(0);
    component(offsets, glyf, id, 0, &mut cost).map(|()| cost.0)
}

fn component(
    offsets: loca::Table<'_>,
    glyf: &[u8],
    id: GlyphId,
    depth: u8,
    cost: &mut Cost,
) -> Option<()> {
    const WORDS: usize = 0x01;
    const IS_OFFSET: usize = 0x02;
    const MORE: usize = 0x20;
    /// The flag of each kind of scaling, and its length.
    const SCALINGS: [(usize, usize); 3] = [(0x80, 8), (0x40, 4), (0x08, 2)];

    cost.add(1).filter(|()| depth <= MAX_DEPTH)?;
    let Some(range) = offsets.glyph_range(id) else { return Some(()) };
    let mut data = glyf.get(range)?;
    let contours = take(&mut data, 2)? as i16;
    let mut data = data.get(8..)?;
    if contours >= 0 {
        let Some(last) = (contours as usize).checked_sub(1) else { return Some(()) };
        return cost.add(take(&mut data.get(2 * last..)?, 2)? + 1);
    }
    loop {
        let (flags, part) = (take(&mut data, 2)?, GlyphId(take(&mut data, 2)? as u16));
        // The library cannot place a component by matching points.
        component(offsets, glyf, part, depth + 1, cost).filter(|()| flags & IS_OFFSET != 0)?;
        let scaling = SCALINGS.iter().find(|(flag, _)| flags & flag != 0).map_or(0, |it| it.1);
        data = data.get(scaling + if flags & WORDS != 0 { 4 } else { 2 }..)?;
        if flags & MORE == 0 {
            return Some(());
        }
    }
}

/// Counts the operands and operators that a CFF glyph executes.
pub(super) fn of_cff(table: &[u8], id: GlyphId) -> Option<usize> {
    const CHAR_STRINGS: usize = 17;

    let mut data = table.get(usize::from(*table.get(2)?).max(4)..)?;
    let [_names, tops, _strings, global] = [(); 4].map(|()| Index::take(&mut data));
    let top = tops?.get(0)?;
    let id = usize::from(id.0);
    let [offset] = entry(top, CHAR_STRINGS)?;
    let subroutines = [local_subroutines(table, top, id), global];
    let mut interpreter = Interpreter { subroutines, stack: Vec::new(), stems: 0, cost: Cost(0) };
    interpreter.execute(Index::take(&mut table.get(offset..)?)?.get(id)?, 0)?;
    Some(interpreter.cost.0)
}

fn local_subroutines<'a>(table: &'a [u8], top: &[u8], id: usize) -> Option<Index<'a>> {
    const PRIVATE: usize = 18;
    const SUBROUTINES: usize = 19;
    // The operators of a CID-keyed font.
    const REGISTRY: usize = 1230;
    const FONTS: usize = 1236;
    const SELECTOR: usize = 1237;

    let mut font = top;
    if entries(top)?.iter().any(|(operator, _)| *operator == REGISTRY) {
        let ([fonts], [selector]) = (entry(top, FONTS)?, entry(top, SELECTOR)?);
        font = Index::take(&mut table.get(fonts..)?)?.get(select(table.get(selector..)?, id)?)?;
    }
    let [length, start] = entry(font, PRIVATE)?;
    let private = table.get(start..)?;
    let [offset] = entry(private.get(..length)?, SUBROUTINES)?;
    Index::take(&mut private.get(offset..)?)
}

/// Reads an FDSelect table, to find which font dictionary a glyph uses.
fn select(mut data: &[u8], id: usize) -> Option<usize> {
    if take(&mut data, 1)? == 0 {
        return take(&mut data.get(id..)?, 1);
    }
    let (ranges, mut first) = (take(&mut data, 2)?, take(&mut data, 2)?);
    for _ in 0..ranges {
        let (font, end) = (take(&mut data, 1)?, take(&mut data, 2)?);
        if (first..end).contains(&id) {
            return Some(font);
        }
        first = end;
    }
    None
}

/// A CFF INDEX: a list of byte strings.
#[derive(Clone, Copy, Default)]
struct Index<'a> {
    count: usize,
    offset_size: usize,
    offsets: &'a [u8],
    items: &'a [u8],
}

impl<'a> Index<'a> {
    fn take(data: &mut &'a [u8]) -> Option<Self> {
        let count = take(data, 2)?;
        if count == 0 {
            return Some(Self::default());
        }
        let offset_size = take(data, 1).filter(|size| (1..=4).contains(size))?;
        let offsets = data.split_off(..(count + 1) * offset_size)?;
        let index = Self { count, offset_size, offsets, items: &[] };
        Some(Self { items: data.split_off(..index.offset(count)?)?, ..index })
    }

    fn offset(&self, item: usize) -> Option<usize> {
        take(&mut self.offsets.get(item * self.offset_size..)?, self.offset_size)?.checked_sub(1)
    }

    fn get(&self, item: usize) -> Option<&'a [u8]> {
        self.items.get(self.offset(item)?..self.offset(item + 1)?)
    }
}

/// Decodes the short forms of an integer, which dictionaries and charstrings share.
fn number(first: usize, data: &mut &[u8]) -> Option<i32> {
    Some(match first as i32 {
        28 => (take(data, 2)? as i16).into(),
        first @ ..=246 => first - 139,
        first @ ..=250 => (first - 247) * 256 + take(data, 1)? as i32 + 108,
        first => (251 - first) * 256 - take(data, 1)? as i32 - 108,
    })
}

/// Each operator of a dictionary, with its operands. A fraction is no offset, and reads as −1.
fn entries(mut data: &[u8]) -> Option<Vec<(usize, Vec<i32>)>> {
    const MAX_BYTES: usize = 4096;

    let mut entries = (data.len() <= MAX_BYTES).then(Vec::new)?;
    let mut operands = Vec::new();
    while let Some(first) = take(&mut data, 1) {
        match first {
            28 | 32..=254 => operands.push(number(first, &mut data)?),
            29 => operands.push(take(&mut data, 4)? as i32),
            30 => {
                data =
                    &data[data.iter().position(|byte| byte >> 4 == 15 || byte & 15 == 15)? + 1..];
                operands.push(-1);
            }
            12 => entries.push((1200 + take(&mut data, 1)?, std::mem::take(&mut operands))),
            _ => entries.push((first, std::mem::take(&mut operands))),
        }
    }
    Some(entries)
}

/// Returns the operands of an operator, as offsets, if a dictionary has it exactly once.
fn entry<const N: usize>(dictionary: &[u8], operator: usize) -> Option<[usize; N]> {
    let mut found = entries(dictionary)?.into_iter().filter(|entry| entry.0 == operator);
    let (_, operands) = found.next().filter(|_| found.next().is_none())?;
    let offsets = operands.into_iter().map(|operand| usize::try_from(operand).ok());
    offsets.collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// Executes a glyph's charstring as the library will, but draws nothing.
struct Interpreter<'a> {
    /// The local subroutines, and the global ones.
    subroutines: [Option<Index<'a>>; 2],
    stack: Vec<i32>,
    /// The number of hints, which decides the length of a mask.
    stems: usize,
    cost: Cost,
}

impl Interpreter<'_> {
    /// Executes a charstring or subroutine, and returns whether the glyph has ended.
    fn execute(&mut self, mut code: &[u8], depth: u8) -> Option<bool> {
        while let Some(first) = take(&mut code, 1) {
            self.cost.add(1).filter(|()| depth <= MAX_DEPTH)?;
            match first {
                28 | 32..=254 => self.stack.push(number(first, &mut code)?),
                255 => self.stack.push((take(&mut code, 4)? as i32 as f32 / 65536.0) as i32),
                // Calls.
                10 | 29 => {
                    let subroutines = self.subroutines[usize::from(first == 29)]?;
                    let bias = match subroutines.count {
                        ..1240 => 107,
                        1240..33900 => 1131,
                        _ => 32768,
                    };
                    let called = subroutines.get((self.stack.pop()? + bias).try_into().ok()?)?;
                    if self.execute(called, depth + 1)? {
                        return Some(true);
                    }
                }
                // A return.
                11 => break,
                // The end. With four operands it is Type 1's accent, which OpenType forbids.
                14 => return (self.stack.len() < 4).then_some(true),
                // Hints, and masks of them.
                1 | 3 | 18 | 23 | 19 | 20 => {
                    self.stems += self.stack.drain(..).len() / 2;
                    if matches!(first, 19 | 20) {
                        code = code.get(self.stems.div_ceil(8)..)?;
                    }
                }
                // Lines and curves, some of which have a second byte.
                _ => {
                    code = code.get(usize::from(first == 12)..)?;
                    self.stack.clear();
                }
            }
        }
        Some(false)
    }
}
