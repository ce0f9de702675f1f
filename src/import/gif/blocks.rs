//! Walks through a GIF's blocks without decoding them. The decoder cannot say how many frames there
//! are, or whether a file ends between two blocks or inside one.

use std::io::{self, BufReader, ErrorKind, Read, Take};

use crate::import::{check_size, damaged};

const MAX_BYTES: u64 = 1 << 30;

const EXTENSION: u8 = b'!';
const IMAGE: u8 = b',';
const TRAILER: u8 = b';';
/// The label of the extension that gives the next frame's delay, disposal and transparency.
const GRAPHIC_CONTROL: u8 = 0xf9;
const HAS_PALETTE: u8 = 0x80;
const PALETTE_SIZE: u8 = 0x07;

/// What a walk through a GIF has found.
#[derive(Default)]
pub(super) struct Blocks {
    /// A well-formed GIF, with only those blocks that affect the pixels or the timing.
    pub bytes: Vec<u8>,
    /// The screen, grown to hold the first frame.
    pub size: (u32, u32),
    pub frame_count: u32,
    pub has_trailer: bool,
}

type Input = Take<BufReader<Box<dyn Read>>>;

impl Blocks {
    pub fn read(file: Box<dyn Read>, max_pixels: usize) -> io::Result<Self> {
        let mut file = BufReader::new(file).take(MAX_BYTES);
        let mut blocks = Self::default();
        blocks.copy_header(&mut file).map_err(|error| damaged("GIF", Some(error)))?;
        // A huge screen is refused before any frame is read. An empty one may yet grow.
        check_size(blocks.size.0.max(1).into(), blocks.size.1.max(1).into(), max_pixels)?;
        let walked = blocks.copy_body(&mut file);
        if file.limit() == 0 {
            return Err(io::Error::other(format!("the limit on a GIF is {} GiB", MAX_BYTES >> 30)));
        }
        walked.map_err(|error| damaged("GIF", Some(error)))?;
        blocks.bytes.push(TRAILER);
        Ok(blocks)
    }

    fn copy_header(&mut self, file: &mut Input) -> io::Result<()> {
        const FLAGS: usize = 10;
        let header = self.copy(file, 13)?;
        let flags = header[FLAGS];
        self.size = (word(header, 6), word(header, 8));
        self.copy(file, palette_bytes(flags))?;
        if flags & HAS_PALETTE == 0 {
            // Chromium shows a frame with no palette in black, so that palette is supplied.
            self.bytes[FLAGS] |= HAS_PALETTE | PALETTE_SIZE;
            self.bytes.extend([0; 3 * 256]);
        }
        Ok(())
    }

    fn copy_body(&mut self, file: &mut Input) -> io::Result<()> {
        let mut expects_frame = true;
        while let Some(introducer) = file.bytes().next().transpose()? {
            match introducer {
                EXTENSION => expects_frame |= self.copy_extension(file)? == GRAPHIC_CONTROL,
                IMAGE => {
                    self.copy_image(file)?;
                    expects_frame = false;
                }
                TRAILER => {
                    self.has_trailer = true;
                    return Ok(());
                }
                // Some programs end a block twice.
                0 => {}
                // Anything else is harmless only if no frame can follow it.
                _ => {
                    for byte in file.bytes() {
                        if byte? == IMAGE {
                            return Err(ErrorKind::InvalidData.into());
                        }
                    }
                }
            }
        }
        if expects_frame { Err(ErrorKind::UnexpectedEof.into()) } else { Ok(()) }
    }

    /// Returns the extension's label. Only a graphic control is kept.
    fn copy_extension(&mut self, file: &mut Input) -> io::Result<u8> {
        let start = self.bytes.len();
        self.bytes.push(EXTENSION);
        let label = self.copy(file, 1)?[0];
        self.copy_sub_blocks(file)?;
        if label != GRAPHIC_CONTROL {
            self.bytes.truncate(start);
        }
        Ok(label)
    }

    fn copy_image(&mut self, file: &mut Input) -> io::Result<()> {
        self.bytes.push(IMAGE);
        let descriptor = self.copy(file, 9)?;
        let [left, top, width, height] = [0, 2, 4, 6].map(|at| word(descriptor, at));
        let flags = descriptor[8];
        if self.frame_count == 0 {
            self.size = (self.size.0.max(left + width), self.size.1.max(top + height));
        }
        self.frame_count += 1;
        // The byte after the palette is the size of the first LZW codes.
        self.copy(file, palette_bytes(flags) + 1)?;
        self.copy_sub_blocks(file)
    }

    /// Each sub-block starts with its length, and the last one is empty.
    fn copy_sub_blocks(&mut self, file: &mut Input) -> io::Result<()> {
        while let length @ 1.. = self.copy(file, 1)?[0] {
            self.copy(file, length.into())?;
        }
        Ok(())
    }

    fn copy(&mut self, file: &mut Input, count: usize) -> io::Result<&[u8]> {
        let start = self.bytes.len();
        // One more, for the introducer or trailer that may be pushed next.
        self.bytes.try_reserve(count + 1)?;
        self.bytes.resize(start + count, 0);
        file.read_exact(&mut self.bytes[start..])?;
        Ok(&self.bytes[start..])
    }
}

fn palette_bytes(flags: u8) -> usize {
    if flags & HAS_PALETTE == 0 { 0 } else { 3 << ((flags & PALETTE_SIZE) + 1) }
}

fn word(bytes: &[u8], at: usize) -> u32 {
    u16::from_le_bytes([bytes[at], bytes[at + 1]]).into()
}
