//! Chooses the files that `scan mark` marks, so that every student gets at least one row.

use std::collections::HashSet;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use super::class::{self, CourseTest, Student};
use super::entry::{Entry, Kind};
use super::html;
use crate::base::memory;
use crate::cli::input;
use crate::cli::{Failure, atomic, console, folders};
use crate::grading::Drawing;
use crate::grading::drawing::{self, PICTURE_EXTENSIONS};
use crate::lang::diagnostic::{Report, counted};
use crate::lang::script::Script;
use crate::lang::source::Source;
use crate::lang::syntax;

const LIST_EXTENSIONS: [&str; 5] = ["txt", "csv", "tsv", "dat", "out"];
const PANELS_SUFFIX: &str = ".diff.png";
/// The most files that a message names, of students who have a row.
const MAX_NAMES: usize = 10;
/// The largest file with another name that is read to see whether it is a script.
const MAX_MISNAMED_BYTES: u64 = 256 << 10;
/// About how many bytes of memory it takes to compile one byte of a script.
const COMPILED_BYTES_PER_BYTE: u64 = 256;

/// What a search for submissions takes, and what it leaves out.
pub(super) struct Search<'a> {
    /// The canonical paths of the key, the files that it read, and the folder for the panels.
    pub teacher_paths: &'a HashSet<PathBuf>,
    pub only_scripts: bool,
    /// This is set if the key is a lesson.
    pub is_course: Option<CourseTest<'a>>,
}

/// The paths of the files that get no row.
#[derive(Default)]
struct Skipped {
    /// Loose files, each of which may be all that a student handed in.
    loose: Vec<String>,
    /// The other files of students who have a row.
    extra: Vec<String>,
}

impl Skipped {
    fn show(self) {
        let max_names = MAX_NAMES.max(self.loose.len());
        let paths = [self.loose, self.extra].concat();
        if !paths.is_empty() {
            let count = counted(paths.len() as u64, "other file");
            let note = format!("passed over {count}: {}", first_names(&paths, max_names));
            console::write_stderr(&console::note(&note));
        }
    }
}

impl Search<'_> {
    /// Returns the submissions in the order of the arguments, and within a folder by name. Each
    /// comes with a file name for its panels, which no other has.
    pub fn find(&self, arguments: &[PathBuf]) -> Result<Vec<(Entry, String)>, Failure> {
        let mut submissions = Vec::new();
        let mut panels_files = HashSet::new();
        for (argument, student) in self.search(arguments)? {
            for file in student.files {
                let panels_file =
                    panels_name(relative_path(&file.path, argument), &mut panels_files);
                submissions.push((file, panels_file));
            }
        }
        Ok(submissions)
    }

    /// Returns the students in the same order, each with the files that may be marked.
    pub fn students(&self, arguments: &[PathBuf]) -> Result<Vec<Student>, Failure> {
        let students = self.search(arguments)?.into_iter().map(|(_, student)| student);
        Ok(class::merged(students))
    }

    /// Returns each student with the argument that led to them, and with at least one file.
    fn search<'a>(&self, arguments: &'a [PathBuf]) -> Result<Vec<(&'a Path, Student)>, Failure> {
        let mut found = Vec::new();
        let mut skipped = Skipped::default();
        let mut empty_arguments = 0;
        let mut seen = HashSet::new();
        // A link among other files may be a student's, which a wildcard named.
        let are_links_trusted = arguments.iter().all(|path| path.is_symlink());
        for path in arguments {
            let argument = Entry::from_argument(path, are_links_trusted)?;
            let is_sibling = |other: &PathBuf| {
                other != path
                    && atomic::folder_of(other) == atomic::folder_of(path)
                    && other.is_dir() == path.is_dir()
            };
            let has_siblings = arguments.iter().any(is_sibling);
            let mut students = match class::students(&argument, has_siblings, self.is_course) {
                _ if !argument.is_folder() => vec![Student::of_file(argument)],
                Ok(all) => {
                    let choose = |it| Student { files: self.choose(&it, &mut skipped), ..it };
                    all.into_iter().map(choose).collect()
                }
                Err(reason) => {
                    vec![Student::of_file(Entry { kind: Kind::Refused(reason), ..argument })]
                }
            };
            // The folder may be one student's, so it gets a failing row and the rest are marked.
            if students.iter().all(|student| student.files.is_empty()) {
                empty_arguments += 1;
                students.push(Student::of_file(no_submission(path, &[])));
            }
            for mut student in students {
                student.files.retain(|file| seen.insert(identity(file)));
                for file in &mut student.files {
                    if file.path.is_symlink() && self.is_teachers(&file.path) {
                        file.kind = Kind::Refused("it is a link to the key".to_owned());
                    }
                }
                if !student.files.is_empty() {
                    found.push((path.as_path(), student));
                }
            }
        }
        if empty_arguments == arguments.len() {
            let hint = match (self.is_course, self.only_scripts) {
                (Some(_), _) => "for a lesson, a submission is a script with `.scan` in its name",
                (_, true) => "with `--function`, a submission is a script with `.scan` in its name",
                _ => "a submission is a script, a picture or a list of pixels",
            };
            let message = format!("there is no submission in `{}`", arguments[0].display());
            return Err(Failure::new(message).with_hint(hint));
        }
        skipped.show();
        Ok(found)
    }

    /// Returns those of a student's files that get a row, and adds the others' paths to `skipped`.
    fn choose(&self, student: &Student, skipped: &mut Skipped) -> Vec<Entry> {
        let mut files = student.files.clone();
        let is_panels = |file: &Entry| file.name().ends_with(PANELS_SUFFIX);
        let is_key = |file: &Entry| self.is_teachers(&file.path) && !file.path.is_symlink();
        let is_teachers = self.is_teachers(&student.path)
            || files.iter().any(is_key)
            || (!student.is_moodle_folder() && !files.is_empty() && files.iter().all(is_panels));
        files.retain(|file| !is_panels(file) && !is_key(file));
        let (mut chosen, mut others): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|file| file.is_folder() || self.is_submission(file));
        if chosen.iter().all(Entry::is_folder) && !is_teachers {
            chosen.extend(others.extract_if(.., |file| is_misnamed_script(file)));
            if chosen.is_empty() && student.is_expected {
                return vec![no_submission(&student.path, &others)];
            }
        }
        let visible = others.iter().filter(|file| !folders::is_hidden(&file.path));
        let paths = if chosen.is_empty() { &mut skipped.loose } else { &mut skipped.extra };
        paths.extend(visible.map(|file| file.path.display().to_string()));
        chosen
    }

    fn is_teachers(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|canonical| self.teacher_paths.contains(&canonical))
    }

    /// Returns whether a file is always marked.
    fn is_submission(&self, file: &Entry) -> bool {
        let name = file.name();
        let is_known =
            file.has_extension(&PICTURE_EXTENSIONS) || file.has_extension(&LIST_EXTENSIONS);
        let is_data = || {
            let read = |reader| Drawing::read_with(&name, reader, &within_size_limit).ok();
            let drawing = file.open().ok().and_then(read);
            drawing.is_some_and(|drawing| !matches!(drawing.0, drawing::Kind::Script(_)))
        };
        !folders::is_hidden(&file.path)
            && (file.has_script_name() || (!self.only_scripts && (is_known || is_data())))
    }
}

/// Opens a file to be marked. Of a web page, which is how Moodle and Canvas keep a typed answer,
/// this gives only the text.
pub(super) fn open(file: &Entry) -> Result<Box<dyn Read>, Failure> {
    let reader = file.open()?;
    if !file.has_extension(&["html", "htm"]) {
        return Ok(reader);
    }
    let name = file.path.to_string_lossy();
    let bytes = input::read_script_bytes(&name, reader)?;
    Ok(Box::new(Cursor::new(html::text(&String::from_utf8_lossy(&bytes)))))
}

/// Reads a file as the text of a script.
pub(super) fn read_source(file: &Entry) -> Result<Source, Failure> {
    let name = file.label();
    let bytes = input::read_script_bytes(&name, open(file)?)?;
    Ok(Source::from_bytes(name, bytes)?)
}

/// Fails unless this thread's quota of memory allows for a file, and for `used_bytes` of scripts
/// that it may use.
pub(super) fn reserve_memory(file: &Entry, used_bytes: u64) -> Result<(), Failure> {
    let bytes = match file.kind {
        Kind::File { size, .. } if file.has_extension(&PICTURE_EXTENSIONS) => size,
        Kind::File { size, .. } => size.max(used_bytes).saturating_mul(COMPILED_BYTES_PER_BYTE),
        // A stream cannot be read a second time, so it must not start with a small quota.
        Kind::Stream => u64::MAX,
        _ => 0,
    };
    if !memory::quota_allows(bytes.try_into().unwrap_or(usize::MAX)) {
        return Err(Failure::new("it is too large to be marked beside others"));
    }
    Ok(())
}

pub(super) fn within_size_limit(script: Source) -> Result<Source, Report> {
    match syntax::oversized_script(script.text(), "a submitted script") {
        Some(error) => Err(Report::new(script, vec![error])),
        None => Ok(script),
    }
}

/// Returns whether a file seems to be a script, although its name does not end as one's does.
fn is_misnamed_script(file: &Entry) -> bool {
    let Kind::File { size: ..=MAX_MISNAMED_BYTES, .. } = file.kind else { return false };
    let Ok(source) = read_source(file) else { return false };
    let text = source.text();
    // A script with an error is marked too, so that its row names the error.
    let has_function =
        text.lines().any(|it| it.trim_start().starts_with("def ") && it.contains('{'));
    !file.has_extension(&["md"])
        && (has_function || (text.contains('(') && Script::compile(source).is_ok()))
}

/// Returns the row for a student who handed in only the files in `others`.
fn no_submission(student: &Path, others: &[Entry]) -> Entry {
    let names = quoted_names(others);
    let reason = match others {
        [] => "there is no submission in this folder".to_owned(),
        [first, ..] if first.path == student => format!("there is no submission, only {names}"),
        _ => format!("there is no submission in this folder, only {names}"),
    };
    Entry { path: student.to_owned(), kind: Kind::Refused(reason), zip_depth: 0 }
}

/// Lists the first few files' names, each with the reason if it cannot be read.
pub(super) fn quoted_names<'a>(files: impl IntoIterator<Item = &'a Entry>) -> String {
    let describe = |file: &Entry| match &file.kind {
        Kind::Refused(reason) | Kind::RefusedFolder(reason) => {
            format!("`{}` ({reason})", file.name())
        }
        _ => format!("`{}`", file.name()),
    };
    first_names(&Vec::from_iter(files.into_iter().map(describe)), MAX_NAMES)
}

fn first_names(names: &[String], count: usize) -> String {
    let more = if names.len() > count { ", …" } else { "" };
    names[..names.len().min(count)].join(", ") + more
}

/// Returns a key that is equal for one file that two arguments both lead to.
fn identity(file: &Entry) -> (PathBuf, Vec<usize>) {
    match &file.kind {
        Kind::File { location, .. } => {
            (folders::identity(&location.disk_path), location.indices.clone())
        }
        _ => (folders::identity(&file.path), Vec::new()),
    }
}

/// Returns a file's path below the argument that led to it, or else its name.
fn relative_path<'a>(file: &'a Path, argument: &Path) -> &'a Path {
    // A leading `./` is dropped from the paths in a folder, and kept in those in a ZIP file.
    let short_argument = argument.strip_prefix(".").unwrap_or(argument);
    match file.strip_prefix(argument).or(file.strip_prefix(short_argument)) {
        Ok(below) if file != argument => below,
        _ => file.file_name().map_or(file, Path::new),
    }
}

/// Returns a file name for a submission's panels that is not `taken`, such as `ada-lab.diff.png`
/// for `ada/lab.scan`.
fn panels_name(path: &Path, taken: &mut HashSet<String>) -> String {
    let parts: Vec<_> =
        path.with_extension("").iter().map(|it| it.to_string_lossy().into_owned()).collect();
    unique_name(&parts.join("-"), taken) + PANELS_SUFFIX
}

/// Returns a name like `wanted` that suits this disk and is not `taken`, and takes it.
pub(super) fn unique_name(wanted: &str, taken: &mut HashSet<String>) -> String {
    // A name from a ZIP file may hold what no name on this disk can.
    let is_forbidden = |it: char| it.is_control() || (cfg!(windows) && "<>:\"|?*\\".contains(it));
    let stem = wanted.replace(is_forbidden, "_");
    // File systems limit a name's bytes, and some ignore its case.
    let end = (0..=stem.len().min(200)).rfind(|&end| stem.is_char_boundary(end)).unwrap_or(0);
    let numbered = (2..).map(|number| format!("{}-{number}", &stem[..end]));
    let mut names = std::iter::once(stem[..end].to_owned()).chain(numbered);
    names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}
