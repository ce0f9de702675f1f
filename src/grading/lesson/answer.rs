//! Cuts a student's script down to what one function needs, so that a mistake elsewhere in it does
//! not cost that function's marks. What is cut becomes spaces, so every line keeps its number.

use std::cell::{OnceCell, RefCell};
use std::cmp;
use std::collections::HashSet;
use std::time::Duration;

use super::SchemeOptions;
use crate::base::parallel;
use crate::base::span::Span;
use crate::debug::replay::Replay;
use crate::grading::mark::rules::paints_area;
use crate::grading::mark::{Background, Reproduction, find_function};
use crate::grading::{Key, Verdict};
use crate::lang::bytecode::debug_info::{DebugInfo, Effects};
use crate::lang::compile;
use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::source::Source;
use crate::lang::syntax;
use crate::lang::syntax::ast::{Expr, ExprKind, Statement, StatementKind};

/// The longest script that is cut down, since that takes quadratic time. A longer one runs whole.
const MAX_CUT_BYTES: usize = 64 << 10;
/// The most times that a script is compiled again without the statements that have errors.
const MAX_REPAIRS: usize = 20;
/// The statements that say what a script draws on, which decides whether its paint can be seen.
const BACKGROUND_WORDS: [&str; 2] = ["canvas", "clear"];

/// A student's script, which may not compile.
pub(super) struct Answer<'a> {
    whole: Result<Script, Report>,
    /// The instrumented script without the statements that reach an error, and those that are left.
    sound: Option<(Script, Vec<TopStatement>)>,
    /// The variables that the statements with errors would have set.
    spoiled: Vec<Name>,
    options: &'a SchemeOptions,
    /// Whether the top level may paint a background, once a part has needed to know.
    paints_background: OnceCell<bool>,
    /// The top levels that have run out of time, with their verdicts.
    hangs: RefCell<Vec<(Workload, Verdict)>>,
}

/// What decides whether the top level of a script ends in time, when it is run for one part.
struct Workload {
    /// The statements that are cut out and might have taken long, in order.
    cut: Vec<Span>,
    /// The marked function, if the top level may call it, since the marker skips some such calls.
    skipped: Option<String>,
    trials: Trials,
    is_picture: bool,
    time_limit: Duration,
}

impl Workload {
    /// Returns the workload of a script that runs whole.
    fn whole(key: &Key, function: Option<&str>) -> Self {
        Self {
            cut: Vec::new(),
            skipped: function.map(str::to_owned),
            trials: Trials::Kept,
            is_picture: function.is_none(),
            time_limit: key.time_limit().unwrap_or(Duration::MAX),
        }
    }

    /// Returns whether this must do all the work of another, in no more time.
    fn includes(&self, other: &Self) -> bool {
        (&self.skipped, self.trials, self.is_picture)
            == (&other.skipped, other.trials, other.is_picture)
            && self.time_limit <= other.time_limit
            && self.cut.iter().all(|span| other.cut.binary_search(span).is_ok())
    }
}

/// A statement outside any block, with the global variables and functions that link it to others.
struct TopStatement {
    span: Span,
    /// Its first word, if it is a command or a call.
    word: String,
    is_import: bool,
    /// Whether it only declares names, with no call of any function, and so ends quickly.
    is_quick: bool,
    /// The names that it declares or changes, apart from `trial_changes`.
    provides: Vec<Name>,
    /// The variables that it changes by calling the lesson's functions.
    trial_changes: Vec<Name>,
    needs: Vec<Name>,
}

/// A variable and a function may have the same name, as in `let area = area(a, b, c)`.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Name {
    Variable(String),
    Function(String),
}

/// What becomes of a top-level call of one of the lesson's functions, if it changes a variable that
/// the marked function uses. Most such calls only try a function out, but some prepare a table.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Trials {
    Cut,
    Kept,
}

impl<'a> Answer<'a> {
    /// Reads the answer to a lesson whose keys mark these `functions`.
    pub fn new(source: Source, functions: &[&str], options: &'a SchemeOptions) -> Self {
        let can_cut = source.text().len() <= MAX_CUT_BYTES;
        let whole = options.compile_answer(source);
        let sound = can_cut.then(|| without_errors(whole.clone())).flatten().map(|script| {
            let script = script.instrumented();
            let (source, debug_info) = (script.source(), script.debug_info());
            let statements = map_top_level(source, |statement| {
                TopStatement::new(statement, statement.span, source, debug_info, functions)
            });
            (script, statements)
        });
        let spoiled = match (&whole, &sound) {
            (Err(report), Some((script, _))) => {
                spoiled_variables(report.script(), script.source(), functions)
            }
            _ => Vec::new(),
        };
        Self {
            whole,
            sound,
            spoiled,
            options,
            paints_background: OnceCell::new(),
            hangs: RefCell::default(),
        }
    }

    /// Marks the calls of `function`, or else the whole picture.
    pub fn mark(&self, key: &Key, function: Option<&str>) -> Verdict {
        match (function.and_then(|function| self.mark_cut(key, function)), &self.whole) {
            (None, Ok(whole)) => self.mark_script(key, whole, Workload::whole(key, function)),
            (None, Err(report)) => key.reject(nearest_error(report, function).into()),
            // A statement with a syntax error may have been meant to set one of its variables.
            (Some((mut verdict, _)), Err(report)) if !verdict.passed() => {
                let rejected = key.reject(report.clone().into());
                let lines = rejected.reason.iter().map(|it| format!("in addition, {it}"));
                verdict.reason.extend(lines);
                verdict.error = rejected.error;
                verdict
            }
            (Some((verdict, _)), _) => verdict,
        }
    }

    /// Says that the statements with errors were left out, if there are any.
    pub fn remark(&self) -> Option<String> {
        let error = Verdict::rejection(1, self.whole.clone().err()?.into()).reason.concat();
        Some(format!("left out some of the script, because {error}"))
    }

    pub fn reproduce(&self, key: &Key, function: Option<&str>) -> Option<Reproduction> {
        let Some(function) = function else {
            return key.reproduce(&self.mark(key, None), self.whole.as_ref().ok()?.source());
        };
        let (verdict, trials) = self.mark_cut(key, function)?;
        key.reproduce(&verdict, &self.without(&self.cut_to(function, &[], trials)?)?)
    }

    /// Marks what a function needs, without the trials and then with them, and returns the better.
    fn mark_cut(&self, key: &Key, function: &str) -> Option<(Verdict, Trials)> {
        let cut = |trials| self.cut_to(function, &BACKGROUND_WORDS, trials);
        let mark = |cut: &[&TopStatement], trials| {
            let script = self.options.compile_answer(self.without(cut)?).ok()?;
            let slow = self.sound.as_ref()?.1.iter().filter(|it| !it.is_quick);
            let (cut, kept): (Vec<_>, Vec<_>) =
                slow.partition(|it| cut.binary_search_by_key(&it.span, |other| other.span).is_ok());
            let name = Name::Function(function.to_owned());
            let is_called =
                trials == Trials::Kept || kept.iter().any(|it| it.needs.contains(&name));
            let workload = Workload {
                cut: cut.iter().map(|it| it.span).collect(),
                skipped: is_called.then(|| function.to_owned()),
                trials,
                ..Workload::whole(key, Some(function))
            };
            Some(self.mark_script(key, &script, workload))
        };
        let without = cut(Trials::Cut)?;
        let verdict = mark(&without, Trials::Cut)?;
        if !verdict.passed()
            && let Some(with) = cut(Trials::Kept).filter(|it| it.len() != without.len())
            && let Some(better) =
                mark(&with, Trials::Kept).filter(|it| it.cases_passed > verdict.cases_passed)
        {
            return Some((better, Trials::Kept));
        }
        Some((verdict, Trials::Cut))
    }

    /// Marks a script, unless an earlier part has shown that its top level cannot end in time.
    fn mark_script(&self, key: &Key, script: &Script, workload: Workload) -> Verdict {
        let mut hangs = self.hangs.borrow_mut();
        if let Some((_, earlier)) = hangs.iter().find(|(hung, _)| workload.includes(hung)) {
            let mut verdict = earlier.clone();
            verdict.cases = key.cases();
            return verdict;
        }
        let verdict = key.mark(script.clone());
        if verdict.has_top_level_hung {
            hangs.push((workload, verdict.clone()));
        } else if verdict.has_invisible_paint && self.paints_background(key) {
            // The background is only a guess, so it may not lower the mark.
            let on_background = key.mark_on(script.clone().into(), Background::Unknown);
            return cmp::max_by_key(verdict, on_background, |it| it.cases_passed);
        }
        verdict
    }

    /// Runs the uncut top level, and returns whether it paints an area or fails before it could.
    fn paints_background(&self, key: &Key) -> bool {
        let Some((script, _)) = &self.sound else { return false };
        *self.paints_background.get_or_init(|| {
            let time_limit = key.time_limit();
            let options = RenderOptions { time_limit, ..self.options.render.clone() };
            let mut is_found = false;
            let outcome = Replay::new(script, &options).shapes(&mut |_, shape| {
                is_found = paints_area(shape);
                !is_found
            });
            is_found || outcome.is_err()
        })
    }

    fn without(&self, cut: &[&TopStatement]) -> Option<Source> {
        Some(blanked(self.sound.as_ref()?.0.source(), cut.iter().map(|it| it.span)))
    }

    /// Returns the statements that a function does not need, apart from the commands in
    /// `kept_words`. Returns `None` if the script lacks the function, or that reaches an error.
    fn cut_to(
        &self,
        function: &str,
        kept_words: &[&str],
        trials: Trials,
    ) -> Option<Vec<&TopStatement>> {
        let (script, statements) = self.sound.as_ref()?;
        let debug_info = script.debug_info();
        let effects = debug_info.effects(find_function(script, function).ok()?);
        let mut needed: HashSet<_> = used_names(effects, debug_info).into_iter().collect();
        needed.insert(Name::Function(function.to_owned()));
        let mut cut: Vec<_> = statements.iter().collect();
        loop {
            let has_needed = |names: &[Name]| names.iter().any(|name| needed.contains(name));
            let is_needed = |it: &mut &TopStatement| {
                it.is_import
                    || kept_words.iter().any(|word| it.word.eq_ignore_ascii_case(word))
                    || has_needed(&it.provides)
                    // The marker skips the student's own calls of the function in any case.
                    || (trials == Trials::Kept && it.word != function && has_needed(&it.trial_changes))
            };
            let kept: Vec<_> = cut.extract_if(.., is_needed).collect();
            if kept.is_empty() {
                break;
            }
            needed.extend(kept.iter().flat_map(|it| it.needs.iter().cloned()));
        }
        (!self.spoiled.iter().any(|name| needed.contains(name))).then_some(cut)
    }
}

impl TopStatement {
    /// Describes the part of a statement that is in `span`. The lesson marks these `functions`.
    fn new(
        statement: &Statement,
        span: Span,
        source: &Source,
        debug_info: &DebugInfo,
        functions: &[&str],
    ) -> Self {
        let text = |span: Span| source.slice(span).to_owned();
        let variable = |span| Name::Variable(text(span));
        let effects = debug_info.effects_within(span.range());
        let is_marked = |name| functions.contains(&name);
        let tried = effects
            .calls
            .iter()
            .filter(|&&id| debug_info.routines[id].name.as_deref().is_some_and(is_marked));
        let tried_changes = tried.flat_map(|&function| &debug_info.effects(function).changes);
        let mut trial_changes = global_names(tried_changes, debug_info);
        let mut provides = global_names(&effects.changes, debug_info);
        provides.retain(|name| !trial_changes.contains(name));
        let mut word = String::new();
        match &statement.kind {
            StatementKind::Def(definition) => {
                provides = vec![Name::Function(text(definition.name))];
                trial_changes.clear();
            }
            StatementKind::Param(param) => provides.push(variable(param.name)),
            StatementKind::Let(_) | StatementKind::Keep(_) => {
                provides.extend(statement.kind.declared_names().into_iter().map(variable));
            }
            StatementKind::Command(command) => word = text(command.word),
            _ => {}
        }
        let is_import = matches!(statement.kind, StatementKind::Use(_));
        let is_quick = match statement.kind {
            StatementKind::Def(_) => true,
            StatementKind::Let(_) | StatementKind::Param(_) => {
                let is_call = |it: &Expr| matches!(it.kind, ExprKind::Call(_));
                !statement.kind.values().iter().any(|value| value.contains(&is_call))
            }
            _ => false,
        };
        let needs = used_names(&effects, debug_info);
        Self { span, word, is_import, is_quick, provides, trial_changes, needs }
    }
}

/// Returns the global variables and the functions that some code uses, directly or not.
fn used_names(effects: &Effects, debug_info: &DebugInfo) -> Vec<Name> {
    let mut names = global_names(effects.reads.union(&effects.changes), debug_info);
    let functions = effects.calls.iter().filter_map(|&id| debug_info.routines[id].name.as_deref());
    names.extend(functions.map(|name| Name::Function(name.to_owned())));
    names
}

fn global_names<'a>(ids: impl IntoIterator<Item = &'a usize>, info: &DebugInfo) -> Vec<Name> {
    let variables = ids.into_iter().map(|&id| &info.variables[id]);
    variables.filter(|it| it.is_global()).map(|it| Name::Variable(it.name.to_string())).collect()
}

/// Cuts out the top-level statements that have errors, then those that lack them, and so on.
fn without_errors(mut compiled: Result<Script, Report>) -> Option<Script> {
    for _ in 0..MAX_REPAIRS {
        let Err(report) = &compiled else { break };
        let source = report.script();
        let spans = map_top_level(source, |statement| statement.span);
        let statement_of = |error: &Diagnostic| {
            let span = error.span()?;
            let span = source.import_site(span.range().start).unwrap_or(span);
            spans.iter().rfind(|it| it.start <= span.start).map(|&it| before_next_def(it, source))
        };
        let errors = report.diagnostics().iter().filter(|it| it.is_error());
        let faulty: Vec<_> = errors.map(statement_of).collect::<Option<_>>()?;
        compiled = Script::compile(blanked(source, faulty));
    }
    compiled.ok()
}

/// Returns the variables that are set by the statements of `faulty` that are blank in `sound`.
fn spoiled_variables(faulty: &Source, sound: &Source, functions: &[&str]) -> Vec<Name> {
    let program = parallel::with_deep_stack(|| compile::compile_instrumented(faulty));
    let debug_info = &program.debug_info;
    let provided = map_top_level(faulty, |statement| {
        let span = before_next_def(statement.span, faulty);
        let is_cut = sound.slice(span).trim().is_empty() && statement.definition().is_none();
        is_cut.then(|| TopStatement::new(statement, span, faulty, debug_info, functions).provides)
    });
    provided.into_iter().flatten().flatten().collect()
}

/// Ends a faulty statement before any line in it that starts with `def`. A function cannot stand in
/// a block, so the statement has only run on for want of a `}`.
fn before_next_def(statement: Span, source: &Source) -> Span {
    let (text, start) = (source.slice(statement), statement.range().start);
    let length = text.find("\ndef ").or_else(|| text.find("\rdef "));
    length.map_or(statement, |length| Span::new(start, start + length))
}

/// Returns a report of the first error inside a function, or else of them all.
fn nearest_error(report: &Report, function: Option<&str>) -> Report {
    let source = report.script();
    if source.text().len() > MAX_CUT_BYTES {
        return report.clone();
    }
    let definitions = map_top_level(source, |statement| {
        let name = source.slice(statement.definition()?.name);
        (Some(name) == function).then(|| statement.span.range())
    });
    let bytes = definitions.into_iter().flatten().next().unwrap_or_default();
    let is_inside = |it: &&Diagnostic| it.range().is_some_and(|it| bytes.contains(&it.start));
    match report.diagnostics().iter().filter(|it| it.is_error()).find(is_inside) {
        Some(error) => Report::new(source.clone(), vec![error.clone()]),
        None => report.clone(),
    }
}

/// Parses a script, even one with errors, and describes each of its top-level statements.
fn map_top_level<T: Send>(source: &Source, describe: impl Fn(&Statement) -> T + Sync) -> Vec<T> {
    parallel::with_deep_stack(|| {
        let mut found = Vec::new();
        let text = syntax::rejoin_words(source.text());
        syntax::parse(&text, 0, |statements| found.extend(statements.iter().map(&describe)));
        found
    })
}

/// Returns a script with spaces in the place of these spans, apart from their line ends.
fn blanked(source: &Source, spans: impl IntoIterator<Item = Span>) -> Source {
    let mut bytes = source.text().as_bytes().to_vec();
    for span in spans {
        let range = source.boundary(span.range().start)..source.boundary(span.range().end);
        for byte in bytes[range].iter_mut().filter(|byte| !matches!(byte, b'\n' | b'\r')) {
            *byte = b' ';
        }
    }
    source.with_text(0, String::from_utf8_lossy(&bytes).into_owned())
}
