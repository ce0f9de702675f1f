//! Sorts the files and folders of a class by student.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::archive;
use super::entry::{Entry, Kind};
use crate::base::limits;
use crate::base::sort;
use crate::cli::folders;

/// The extensions of what students hand in by mistake in place of a script.
const DOCUMENT_EXTENSIONS: [&str; 12] =
    ["pdf", "doc", "docx", "odt", "rtf", "pages", "jpg", "jpeg", "heic", "rar", "7z", "gz"];
/// Words that name a teacher's files and the parts of a project, and not people.
const COMMON_WORDS: &str = "assets assignment build data diffs doc docs exercise feedback \
    grades handout homework images img instructions key lab lib main marks notes obj out output \
    panels pycache readme report results rubric screenshots sheet solution src writeup";

/// For a lesson, tells whether the scripts among some entries are all by one student.
pub(super) type CourseTest<'a> = &'a dyn Fn(&[Entry]) -> bool;

/// All that one student handed in.
pub(super) struct Student {
    /// The student's folder, or else their first file.
    pub path: PathBuf,
    /// Their files, and those of their folders and ZIP files that cannot be opened.
    pub files: Vec<Entry>,
    /// Whether this gets a row even with nothing to mark. If not, it may be the teacher's.
    pub is_expected: bool,
    /// Whether `path` is a folder, and not a file or a ZIP file.
    pub is_folder: bool,
    /// Their name and id, as in `Ada L_123`, if Moodle or Canvas gave them.
    pub prefix: Option<String>,
}

/// Returns the students in a folder or ZIP file, or why it cannot be opened. If the command names
/// others beside it, as `class/*` does, it may be one student's.
pub(super) fn students(
    folder: &Entry,
    has_siblings: bool,
    is_course: Option<CourseTest<'_>>,
) -> Result<Vec<Student>, String> {
    let entries = folder.children()?;
    let is_one_student = moodle_prefix(&folder.name()).is_some()
        || (has_siblings && matches!(script_count(&entries), 1 | 2) && !holds_students(&entries))
        || is_saved_course(&entries, is_course);
    Ok(match is_one_student {
        true => vec![Student::new(vec![folder.clone()], true)],
        false => group_by_student(entries, is_course),
    })
}

fn script_count(entries: &[Entry]) -> usize {
    entries.iter().filter(|entry| entry.has_script_name()).count()
}

fn holds_students(entries: &[Entry]) -> bool {
    entries.iter().any(|entry| {
        platform_prefix(entry).is_some() || entry.children().is_ok_and(|it| script_count(&it) > 0)
    })
}

/// Returns whether a folder's entries are one student's answers to the lessons of a course.
fn is_saved_course(entries: &[Entry], is_course: Option<CourseTest<'_>>) -> bool {
    is_course.is_some_and(|is_course| is_course(entries) && !holds_students(entries))
}

/// Joins the students that Moodle or Canvas names alike in one folder, which a wildcard has parted.
pub(super) fn merged(students: impl Iterator<Item = Student>) -> Vec<Student> {
    let mut all: Vec<Student> = Vec::new();
    let mut indices = HashMap::new();
    for student in students {
        let key = (student.path.parent().map(Path::to_owned), student.prefix.clone());
        match *indices.entry(key).or_insert(all.len()) {
            index if index < all.len() && student.prefix.is_some() => {
                all[index].files.extend(student.files)
            }
            _ => all.push(student),
        }
    }
    all
}

fn group_by_student(mut entries: Vec<Entry>, is_course: Option<CourseTest<'_>>) -> Vec<Student> {
    // A hidden file counts only if it is all that was handed in.
    if !entries.iter().all(|entry| folders::is_hidden(&entry.path)) {
        entries.retain(|entry| !folders::is_hidden(&entry.path));
    }
    // A README or a list of grades beside a folder does not make that folder a student.
    let is_work =
        |entry: &&Entry| entry.is_folder() || entry.has_script_name() || !has_common_name(entry);
    let is_alone = entries.iter().filter(is_work).count() == 1;
    let named_scripts = entries.iter().filter(|it| it.has_script_name() && !has_common_name(it));
    let authors: HashSet<_> = named_scripts.map(uncommon_words).collect();
    let is_expected = |entry: &Entry| {
        // `ada-report.pdf` is by the author of `ada-lab.scan`, who has a row already.
        let is_document = entry.has_extension(&DOCUMENT_EXTENSIONS)
            && !authors.is_empty()
            && !authors.contains(&uncommon_words(entry));
        platform_prefix(entry).is_some()
            || ((entry.is_folder() || is_document) && !has_common_name(entry))
    };
    let mut students = Vec::new();
    let mut groups: Vec<Vec<Entry>> = Vec::new();
    let mut indices = HashMap::new();
    for entry in entries {
        if let Some(children) = inner_class(&entry, is_alone)
            && !is_saved_course(&children, is_course)
        {
            students.extend(group_by_student(children, is_course));
            continue;
        }
        let index = *indices.entry(student_key(&entry)).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Vec::new());
        }
        groups[index].push(entry);
    }
    for group in groups {
        let is_expected = group.iter().any(is_expected);
        students.push(Student::new(group, is_expected));
    }
    sort::by(&mut students, |a, b| a.path.cmp(&b.path));
    students
}

/// Returns the entries of a folder that holds students and is not itself one: either it merely
/// wraps the class, or most of the names in it are Moodle's or Canvas's.
fn inner_class(folder: &Entry, is_alone: bool) -> Option<Vec<Entry>> {
    // Only a student's ZIP file lies beside other entries in a ZIP file.
    let max_depth = if is_alone { limits::ZIP_NESTING - 1 } else { 0 };
    if moodle_prefix(&folder.name()).is_some()
        || (folder.is_zip_file() && folder.zip_depth > max_depth)
    {
        return None;
    }
    let children = folder.children().ok()?;
    let most = |is_so: fn(&Entry) -> bool| {
        2 * children.iter().filter(|it| is_so(it)).count() > children.len()
    };
    let is_wrapper =
        is_alone && (most(Entry::is_folder) || (folder.zip_depth > 0 && children.len() > 1));
    (is_wrapper || most(|it| platform_prefix(it).is_some())).then_some(children)
}

/// Returns whether an entry's name has only common words, as `Lab 1 handout.pdf` and `img` do.
fn has_common_name(entry: &Entry) -> bool {
    let is_digit = |word: &String| matches!(word.as_bytes(), [b'0'..=b'9']);
    let uncommon = uncommon_words(entry);
    uncommon.iter().all(is_digit) && uncommon.len() < words(entry).len()
}

fn uncommon_words(entry: &Entry) -> Vec<String> {
    let is_common = |word: &String| {
        // Only one digit is ignored, since a longer number may be a student's id.
        let word = word.strip_suffix(|it: char| it.is_ascii_digit()).unwrap_or(word);
        COMMON_WORDS.split(' ').any(|common| common == word)
    };
    words(entry).into_iter().filter(|word| !is_common(word)).collect()
}

/// Returns the words of an entry's name in lower case, without a file's extension.
fn words(entry: &Entry) -> Vec<String> {
    let stem = if entry.is_folder() { entry.path.file_name() } else { entry.path.file_stem() };
    split_words(&stem.unwrap_or_default().to_string_lossy().to_lowercase())
}

pub(super) fn split_words(name: &str) -> Vec<String> {
    let name: String = name.nfc().collect();
    let words = name.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty());
    words.map(str::to_owned).collect()
}

/// Returns a text that is the same for all of one student's entries in a class.
fn student_key(entry: &Entry) -> String {
    let name = entry.name();
    let key = match (platform_prefix(entry), name.split_once(".scan").or(name.rsplit_once('.'))) {
        (Some(prefix), _) => prefix,
        (None, Some((stem, _))) if !entry.is_folder() => format!("{stem}."),
        (None, _) => format!("{name}/"),
    };
    key.nfc().collect()
}

/// Returns the student's name and id, if Moodle or Canvas named the entry.
pub(super) fn platform_prefix(entry: &Entry) -> Option<String> {
    let name = entry.name();
    // Canvas makes no folders.
    let is_file = entry.path.extension().is_some();
    moodle_prefix(&name).or_else(|| canvas_prefix(&name).filter(|_| is_file))
}

/// Returns the name that a student gave a file, without what Moodle or Canvas put before it.
pub(super) fn original_name(file: &Entry) -> String {
    let name = file.name();
    let Some(prefix) = platform_prefix(file) else { return name };
    // After the student's id, Moodle has two words, and Canvas has the file's id.
    let id = format!("_{}_", prefix.rsplit('_').next().unwrap_or_default());
    let after_id = name.split_once("_assignsubmission_").or(name.split_once(&id));
    let own = after_id.and_then(|(_, rest)| rest.split_once('_'));
    own.map_or_else(|| name.clone(), |(_, own)| own.to_owned())
}

/// Returns `Full Name_123` for `Full Name_123_assignsubmission_file`.
fn moodle_prefix(name: &str) -> Option<String> {
    Some(name.split_once("_assignsubmission_")?.0.to_owned())
}

/// Returns `name_123` for `name_123_456_file.scan` and `name_LATE_123_456_file.scan`.
fn canvas_prefix(name: &str) -> Option<String> {
    let is_id = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let parts: Vec<_> = name.split('_').filter(|&part| part != "LATE").collect();
    let id = parts.iter().position(|part| is_id(part)).filter(|&id| id > 0)?;
    let is_canvas = match parts[id + 1..] {
        ["text.html" | "link.html"] => true,
        [file_id, _, ..] => is_id(file_id),
        _ => false,
    };
    is_canvas.then(|| parts[..=id].join("_"))
}

impl Student {
    /// Collects the files of a student's entries, of which there is at least one.
    fn new(entries: Vec<Entry>, is_expected: bool) -> Self {
        let path = entries[0].path.clone();
        let is_folder = path.is_dir() || matches!(entries[0].kind, Kind::ListedFolder(_));
        let prefix = platform_prefix(&entries[0]);
        let mut walk = Walk::default();
        entries.into_iter().for_each(|entry| walk.add_or_refuse(entry));
        Self { path, files: walk.files, is_expected, is_folder, prefix }
    }

    pub fn is_moodle_folder(&self) -> bool {
        self.is_folder && moodle_prefix(&self.own_name()).is_some()
    }

    pub fn of_file(file: Entry) -> Self {
        Self::new(vec![file], true)
    }

    pub fn name_and_id(&self) -> (String, Option<String>) {
        match self.prefix.as_ref().map(|prefix| (prefix, prefix.rsplit_once('_'))) {
            Some((_, Some((name, id)))) => (name.to_owned(), Some(id.to_owned())),
            Some((name, None)) => (name.clone(), None),
            None => (self.own_name(), None),
        }
    }

    /// Returns the name of the student's folder, or one for it if they have only files.
    pub fn folder_name(&self) -> String {
        let name = match &self.prefix {
            Some(prefix) if !self.is_folder => prefix.clone(),
            _ => self.own_name(),
        };
        // Of `...zip` there is left `..`, which is another folder.
        if name.trim_matches(['.', ' ']).is_empty() { "_".to_owned() } else { name }
    }

    /// Returns the name of the student's folder, or of their first file without its ending.
    fn own_name(&self) -> String {
        // The argument `.` has no name of its own.
        let named = self.path.canonicalize().ok().filter(|_| self.path.file_name().is_none());
        let name = named.as_ref().unwrap_or(&self.path).file_name().unwrap_or_default();
        let name = name.to_string_lossy();
        match name.split_once(".scan").or(name.rsplit_once('.')) {
            Some((stem, _)) if !self.is_folder => stem.to_owned(),
            _ => name.into_owned(),
        }
    }
}

/// A search of one student's folders. It counts what is in ZIP files, since a small one can hold
/// any amount.
#[derive(Default)]
struct Walk {
    files: Vec<Entry>,
    zip_entries: usize,
    zip_bytes: u64,
}

impl Walk {
    /// Adds the files in an entry, or only a refusal if they are past a limit.
    fn add_or_refuse(&mut self, entry: Entry) {
        let before = self.files.len();
        if let Err(reason) = self.add(&entry) {
            self.files.truncate(before);
            self.files.push(Entry { kind: Kind::RefusedFolder(reason), ..entry });
        }
    }

    fn add(&mut self, entry: &Entry) -> Result<(), String> {
        self.count(entry)?;
        if !entry.is_folder() {
            self.files.push(entry.clone());
            return Ok(());
        }
        match entry.children() {
            Ok(children) if matches!(entry.kind, Kind::DiskFolder { .. }) => {
                children.into_iter().for_each(|child| self.add_or_refuse(child));
            }
            Ok(children) => children.iter().try_for_each(|child| self.add(child))?,
            Err(reason) => {
                self.files.push(Entry { kind: Kind::RefusedFolder(reason), ..entry.clone() });
            }
        }
        Ok(())
    }

    fn count(&mut self, entry: &Entry) -> Result<(), String> {
        if entry.zip_depth == 0 {
            return Ok(());
        }
        self.zip_entries += 1;
        if let Kind::File { size, .. } | Kind::ZipFile { size, .. } = entry.kind {
            self.zip_bytes += archive::readable_bytes(size);
        }
        if self.zip_entries > limits::FILES || self.zip_bytes > limits::ALL_FILE_BYTES as u64 {
            let (files, mebibytes) = (limits::FILES, limits::ALL_FILE_BYTES >> 20);
            Err(format!(
                "one student may have at most {files} files and {mebibytes} MiB in ZIP files"
            ))
        } else if entry.is_zip_file() && entry.zip_depth >= limits::ZIP_NESTING {
            Err(format!("ZIP files may be nested only {} deep", limits::ZIP_NESTING))
        } else {
            Ok(())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_names_of_moodle_and_canvas_give_a_students_name_and_id() {
        for (name, prefix) in [
            ("Ada L_12_assignsubmission_file", Some("Ada L_12")),
            ("Ada L_12_assignsubmission_onlinetext_", Some("Ada L_12")),
            ("Ada L_12_assignsubmission_file_lab_1.scan", Some("Ada L_12")),
            ("ada_12_345_lab-1.scan", Some("ada_12")),
            ("ada_l_LATE_12_346_lab_1_2_a.scan", Some("ada_l_12")),
            ("ada_12_text.html", Some("ada_12")),
            ("lab_1.scan", None),
            ("lab_1_2.scan", None),
            ("2027_01_02_lab.scan", None),
        ] {
            assert_eq!(
                moodle_prefix(name).or_else(|| canvas_prefix(name)).as_deref(),
                prefix,
                "{name}"
            );
        }
    }
}
