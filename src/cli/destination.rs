//! Where a picture is written, which is a file or standard output, and in which format.

use std::collections::HashSet;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::printer::Stream;
use super::{Failure, atomic, folders};
use crate::export::Format;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Destination {
    Stdout,
    File(PathBuf),
}

impl Destination {
    pub fn from_path(path: &Path) -> Self {
        let is_stdout =
            ["-", "/dev/stdout", "/dev/fd/1"].iter().any(|name| path == Path::new(name));
        if is_stdout { Self::Stdout } else { Self::File(path.to_owned()) }
    }

    /// Returns the format that the file's extension names, or PNG if it has none.
    pub fn format(&self) -> Result<Format, Failure> {
        let Self::File(path) = self else { return Ok(Format::Png) };
        let Some(extension) = path.extension() else { return Ok(Format::Png) };
        Format::from_path(path).ok_or_else(|| {
            Failure::usage(format!("Scan cannot write `.{}` files", extension.display()))
                .with_hint("end the name with .png, .gif, .svg, .bmp, .ppm, .pbm, .xbm or .txt")
        })
    }

    /// Returns the stream for a script's `print` output, which must not get into the picture.
    pub fn print_stream(&self) -> Stream {
        if *self == Self::Stdout { Stream::Stderr } else { Stream::Stdout }
    }

    /// Fails if the destination is a script, or one of the canonical paths in `inputs`.
    pub fn refuse_overwriting(&self, inputs: &HashSet<PathBuf>) -> Result<(), Failure> {
        let Self::File(path) = self else { return Ok(()) };
        let Some(canonical) = path.canonicalize().ok().filter(|canonical| canonical.is_file())
        else {
            return Ok(());
        };
        let is_script = folders::has_extension(&canonical, "scan");
        if is_script || inputs.contains(&canonical) {
            let what = if is_script { "a script" } else { "one of the files being read" };
            let message = format!("will not overwrite `{}`, which is {what}", path.display());
            return Err(Failure::new(message).with_hint("choose another name with `-o`"));
        }
        Ok(())
    }

    /// Fails if this would write a binary format to a terminal.
    pub fn refuse_binary_on_terminal(&self, format: Format) -> Result<(), Failure> {
        if *self == Self::Stdout && !format.is_text() && io::stdout().is_terminal() {
            let message = format!("will not write {} data to a terminal", format.name());
            return Err(Failure::usage(message)
                .with_hint("redirect the output, or see the picture here with `--format term`"));
        }
        Ok(())
    }

    /// Writes `contents` to the destination. A file is replaced only if `contents` succeeds.
    pub fn write(
        &self,
        contents: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        if let Self::File(path) = self {
            return atomic::write(path, contents);
        }
        let mut stdout = BufWriter::with_capacity(1 << 16, io::stdout());
        contents(&mut stdout)?;
        stdout.flush().map_err(|error| self.failure(error))
    }

    pub fn write_bytes(&self, bytes: &[u8]) -> Result<(), Failure> {
        self.write(|out| out.write_all(bytes).map_err(|error| self.failure(error)))
    }

    /// Returns the failure for an error in writing to the destination.
    pub fn failure(&self, error: io::Error) -> Failure {
        match self {
            Self::Stdout => Failure::writing_stdout(&error),
            Self::File(path) => Failure::writing(path, &error),
        }
    }
}

impl Format {
    fn from_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            extension if extension.eq_ignore_ascii_case("apng") => Some(Self::Png),
            extension => Self::from_str(extension, true).ok(),
        }
    }

    /// Returns the format's name, which is also its files' extension.
    pub(super) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    fn is_text(self) -> bool {
        matches!(self, Self::Xbm | Self::Txt | Self::Term | Self::Svg)
    }
}
