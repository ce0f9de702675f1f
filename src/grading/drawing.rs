//! The input of comparing and marking, and how a file's contents tell which kind it is.

use std::fmt;
use std::io::{self, Read};
use std::path::Path;

use super::Error;
use crate::base::geometry::Pixel;
use crate::base::limits;
use crate::base::picture::Picture;
use crate::import::{self, Contents, Frames, list};
use crate::lang::diagnostic::{Report, abridged, cannot_read};
use crate::lang::script::Script;
use crate::lang::source::Source;
use crate::lang::vocabulary;

pub(crate) const PICTURE_EXTENSIONS: [&str; 9] =
    ["png", "apng", "gif", "bmp", "tga", "pbm", "pgm", "ppm", "pnm"];

/// A script, a picture or a list of pixels, to be compared or marked.
///
/// It is made from a [`Script`], a [`Picture`] or a `Vec` of [`Pixel`]s with `into`, or from a
/// file by [`Drawing::read`]. Listed pixels are in the coordinates of what they are compared with.
pub struct Drawing(pub(crate) Kind);

pub(crate) enum Kind {
    Script(Script),
    /// A picture or an animation. `name` is for the error if a later frame is damaged.
    Picture {
        name: String,
        frames: Box<Frames>,
    },
    List(Vec<Pixel>),
}

impl Drawing {
    /// Reads a script, a picture or a list of pixels, in any form that `scan diff` accepts.
    ///
    /// The contents decide which it is, and `name` is only for messages. A script is compiled, and
    /// may read no files.
    ///
    /// # Errors
    /// If the file is none of these, is damaged, or is a script that does not compile.
    pub fn read(name: &str, file: impl Read + 'static) -> Result<Self, Error> {
        Self::read_with(name, file, &Ok)
    }

    /// Reads a drawing of any kind. If it is a script, `prepare` may give it files or refuse it.
    pub(crate) fn read_with(
        name: &str,
        file: impl Read + 'static,
        prepare: &dyn Fn(Source) -> Result<Source, Report>,
    ) -> Result<Self, Error> {
        match import::read(Box::new(file), usize::MAX)
            .map_err(|error| Error::reading(name, &error))?
        {
            Contents::Picture(frames) => Ok(Self(Kind::Picture { name: name.to_owned(), frames })),
            Contents::Other(bytes) => read_text(name, bytes, prepare),
        }
    }

    /// Reads a file that must be a PNG.
    pub(crate) fn read_png(name: &str, file: impl Read + 'static) -> Result<Self, Error> {
        let frames = import::read_png(file).map_err(|error| Error::reading(name, &error))?;
        Ok(Self(Kind::Picture { name: name.to_owned(), frames: Box::new(frames) }))
    }

    /// Returns the script, if the drawing is one, so that its parameters can be set.
    pub fn script_mut(&mut self) -> Option<&mut Script> {
        if let Kind::Script(script) = &mut self.0 { Some(script) } else { None }
    }
}

/// Reads a file that is not a picture as a script or a list of pixels.
fn read_text(
    name: &str,
    bytes: Vec<u8>,
    prepare: &dyn Fn(Source) -> Result<Source, Report>,
) -> Result<Drawing, Error> {
    // The extension only chooses the message for a file that cannot be read as anything.
    let extension = lowercase_extension(Path::new(name));
    let picture_format = extension.as_deref().filter(|it| PICTURE_EXTENSIONS.contains(it));
    let unknown_format = |suffix: &str| {
        let problem = match picture_format {
            Some(format) => format!("it is not a {} picture{suffix}", format.to_uppercase()),
            None => "it is neither a script nor a picture that Scan reads".to_owned(),
        };
        Error::with_hint(
            cannot_read(name, &io::Error::other(problem)),
            "Scan reads PNG, GIF, BMP, TGA, Netpbm, its own txt, and lists of pixels",
        )
    };
    let is_meant_as_script = picture_format.is_none()
        && (bytes.len() > limits::SCRIPT_BYTES || extension.as_deref() == Some("scan"));
    let source = match Source::from_bytes(name, bytes) {
        Ok(source) => source,
        Err(report) if is_meant_as_script => return Err(report.into()),
        Err(_) => return Err(unknown_format("")),
    };
    if picture_format.is_some() && source.text().trim().is_empty() {
        return Err(unknown_format(", but empty"));
    }
    // A program that crashes leaves an empty file, which would otherwise pass for a script.
    if !is_meant_as_script && source.text().trim().is_empty() {
        return Err(Error::reading(name, &io::Error::other("it is empty")));
    }
    let list = list::read(source.text());
    let script = match &list {
        Some(list) if !list.may_be_script => None,
        _ => Some(prepare(source).and_then(Script::compile)),
    };
    match (script, list) {
        (Some(Ok(script)), _) => Ok(script.into()),
        (_, Some(list)) => list.pixels.map(Drawing::from).map_err(|it| Error::reading(name, &it)),
        (Some(Err(report)), None) if picture_format.is_none() => {
            if name.to_lowercase().contains(".scan") || resembles_script(&report) {
                return Err(report.into());
            }
            let start = report.script().text().trim_start().lines().next().unwrap_or_default();
            let start = abridged(start);
            let problem = format!("it has no pixels and is not a script; it starts with `{start}`");
            Err(Error::reading(name, &io::Error::other(problem)))
        }
        _ => Err(unknown_format("")),
    }
}

/// Returns whether a text that does not compile was meant as a script, and is not a program's
/// message: some line starts with a word of Scan, or the first error looks like a typing mistake.
fn resembles_script(report: &Report) -> bool {
    let text = report.script().text().trim_start();
    // A message starts with a capital, and a traceback indents the code that it quotes.
    let is_lowercase = |line: &&str| line.starts_with(char::is_lowercase);
    let starts_statement = |line: &str| {
        let word = line.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
        vocabulary::statement(word).is_some() || vocabulary::keyword(word).is_some()
    };
    let has_fix = report.diagnostics().first().is_some_and(|error| error.fix().is_some());
    text.lines().filter(is_lowercase).any(starts_statement) || (is_lowercase(&text) && has_fix)
}

pub(crate) fn lowercase_extension(path: &Path) -> Option<String> {
    Some(path.extension()?.to_string_lossy().to_lowercase())
}

impl From<Script> for Drawing {
    fn from(script: Script) -> Self {
        Self(Kind::Script(script))
    }
}

impl From<Picture> for Drawing {
    fn from(picture: Picture) -> Self {
        Self(Kind::Picture { name: String::new(), frames: Box::new(Frames::still(picture)) })
    }
}

impl From<Vec<Pixel>> for Drawing {
    fn from(pixels: Vec<Pixel>) -> Self {
        Self(Kind::List(pixels))
    }
}

impl fmt::Debug for Drawing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Script(script) => script.fmt(f),
            Kind::Picture { name, .. } => write!(f, "Picture({name:?})"),
            Kind::List(pixels) => write!(f, "List({} pixels)", pixels.len()),
        }
    }
}
