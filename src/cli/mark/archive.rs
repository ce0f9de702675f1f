//! Reads ZIP files in memory, within limits.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use unicode_normalization::UnicodeNormalization;
use zip::CompressionMethod;
use zip::result::ZipError;

use crate::base::limits;
use crate::base::sort;

/// The most folders within each other. The rest of a deeper path counts as the file's name.
const MAX_PATH_PARTS: usize = 32;
const UNSUPPORTED: &str =
    "Scan reads only plain ZIP files that are packed with Deflate; unpack it first";

/// Where a file's bytes are: on disk, or inside a ZIP file, which may be inside others.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Location {
    pub disk_path: PathBuf,
    /// The file's index in each ZIP file that holds it, from the outermost.
    pub indices: Vec<usize>,
}

/// A file or a folder in a ZIP file.
pub(super) struct Member {
    /// The names of the folders that lead to it, and its own.
    pub path: Vec<String>,
    pub location: Location,
    pub size: u64,
    pub is_folder: bool,
    pub is_link: bool,
}

pub(super) struct Listing {
    /// The members, sorted by path. Of several with one name, only the last is here.
    pub members: Vec<Member>,
    pub has_repeated_names: bool,
}

trait ReadAndSeek: Read + Seek + Send {}

impl<T: Read + Seek + Send> ReadAndSeek for T {}

type Archive = zip::ZipArchive<Box<dyn ReadAndSeek>>;

/// The ZIP file that was last used at each depth of nesting. Files are read in order, so this opens
/// each ZIP file only a few times, and holds only a few in memory.
struct OpenArchives(Vec<(Location, Archive)>);

static OPEN_ARCHIVES: Mutex<OpenArchives> = Mutex::new(OpenArchives(Vec::new()));

pub(super) fn list(zip: &Location) -> io::Result<Listing> {
    let mut archives = OPEN_ARCHIVES.lock().unwrap_or_else(PoisonError::into_inner);
    let archive = archives.open(zip)?;
    if archive.len() > limits::ZIP_FILES {
        return refuse(format!("a ZIP file may hold at most {} files", limits::ZIP_FILES));
    }
    let metadata = archive.metadata();
    let member = |index| {
        let entry = metadata.entry(index)?;
        // macOS writes an accent as a character of its own, and Windows may write `\` for `/`.
        let name = entry.name()?.nfc().collect::<String>().replace('\\', "/");
        let parts = name.splitn(MAX_PATH_PARTS, '/').filter(|it| !matches!(*it, "" | "." | ".."));
        Ok(Member {
            path: parts.map(str::to_owned).collect(),
            location: Location { indices: [&zip.indices[..], &[index]].concat(), ..zip.clone() },
            size: entry.size(),
            is_folder: name.ends_with('/'),
            is_link: entry.is_symlink(),
        })
    };
    let members = (0..archive.len()).map(member).collect::<Result<Vec<_>, _>>();
    let mut members = members.map_err(explain)?;
    if members.iter().map(|it| readable_bytes(it.size)).sum::<u64>() > limits::ZIP_BYTES {
        let limit = limits::ZIP_BYTES >> 30;
        return refuse(format!("a ZIP file may unpack to at most {limit} GiB"));
    }
    sort::by(&mut members, |a, b| a.path.cmp(&b.path));
    Ok(Listing { members, has_repeated_names: metadata.has_duplicate_names() })
}

/// Returns how many bytes reading a member of this size unpacks: none, if it would be refused.
pub(super) fn readable_bytes(size: u64) -> u64 {
    if size > limits::FILE_BYTES as u64 { 0 } else { size }
}

/// Opens a file, which is unpacked into memory if it is in a ZIP file.
pub(super) fn open(file: &Location) -> io::Result<Box<dyn Read>> {
    Ok(OPEN_ARCHIVES.lock().unwrap_or_else(PoisonError::into_inner).open_file(file)?)
}

impl OpenArchives {
    fn open(&mut self, zip: &Location) -> io::Result<&mut Archive> {
        let depth = zip.indices.len();
        if self.0.get(depth).is_none_or(|(open, _)| open != zip) {
            self.0.truncate(depth);
            let archive = Archive::new(self.open_file(zip)?).map_err(explain)?;
            self.0.push((zip.clone(), archive));
        }
        Ok(&mut self.0[depth].1)
    }

    fn open_file(&mut self, file: &Location) -> io::Result<Box<dyn ReadAndSeek>> {
        let mut zip = file.clone();
        let Some(index) = zip.indices.pop() else {
            return Ok(Box::new(BufReader::new(File::open(&file.disk_path)?)));
        };
        let member = self.open(&zip)?.by_index(index).map_err(explain)?;
        if ![CompressionMethod::Stored, CompressionMethod::Deflated].contains(&member.compression())
        {
            return refuse(UNSUPPORTED);
        }
        let size = member.size();
        if readable_bytes(size) < size {
            let limit = limits::FILE_BYTES >> 20;
            return refuse(format!("a file in a ZIP file may be at most {limit} MiB"));
        }
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size as usize)?;
        // The stated size may be false.
        match member.take(size + 1).read_to_end(&mut bytes) {
            Ok(length) if length as u64 == size => Ok(Box::new(Cursor::new(bytes))),
            _ => refuse("its data in the ZIP file is damaged"),
        }
    }
}

fn explain(error: ZipError) -> io::Error {
    io::Error::other(match error {
        ZipError::Io(error) if error.raw_os_error().is_some() => return error,
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => "it needs a password",
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => UNSUPPORTED,
        _ => "it is damaged or cut short, or is not a ZIP file",
    })
}

fn refuse<T>(reason: impl Into<String>) -> io::Result<T> {
    Err(io::Error::other(reason.into()))
}
