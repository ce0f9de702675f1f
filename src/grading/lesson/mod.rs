//! A lesson: one Markdown file of notes, figures, questions, an exercise and its marking scheme.

mod answer;
mod check;
mod fence;
mod html;
mod info;
mod options;
mod scheme;

use std::ops::Range;
use std::path::Path;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use crate::base::limits;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, Report};
use crate::lang::source::{FileLine, Source};
use fence::Fence;
pub use info::{Part, Role};
pub use options::SchemeOptions;
pub use scheme::{Grade, PartGrade, Scheme};

/// A lesson that is well formed. Its scripts may still have errors, which [`Lesson::check`] finds.
#[derive(Clone, Debug)]
pub struct Lesson {
    source: Source,
    /// The text with `\n` line ends and no byte-order mark. It has the same lines as `source`.
    markdown: String,
    title: String,
    blocks: Vec<Block>,
    parts: Vec<Part>,
}

/// A fenced block of Scan in a lesson.
#[derive(Clone, Debug)]
pub struct Block {
    /// What the block is for.
    pub role: Role,
    /// The script, with `\n` line ends and without the fence's indentation.
    pub text: String,
    /// The lesson's line that has the opening fence, counted from 1.
    pub line: usize,
    /// The block's bytes in `Lesson::markdown`, with its fences.
    range: Range<usize>,
}

impl Lesson {
    /// Reads a lesson's Markdown. Its scripts may read the files that `source` was given.
    ///
    /// # Errors
    /// If the lesson is past a limit, or a block has a wrong fence, role or option.
    pub fn parse(source: Source) -> Result<Self, Report> {
        let text = source.text();
        if text.len() > limits::LESSON_BYTES {
            let size = format!("{} MiB", limits::LESSON_BYTES >> 20);
            return Err(Report::new(source, vec![too_large(&size)]));
        }
        let markdown =
            text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let mut lesson =
            Self { source, markdown, title: String::new(), blocks: Vec::new(), parts: Vec::new() };
        let mut errors = match lesson.fences() {
            Ok(fences) => lesson.add_blocks(fences),
            Err(error) => vec![error],
        };
        if !errors.is_empty() {
            errors.truncate(limits::DIAGNOSTICS);
            return Err(Report::new(lesson.source, errors));
        }
        let stem = Path::new(lesson.source.name()).file_stem().unwrap_or_default();
        lesson.title = lesson.heading().unwrap_or_else(|| stem.to_string_lossy().into_owned());
        Ok(lesson)
    }

    /// Returns the text of the first heading of level 1, or else the name of the file.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// Returns the blocks of Scan, in order.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// Returns the parts of the exercise, one for each `key` block.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// Returns the notes as HTML that runs no code and loads nothing.
    ///
    /// Keys and the solution are left out. In the place of any other block is an empty
    /// `<div data-block="N">`, where N is its index in [`blocks`](Self::blocks). A hint is a
    /// `<details class="hint">`.
    pub fn html(&self) -> String {
        html::of(self)
    }

    /// Returns the lesson's Markdown without its `solution` block.
    pub fn without_solution(&self) -> String {
        let mut markdown = self.markdown.clone();
        if let Some(solution) = self.block(Role::Solution) {
            markdown.replace_range(solution.range.clone(), "");
        }
        markdown
    }

    fn block(&self, role: Role) -> Option<&Block> {
        self.blocks.iter().find(|block| block.role == role)
    }

    fn parser(&self) -> Parser<'_> {
        Parser::new_ext(&self.markdown, Options::ENABLE_TABLES)
    }

    fn heading(&self) -> Option<String> {
        let mut events = self.parser();
        events
            .find(|it| matches!(it, Event::Start(Tag::Heading { level: HeadingLevel::H1, .. })))?;
        let inside = events.take_while(|it| !matches!(it, Event::End(TagEnd::Heading(_))));
        Some(html::plain_text(inside)).filter(|title| !title.is_empty())
    }

    /// Returns the fenced blocks of every language, or the first error in the lesson's structure.
    fn fences(&self) -> Result<Vec<Fence>, Diagnostic> {
        let line_ends: Vec<_> = self.markdown.match_indices('\n').map(|(at, _)| at).collect();
        if line_ends.len() > limits::LESSON_LINES {
            return Err(too_large(&format!("{} lines", limits::LESSON_LINES)));
        }
        let line_at = |offset: usize| line_ends.partition_point(|&end| end < offset) + 1;
        let mut fences: Vec<Fence> = Vec::new();
        let mut depth = 0;
        for (event, range) in self.parser().into_offset_iter() {
            match event {
                Event::Start(_) if depth == limits::LESSON_NESTING => {
                    let message = format!("a lesson's Markdown may be nested only {depth} deep");
                    return Err(self.at_line(Diagnostic::error(message), line_at(range.start)));
                }
                Event::Start(tag) => {
                    depth += 1;
                    if let Tag::CodeBlock(CodeBlockKind::Fenced(info)) = tag {
                        let lines = line_at(range.start)..=line_at(range.end - 1);
                        fences.push(Fence { info: info.into(), text: String::new(), range, lines });
                    }
                }
                Event::End(_) => depth -= 1,
                Event::Text(text) => {
                    if let Some(fence) = fences.last_mut().filter(|it| range.start < it.range.end) {
                        fence.text += &text;
                    }
                }
                _ => {}
            }
        }
        fence::check(&self.markdown, &fences).map_err(|(error, line)| self.at_line(error, line))?;
        Ok(fences)
    }

    /// Adds the fenced blocks that hold Scan, and returns the errors in their info strings.
    fn add_blocks(&mut self, fences: Vec<Fence>) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for fence in fences.into_iter().filter(|fence| info::is_scan(&fence.info)) {
            let line = *fence.lines.start();
            if let Err(error) = self.add_block(fence) {
                errors.push(self.at_line(error, line));
            }
        }
        errors
    }

    fn add_block(&mut self, Fence { info, text, range, lines }: Fence) -> Result<(), Diagnostic> {
        if self.blocks.len() == limits::LESSON_BLOCKS {
            return Err(too_large(&format!("{} blocks of Scan", limits::LESSON_BLOCKS)));
        }
        let (role, options) = info::role(&info)?;
        if let (Role::Starter | Role::Solution, Some(first)) = (role, self.block(role)) {
            let error = Diagnostic::error(format!("a lesson may have only one `{}`", role.name()));
            return Err(error.with_hint(format!("the first is on line {}", first.line)));
        }
        if role == Role::Key {
            let part = Part::parse(&options, self.parts.len() + 1, self.blocks.len())?;
            if self.parts.iter().any(|other| other.name == part.name) {
                let error = Diagnostic::error(format!("two parts have the name `{}`", part.name));
                return Err(error.with_hint("each needs its own, for its column of marks"));
            }
            self.parts.push(part);
        }
        self.blocks.push(Block { role, text, line: *lines.start(), range });
        Ok(())
    }

    /// Returns a block as a script, with the lesson's name, files and line numbers.
    pub(crate) fn source_of(&self, block: &Block) -> Source {
        self.source.with_text(0, "\n".repeat(block.line) + &block.text)
    }

    fn line_span(&self, line: usize) -> Span {
        self.source.line_span(FileLine { file: 0, line })
    }

    /// Points a diagnostic at a whole line of the lesson.
    fn at_line(&self, diagnostic: Diagnostic, line: usize) -> Diagnostic {
        diagnostic.at(self.line_span(line), "here")
    }

    /// Returns the diagnostics of a block's script as those of the lesson.
    fn diagnostics_in(&self, block: &Block, report: &Report) -> Vec<Diagnostic> {
        let script = report.script();
        // A block's line may have lost an indent or a `>`, so columns are counted from its end.
        let offset_in_lesson = |offset: usize| {
            let line = script.line_of(offset);
            let to_end = script.line_range(line).end.saturating_sub(offset);
            let bytes = self.line_span(line).range();
            self.source.boundary(bytes.end.saturating_sub(to_end).max(bytes.start))
        };
        let span_in_lesson = |span: Span| {
            let bytes = script.import_site(span.range().start).unwrap_or(span).range();
            let start = offset_in_lesson(bytes.start);
            Span::new(start, offset_in_lesson(bytes.end.min(script.text().len())).max(start))
        };
        let move_to_lesson = |diagnostic: &Diagnostic| {
            let Some(span) = diagnostic.span() else {
                return self.at_line(diagnostic.clone(), block.line);
            };
            let moved = diagnostic.clone().with_spans(span_in_lesson);
            match script.line_at(span.range().start) {
                FileLine { file: 0, .. } => moved,
                line => moved.without_fix().with_note(format!("on line {}", script.cite(line))),
            }
        };
        report.diagnostics().iter().map(move_to_lesson).collect()
    }
}

fn too_large(limit: &str) -> Diagnostic {
    Diagnostic::error(format!("this lesson is larger than the limit of {limit}"))
        .with_kind(DiagnosticKind::File)
        .with_hint("divide it into several lessons")
}
