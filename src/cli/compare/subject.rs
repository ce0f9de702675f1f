//! Tells what a file to be compared is, by its contents.

use std::io;
use std::path::{Path, PathBuf};

use crate::base::geometry::Pixel;
use crate::base::limits;
use crate::cli::Failure;
use crate::cli::access::Access;
use crate::cli::input::Input;
use crate::cli::options::Overrides;
use crate::import::{self, Contents, Frames, list};
use crate::lang::script::Script;
use crate::lang::source::Source;

pub(in crate::cli) const PICTURE_ENDINGS: [&str; 9] =
    ["png", "apng", "gif", "bmp", "tga", "pbm", "pgm", "ppm", "pnm"];

pub(in crate::cli) enum Subject {
    Script(Script),
    Picture(Box<Frames>),
    List(Vec<Pixel>),
}

impl Subject {
    /// With new values for those of the parameters that it has.
    pub fn with(self, overrides: &Overrides) -> Result<Self, Failure> {
        match self {
            Self::Script(script) => overrides.apply_known(script).map(Self::Script),
            other => Ok(other),
        }
    }

    pub fn read(input: &Input, access: &Access) -> Result<Self, Failure> {
        if let Input::Text(_) = input {
            return Ok(Self::Script(Script::compile(input.read(access)?)?));
        }
        let name = PathBuf::from(input.name());
        let failure = |error| Failure::reading(&name, &error);
        let bytes = match import::read(input.open()?.0).map_err(failure)? {
            Contents::Picture(frames) => return Ok(Self::Picture(frames)),
            Contents::Other(bytes) => bytes,
        };
        // The ending only chooses the words for a file that is nothing at all.
        let claimed = ending(&name).filter(|ending| PICTURE_ENDINGS.contains(&ending.as_str()));
        let refusal = |is_empty: bool| {
            let what = claimed.as_ref().map_or_else(
                || "it is neither a script nor a picture that Scan reads".to_owned(),
                |ending| format!("it is not a {} picture", ending.to_uppercase()),
            );
            failure(io::Error::other(if is_empty { what + ", but empty" } else { what })).with_hint(
                "Scan reads PNG, GIF, BMP, TGA, Netpbm, its own txt, and lists of pixels",
            )
        };
        let is_too_long = bytes.len() > limits::SCRIPT_BYTES;
        let source = match Source::from_bytes(input.name(), bytes) {
            Ok(source) => source,
            Err(report)
                if claimed.is_none()
                    && (is_too_long || ending(&name).as_deref() == Some("scan")) =>
            {
                return Err(report.into());
            }
            Err(_) => return Err(refusal(false)),
        };
        if claimed.is_some() && source.text().trim().is_empty() {
            return Err(refusal(true));
        }
        let list = list::read(source.text());
        let script = match &list {
            Some(list) if !list.may_be_script => None,
            _ => Some(Script::compile(access.grant(source, input.file()))),
        };
        match (script, list) {
            (Some(Ok(script)), _) => Ok(Self::Script(script)),
            (_, Some(list)) => list.pixels.map(Self::List).map_err(failure),
            (Some(Err(report)), None) if claimed.is_none() => Err(report.into()),
            _ => Err(refusal(false)),
        }
    }
}

/// In lower case.
pub(in crate::cli) fn ending(path: &Path) -> Option<String> {
    Some(path.extension()?.to_string_lossy().to_lowercase())
}
