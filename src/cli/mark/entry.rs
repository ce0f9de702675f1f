//! The files and folders of a class, which look alike on disk and in ZIP files.

use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::archive::{self, Location, Member};
use crate::base::limits;
use crate::cli::input::{self, Input};
use crate::cli::{Failure, atomic, console, folders};
use crate::grading::drawing::lowercase_extension;
use crate::lang::diagnostic::cannot_read;

/// Files that Windows puts into folders by itself.
const SYSTEM_FILES: [&str; 2] = ["thumbs.db", "desktop.ini"];

#[derive(Clone)]
pub(super) struct Entry {
    /// The path for the report, in which a ZIP file is a folder.
    pub path: PathBuf,
    pub kind: Kind,
    /// How many ZIP files lie around it.
    pub zip_depth: usize,
}

#[derive(Clone)]
pub(super) enum Kind {
    File {
        location: Location,
        size: u64,
    },
    /// Standard input, a pipe or a device, which can be read only once.
    Stream,
    /// A file that may not be read, with the reason.
    Refused(String),
    /// A folder on disk, with the canonical path of the class, which no link may leave.
    DiskFolder {
        class: Arc<Path>,
    },
    ZipFile {
        location: Location,
        size: u64,
    },
    /// A folder whose entries are known, as those in a ZIP file are.
    ListedFolder(Arc<[Entry]>),
    /// A folder or ZIP file that may not be opened, with the reason.
    RefusedFolder(String),
}

impl Entry {
    /// Returns the entry for an argument of the command, and fails if there is no such file. A link
    /// may lead out of its folder only if it `is_trusted`.
    pub fn from_argument(path: &Path, is_trusted: bool) -> Result<Self, Failure> {
        let entry = |kind| Ok(Self { path: path.to_owned(), kind, zip_depth: 0 });
        if path.as_os_str() == "-" {
            return entry(Kind::Stream);
        }
        let cannot_open = |error| input::cannot_open(path, &error);
        path.symlink_metadata().map_err(cannot_open)?;
        if path.starts_with("/dev/fd")
            || path == Path::new("/dev/stdin")
            || path.starts_with("/proc/self/fd")
        {
            return entry(Kind::Stream);
        }
        let target = path.canonicalize().ok().filter(|_| is_trusted);
        let is_link = path.is_symlink() && target.is_none();
        let class = match path.is_dir() {
            true => path,
            false => atomic::folder_of(target.as_deref().unwrap_or(path)),
        };
        let class = class.canonicalize().map_err(cannot_open)?.into();
        match path.metadata() {
            Ok(metadata) if metadata.is_dir() => entry(Kind::DiskFolder { class }),
            Ok(metadata) if !metadata.is_file() && !is_link => entry(Kind::Stream),
            // This may be a whole class, so it may be larger than a student's ZIP file.
            Ok(metadata) if is_zip(path) && !is_link => {
                entry(Kind::ZipFile { location: Location::on_disk(path), size: metadata.len() })
            }
            _ => entry(disk_kind(path, &class)),
        }
    }

    /// Returns the last part of the path.
    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Returns the path as a report gives it.
    pub fn label(&self) -> String {
        Input::from_path(self.path.clone()).name()
    }

    pub fn is_folder(&self) -> bool {
        !matches!(self.kind, Kind::File { .. } | Kind::Stream | Kind::Refused(_))
    }

    /// Returns whether this is a file that is named as a script. Windows hides extensions, so
    /// `lab.scan` is often saved as `lab.scan.txt`, and downloaded again as `lab.scan (1).txt`.
    pub fn has_script_name(&self) -> bool {
        let name = self.name().to_lowercase();
        let is_text =
            name.ends_with(".txt") && (name.contains(".scan.") || name.contains(".scan "));
        !self.is_folder() && (name.ends_with(".scan") || is_text)
    }

    pub fn has_extension(&self, extensions: &[&str]) -> bool {
        lowercase_extension(&self.path).is_some_and(|it| extensions.contains(&&*it))
    }

    pub fn is_zip_file(&self) -> bool {
        matches!(self.kind, Kind::ZipFile { .. })
    }

    /// Returns what is directly in a folder or ZIP file, sorted by name, or why that is unknown.
    /// Hidden folders and the files that systems add by themselves are left out.
    pub fn children(&self) -> Result<Vec<Self>, String> {
        let children = match &self.kind {
            Kind::DiskFolder { class } => folders::list(&self.path).map(|paths| {
                paths
                    .into_iter()
                    .map(|path| Self { kind: disk_kind(&path, class), path, zip_depth: 0 })
                    .collect()
            }),
            Kind::ZipFile { location: zip, .. } => archive::list(zip).map(|listing| {
                if listing.has_repeated_names {
                    let name = self.path.display();
                    console::note_once(&format!(
                        "`{name}` has files of one name, and the last of each counts"
                    ));
                }
                zip_entries(&self.path, &listing.members, 0)
            }),
            Kind::ListedFolder(children) => Ok(children.to_vec()),
            Kind::RefusedFolder(reason) => return Err(reason.clone()),
            Kind::File { .. } | Kind::Stream | Kind::Refused(_) => Ok(Vec::new()),
        };
        let mut children =
            children.map_err(|error| cannot_read(&self.path.to_string_lossy(), &error))?;
        children.retain(|child| !child.is_ignored());
        Ok(children)
    }

    fn is_ignored(&self) -> bool {
        let name = self.name();
        if self.is_folder() {
            return folders::is_skipped(&self.path);
        }
        // macOS keeps the attributes of `lab.scan` in `._lab.scan`.
        name.starts_with("._")
            || name == ".DS_Store"
            || SYSTEM_FILES.contains(&&*name.to_lowercase())
    }

    pub fn open(&self) -> Result<Box<dyn Read>, Failure> {
        match &self.kind {
            Kind::File { location, .. } => {
                archive::open(location).map_err(|error| Failure::reading(&self.path, &error))
            }
            Kind::Refused(reason) | Kind::RefusedFolder(reason) => Err(Failure::new(reason)),
            _ => Ok(Input::from_path(self.path.clone()).open()?),
        }
    }
}

impl Location {
    fn on_disk(path: &Path) -> Self {
        Self { disk_path: path.to_owned(), indices: Vec::new() }
    }
}

fn is_zip(path: &Path) -> bool {
    lowercase_extension(path).is_some_and(|extension| extension == "zip")
}

/// Returns the kind of a regular file, on disk or in a ZIP file.
fn file_kind(path: &Path, location: Location, size: u64) -> Kind {
    if !is_zip(path) {
        Kind::File { location, size }
    } else if size > limits::FILE_BYTES as u64 {
        let limit = limits::FILE_BYTES >> 20;
        Kind::RefusedFolder(format!(
            "it is larger than {limit} MiB, the limit on a student's ZIP file"
        ))
    } else {
        Kind::ZipFile { location, size }
    }
}

fn disk_kind(path: &Path, class: &Arc<Path>) -> Kind {
    let refused = |reason: &str| match path.is_dir() || is_zip(path) {
        true => Kind::RefusedFolder(reason.to_owned()),
        false => Kind::Refused(reason.to_owned()),
    };
    let is_link = path.is_symlink();
    match path.metadata() {
        Err(error) if is_link && error.kind() == ErrorKind::NotFound => {
            refused("it is a link to a file that does not exist")
        }
        Err(error) => refused(&cannot_read(&path.to_string_lossy(), &error)),
        Ok(_) if is_link && !path.canonicalize().is_ok_and(|target| target.starts_with(class)) => {
            refused("it is a link that leads out of the class's folder")
        }
        // Links to folders can form a cycle, so such a link counts as an empty folder.
        Ok(metadata) if metadata.is_dir() && is_link => Kind::ListedFolder([].into()),
        Ok(metadata) if metadata.is_dir() => Kind::DiskFolder { class: class.clone() },
        Ok(metadata) if metadata.is_file() => {
            file_kind(path, Location::on_disk(path), metadata.len())
        }
        // Merely to open a pipe can block for ever.
        Ok(_) => refused("it is not a regular file"),
    }
}

/// Builds the entries of one folder from its sorted members, whose paths share `depth` parts.
fn zip_entries(folder: &Path, members: &[Member], depth: usize) -> Vec<Entry> {
    let groups = members.chunk_by(|a, b| a.path.get(depth) == b.path.get(depth));
    let mut entries = Vec::new();
    for group in groups {
        let Some(name) = group[0].path.get(depth) else { continue };
        let path = folder.join(name);
        let zip_depth = group[0].location.indices.len();
        let is_file_here = |member: &&Member| member.path.len() == depth + 1 && !member.is_folder;
        for file in group.iter().filter(is_file_here) {
            let kind = match file.is_link {
                true => {
                    Kind::Refused("it is a link, and none in a ZIP file is followed".to_owned())
                }
                false => file_kind(&path, file.location.clone(), file.size),
            };
            entries.push(Entry { path: path.clone(), kind, zip_depth });
        }
        if !group.iter().all(|member| is_file_here(&member)) {
            let kind = Kind::ListedFolder(zip_entries(&path, group, depth + 1).into());
            entries.push(Entry { path, kind, zip_depth });
        }
    }
    entries
}
