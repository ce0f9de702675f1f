//! Chooses which of a student's scripts answers a lesson, since they may hand in a whole course.

use std::cmp::Reverse;
use std::path::Path;

use super::class;
use super::entry::{Entry, Kind};
use super::submission;
use crate::base::sort;
use crate::cli::access::Access;
use crate::cli::input::Input;
use crate::cli::{atomic, folders};
use crate::grading::Lesson;

/// What tells the answer to a lesson from other scripts.
pub(super) struct Choice {
    /// The words in the name of the lesson's file.
    name: Vec<String>,
    /// The same for each other lesson in its folder.
    other_names: Vec<Vec<String>>,
    /// The functions that its keys mark.
    functions: Vec<String>,
}

impl Choice {
    pub fn new(lesson: &Lesson, path: &Path) -> Self {
        let name_of = |path: &Path| words(&path.file_name().unwrap_or_default().to_string_lossy());
        let name = name_of(path);
        let mut others = folders::list(atomic::folder_of(path)).unwrap_or_default();
        others.retain(|other| name_of(other) != name && has_exercise(other));
        let mut functions =
            Vec::from_iter(lesson.parts().iter().flat_map(|it| it.options.function.clone()));
        functions.sort();
        functions.dedup();
        Self { name, other_names: others.iter().map(|it| name_of(it)).collect(), functions }
    }

    /// Returns the files that may be the answer, the likeliest first.
    pub fn candidates<'a>(&self, files: &'a [Entry]) -> Vec<&'a Entry> {
        if let [only] = files {
            return vec![only];
        }
        let may_be_answer =
            |it: &&Entry| self.is_named_for_it(it) || !self.is_named_for_another(it);
        let rank = |file: &Entry| {
            let is_readable = matches!(file.kind, Kind::File { .. });
            Reverse((is_readable, self.is_named_for_it(file), self.count_functions(file)))
        };
        let mut ranked: Vec<_> =
            files.iter().filter(may_be_answer).map(|it| (rank(it), it)).collect();
        sort::by_key(&mut ranked, |&(rank, _)| rank);
        ranked.into_iter().map(|(_, file)| file).collect()
    }

    /// Returns whether the scripts directly in a folder are what one student saved from a course.
    /// If not, each is by a different student.
    pub fn is_one_students_work(&self, entries: &[Entry]) -> bool {
        let scripts: Vec<_> = entries.iter().filter(|it| it.has_script_name()).collect();
        let is_saved = |it: &&Entry| self.is_named_for_it(it) || self.is_named_for_another(it);
        let is_answer = |it: &&Entry| self.count_functions(it) == self.functions.len();
        // A teacher who downloads each student's file gets `lab.scan`, `lab (1).scan` and so on.
        let are_copies = scripts.len() > 1 && scripts.iter().all(|it| self.is_named_for_it(it));
        !are_copies
            && scripts.iter().any(is_saved)
            && !scripts.iter().any(|it| !is_saved(it) && is_answer(it))
    }

    fn is_named_for_it(&self, file: &Entry) -> bool {
        has_name(file, &self.name)
    }

    fn is_named_for_another(&self, file: &Entry) -> bool {
        self.other_names.iter().any(|name| has_name(file, name))
    }

    /// Counts the lesson's functions that a script defines. It need not compile.
    fn count_functions(&self, file: &Entry) -> usize {
        let Ok(source) = submission::read_source(file) else { return 0 };
        let words = source.text().split(|it: char| !it.is_alphanumeric() && it != '_');
        let words = words.filter(|word| !word.is_empty());
        let pairs = words.clone().zip(words.skip(1));
        let defined: Vec<_> = pairs.filter(|(word, _)| word.eq_ignore_ascii_case("def")).collect();
        self.functions.iter().filter(|it| defined.iter().any(|(_, name)| name == it)).count()
    }
}

/// Returns whether a file is a lesson with a key, and not other Markdown, such as a student's report.
fn has_exercise(path: &Path) -> bool {
    let input = Input::File(path.to_owned());
    let parse = || Lesson::parse(input.read(&Access::NONE).ok()?).ok();
    input.is_lesson() && path.is_file() && parse().is_some_and(|lesson| !lesson.parts().is_empty())
}

/// Returns whether a file has this name, apart from its ending and the number of a second copy.
fn has_name(file: &Entry, name: &[String]) -> bool {
    match words(&class::original_name(file)).strip_prefix(name) {
        Some([]) => true,
        // `lab-2` may be a lesson of its own, but Canvas names a second `lab` so.
        Some([copy]) => {
            let is_renamed = class::platform_prefix(file).is_some();
            copy.parse::<u8>().is_ok() && (file.name().contains('(') || is_renamed)
        }
        _ => false,
    }
}

/// Returns the words of a file's name in lower case, without its endings.
fn words(name: &str) -> Vec<String> {
    let name = name.to_lowercase();
    let endings = [".txt", ".scan", ".md", ".markdown"];
    let stem = endings.into_iter().fold(name, |name, ending| name.replace(ending, " "));
    class::split_words(&stem)
}
