//! `scan mark lesson.md`: marks one script of each student against every part of a lesson.

use std::collections::HashSet;
use std::fs;
use std::io::{ErrorKind, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::choice::Choice;
use super::class::{self, Student};
use super::entry::{Entry, Kind};
use super::report::{Row, StudentRow};
use super::submission::{self, Search};
use super::{Args, feedback, mark_all};
use crate::base::limits;
use crate::cli::destination::Destination;
use crate::cli::input::Input;
use crate::cli::{Failure, atomic, console};
use crate::grading::{self, Grade, Lesson, Role, Scheme};
use crate::lang::diagnostic::Report;
use crate::lang::files::{FileError, Files};
use crate::lang::source::Source;

/// The most scripts of one student that are marked, in search of the best.
const MAX_TRIES: usize = 5;
/// The most scripts that a row names as not taken.
const MAX_NAMED: usize = 4;

pub(super) fn run(input: &Input, args: &Args, threads: usize) -> Result<(), Failure> {
    refuse_flags_of_keys(args)?;
    let source = input.read(&args.overrides.access)?;
    let lesson = Lesson::parse(source.clone())?;
    let mut options =
        args.overrides.for_lesson(&lesson, |it| it.role == Role::Key, args.timeout)?;
    options.panels = args.output.is_some();
    let scheme = Scheme::new(&lesson, &options)?;
    let warnings = Report::new(source.clone(), scheme.warnings().to_vec());
    console::write_stderr(&warnings.to_text(console::stderr_is_colored()));

    let teacher_paths = args.teacher_paths(&source);
    let choice = Choice::new(&lesson, &args.key);
    let is_course = |entries: &[Entry]| choice.is_one_students_work(entries);
    let search =
        Search { teacher_paths: &teacher_paths, only_scripts: true, is_course: Some(&is_course) };
    let mut folders = HashSet::new();
    // Each student gets a folder for their feedback, which no other has.
    let with_folder = |it: Student| (submission::unique_name(&it.folder_name(), &mut folders), it);
    let jobs: Vec<_> = search.students(&args.submissions)?.into_iter().map(with_folder).collect();

    let header = StudentRow::csv_header(lesson.parts());
    mark_all(args, threads, &header, &jobs, |(folder, student)| {
        let (row, script) = mark_student(student, &choice, &scheme);
        let written = args.output.as_ref().map(|output| {
            let page = feedback::page(lesson.title(), &row, script.as_ref());
            write_feedback(&output.join(folder), &page, &teacher_paths)
        });
        row.marked(args.format, written.transpose())
    })
}

fn refuse_flags_of_keys(args: &Args) -> Result<(), Failure> {
    let flags = [
        ("function", args.function.is_some()),
        ("exact", args.exact),
        ("tolerance", args.tolerance.is_some()),
        ("any-order", args.any_order),
        ("allow", !args.allow.is_empty()),
        ("data", !args.data.is_empty()),
    ];
    match flags.into_iter().find(|&(_, is_given)| is_given) {
        Some((flag, _)) => Err(Failure::usage(format!("`--{flag}` does not suit a lesson"))
            .with_hint(format!("give `{flag}` as an option of each `key` block that needs it"))),
        None => Ok(()),
    }
}

/// Returns a student's row, and the script that was taken if it could be read.
fn mark_student(
    student: &Student,
    choice: &Choice,
    scheme: &Scheme,
) -> (StudentRow, Option<Source>) {
    let (name, id) = student.name_and_id();
    let row = |path: &Path, grade, remarks| {
        let submission = Input::from_path(path.to_owned()).name();
        StudentRow { name: name.clone(), id: id.clone(), submission, grade, remarks }
    };
    let candidates = choice.candidates(&student.files);
    let mut best: Option<(&Entry, Grade, Option<Source>)> = None;
    for &file in candidates.iter().take(MAX_TRIES) {
        let script = read_script(file, &student.files);
        let grade = match &script {
            Ok(script) => scheme.mark(script.clone()),
            Err(error) => scheme.reject(&reason(error)),
        };
        let passed = grade.passed();
        if passed || best.as_ref().is_none_or(|(_, best, _)| grade.score > best.score) {
            best = Some((file, grade, script.ok()));
        }
        if passed {
            break;
        }
    }
    let Some((taken, grade, script)) = best else {
        let names = submission::quoted_names(&student.files);
        let reason = format!("there is no script for this lesson, only {names}");
        return (row(&student.path, scheme.reject(&reason), Vec::new()), None);
    };
    let mut remarks = Vec::new();
    let others: Vec<_> = student.files.iter().filter(|it| !std::ptr::eq(*it, taken)).collect();
    if !others.is_empty() {
        let ground = match candidates.len() {
            _ if grade.passed() => "passes every part".to_owned(),
            1 => "is the only one not named after another lesson".to_owned(),
            count => format!("has the best score of the {} tried", count.min(MAX_TRIES)),
        };
        // A whole course's files would be named in every row.
        let is_many = others.len() > MAX_NAMED
            && others.iter().all(|it| matches!(it.kind, Kind::File { .. }));
        let names = match is_many {
            true => format!("the {} other scripts", others.len()),
            false => submission::quoted_names(others),
        };
        remarks.push(format!("took `{}`, which {ground}, and not {names}", taken.name()));
    }
    remarks.extend(grade.remark.clone());
    (row(&taken.path, grade, remarks), script)
}

fn reason(error: &grading::Error) -> String {
    match error {
        grading::Error::Script(report) => report.diagnostics()[0].message().to_owned(),
        _ => error.to_string(),
    }
}

/// Reads a student's script, and lets it `use` their other scripts.
fn read_script(file: &Entry, all: &[Entry]) -> Result<Source, grading::Error> {
    // The limit on a script's tokens guards memory, so those that it uses must keep within it too.
    let mut own = Vec::new();
    let mut bytes = 0;
    for other in all {
        if let Kind::File { size, .. } = other.kind
            && bytes + size <= limits::WHOLE_SCRIPT_TOKENS as u64
        {
            bytes += size;
            own.push((own_path(other), other.clone()));
        }
    }
    submission::reserve_memory(file, bytes)?;
    let source = submission::within_size_limit(submission::read_source(file)?)?;
    Ok(source.with_files(Arc::new(OwnScripts(own)), &own_path(file)))
}

/// Returns a file's path with `/` between its parts, and under the name that the student gave it.
fn own_path(file: &Entry) -> String {
    let folders = file.path.parent().into_iter().flat_map(Path::components);
    let folders = folders.filter(|part| matches!(part, Component::Normal(_)));
    let folders = folders.map(|part| format!("{}/", part.as_os_str().to_string_lossy()));
    folders.chain([class::original_name(file)]).collect()
}

/// One student's scripts, by their paths.
struct OwnScripts(Vec<(String, Entry)>);

impl Files for OwnScripts {
    fn read(&self, path: &str, _limit: usize) -> Result<Vec<u8>, FileError> {
        // On the student's own computer, the case of a name may not have mattered.
        let exact = self.0.iter().find(|(own, _)| own == path);
        let found = exact.or_else(|| self.0.iter().find(|(own, _)| own.eq_ignore_ascii_case(path)));
        let (_, file) = found.ok_or(FileError::NotFound)?;
        let mut bytes = Vec::new();
        let mut reader = file.open().or(Err(FileError::Io(ErrorKind::InvalidData)))?;
        reader.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn name(&self, path: &str) -> String {
        path.rsplit('/').next().unwrap_or(path).to_owned()
    }
}

fn write_feedback(
    folder: &Path,
    page: &str,
    inputs: &HashSet<PathBuf>,
) -> Result<PathBuf, Failure> {
    let path = folder.join("feedback.html");
    // The output may be the class's own folder, where a student can have left a link.
    if folder.is_symlink() || path.is_symlink() {
        return Err(Failure::new(format!("will not write `{}` through a link", path.display())));
    }
    Destination::File(path.clone()).refuse_overwriting(inputs)?;
    fs::create_dir_all(folder).map_err(|error| Failure::writing(folder, &error))?;
    atomic::write(&path, |out| {
        out.write_all(page.as_bytes()).map_err(|error| Failure::writing(&path, &error))
    })?;
    Ok(path)
}
