//! Where a script comes from: a file, standard input or the command line.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::access::Access;
use super::{Failure, atomic, folders};
use crate::base::limits;
use crate::grading::Drawing;
use crate::lang::script::Script;
use crate::lang::source::Source;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Input {
    File(PathBuf),
    Stdin,
    Text(String),
}

/// The arguments of a subcommand that takes one script.
#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub(super) struct OneScript {
    /// The script, or - for standard input
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// The script itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
}

/// The arguments of a subcommand that takes any number of scripts.
#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub(super) struct ManyScripts {
    /// Scripts, folders to search for them, or - for standard input
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The script itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
}

impl OneScript {
    pub fn into_input(self) -> Input {
        self.file.map_or_else(|| Input::Text(self.text.unwrap_or_default()), Input::from_path)
    }
}

impl ManyScripts {
    /// Returns the inputs, of which there is at least one, without duplicates.
    pub fn inputs(&self) -> Vec<Input> {
        let files = folders::find_scripts(&self.paths).into_iter().map(Input::from_path);
        files.chain(self.text.clone().map(Input::Text)).collect()
    }
}

impl Input {
    pub fn from_path(path: PathBuf) -> Self {
        if path.as_os_str() == "-" { Self::Stdin } else { Self::File(path) }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Stdin | Self::Text(_) => None,
        }
    }

    /// Returns the path, unless it is of a stream such as `<(…)` or `/dev/stdin`, which cannot be
    /// read again or replaced, and has no folder for pictures.
    pub fn file(&self) -> Option<&Path> {
        let is_stream = |path: &Path| path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir());
        self.path().filter(|path| !is_stream(path) && atomic::follow_links(path).is_some())
    }

    /// Returns the input's name for messages. It may hold control characters.
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Stdin => "<stdin>".to_owned(),
            Self::Text(_) => "<script>".to_owned(),
        }
    }

    /// Returns whether the input is named as a lesson is. Windows may add `.txt` to a name.
    pub fn is_lesson(&self) -> bool {
        let name = self.name().to_lowercase();
        [".md", ".markdown", ".md.txt"].iter().any(|ending| name.ends_with(ending))
    }

    /// Reads the input as the text of a script.
    pub fn read(&self, access: &Access) -> Result<Source, Failure> {
        self.decode(self.read_bytes()?, access)
    }

    /// Reads the input as a script, a picture or a list of pixels, whichever it holds.
    pub fn read_drawing(&self, access: &Access) -> Result<Drawing, Failure> {
        if let Self::Text(_) = self {
            return Ok(Script::compile(self.read(access)?)?.into());
        }
        let grant_files = |source| Ok(access.grant(source, self.file()));
        Ok(Drawing::read_with(&self.name(), self.open()?, &grant_files)?)
    }

    /// Decodes bytes that were read from the input as the text of a script.
    pub fn decode(&self, bytes: Vec<u8>, access: &Access) -> Result<Source, Failure> {
        Ok(access.grant(Source::from_bytes(self.name(), bytes)?, self.file()))
    }

    pub fn read_bytes(&self) -> Result<Vec<u8>, Failure> {
        read_script_bytes(&self.name(), self.open()?)
    }

    pub fn open(&self) -> Result<Box<dyn Read>, Failure> {
        match self {
            Self::Text(text) => Ok(Box::new(io::Cursor::new(text.clone()))),
            Self::Stdin => Ok(Box::new(io::stdin())),
            Self::File(path) if path.is_dir() => {
                // A subcommand that searches folders gets here only if the search failed.
                folders::scripts_in(path)?;
                Err(Failure::new(format!("`{}` is a folder, not a script", path.display()))
                    .with_hint("name a `.scan` file inside it"))
            }
            Self::File(path) => {
                Ok(Box::new(File::open(path).map_err(|it| cannot_open(path, &it))?))
            }
        }
    }
}

/// Reads up to one byte past the limit on a script's size, so that endless input ends.
pub(super) fn read_script_bytes(name: &str, reader: Box<dyn Read>) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let read = reader.take(limits::SCRIPT_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map_err(|error| Failure::reading(Path::new(name), &error))?;
    Ok(bytes)
}

/// Returns the canonical paths of those inputs that are files.
pub(super) fn real_paths(inputs: &[Input]) -> HashSet<PathBuf> {
    inputs.iter().filter_map(|input| input.path()?.canonicalize().ok()).collect()
}

/// Returns the failure for a file that cannot be opened, with a hint if its name looks mistyped.
pub(super) fn cannot_open(path: &Path, error: &io::Error) -> Failure {
    let failure = Failure::reading(path, error);
    if error.kind() != ErrorKind::NotFound {
        failure
    } else if let Some(similar) = similar_file(path) {
        failure.with_hint(format!("did you mean `{}`?", similar.display()))
    } else if path.to_string_lossy().contains('(') {
        failure.with_hint("to give the script itself, put `-e` before it")
    } else {
        failure
    }
}

/// Finds a script in the same folder whose name differs by a typo or an extension, as `a.scan.txt`
/// does from `a.scan`.
fn similar_file(path: &Path) -> Option<PathBuf> {
    let wanted = path.file_name()?.to_str()?.to_lowercase();
    let names = fs::read_dir(atomic::folder_of(path)).ok()?.flatten().take(10_000);
    let candidates = names.filter_map(|entry| {
        let name = entry.file_name().into_string().ok()?;
        let lower = name.to_lowercase();
        let stem = lower.split_once(".scan")?.0;
        let distance = |other: &str| strsim::damerau_levenshtein(&wanted, other);
        let edits = distance(stem).min(distance(&format!("{stem}.scan")));
        (edits <= stem.chars().count() / 4 && entry.path().is_file()).then_some((edits, name))
    });
    Some(path.with_file_name(candidates.min()?.1))
}
