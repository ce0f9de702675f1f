//! `scan doc`: explains one word of the language, or lists them all.

use super::Failure;
use super::console::{self, TextColor};
use crate::editor::description::Description;
use crate::editor::topic::Section;
use crate::lang::diagnostic::brief;
use crate::lang::vocabulary::{Topic, closest};

const EXAMPLES: &str = "\
Examples:
  scan doc             List every word of the language
  scan doc circle      A statement, with its clauses and an example
  scan doc \"<<\"        An operator, in quotes for the shell
  scan doc putpixel    What a call from graphics.h becomes in Scan
  scan doc colors      List the names of colours
  scan doc credits     Who made the fonts";

/// The credits for the fonts. The licence of the Hershey fonts requires their two sentences to go
/// with the font data.
const CREDITS: [&str; 5] = [
    "The bitmap faces are the X.Org project's public-domain `misc-misc` fonts.",
    "The stroke font is Hershey's Roman Simplex, with some signs and the letter l redrawn.",
    "The Hershey Fonts were originally created by Dr. A. V. Hershey while working at the U. S. \
     National Bureau of Standards.",
    "The format of the Font data in this distribution was originally created by James Hurt, \
     Cognition, Inc., 900 Technology Park Drive, Billerica, MA 01821 (mit-eddie!ci-dandelion!hurt).",
    "The outline font is DejaVu Sans, under this licence:",
];
const DEJAVU_LICENSE: &str = include_str!("../../LICENSE-DejaVu");

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A statement, clause, choice, keyword, operator, function, constant, colour or graphics.h call
    name: Option<String>,
}

/// Lists that are too long for the index, each with the words that ask for it.
const LISTS: [(Section, &[&str]); 2] =
    [(Section::Colors, &["colors", "colours"]), (Section::Foreign, &["graphics.h"])];

pub(super) fn run(args: Args, cli: &clap::Command) -> Result<(), Failure> {
    let width = console::terminal_width().unwrap_or(80).min(100);
    let mut help = HelpText { text: String::new(), width, colored: console::stdout_is_colored() };
    match args.name {
        Some(name) => help.look_up(name.trim().trim_end_matches("()"), cli)?,
        None => help.index(),
    }
    console::write_stdout(&help.text)
}

/// The text that `scan doc` prints, wrapped to a width as it is built.
struct HelpText {
    text: String,
    width: usize,
    colored: bool,
}

impl HelpText {
    fn index(&mut self) {
        Section::MAIN.into_iter().for_each(|section| self.list(section));
        self.text.push('\n');
        self.paragraph(
            0,
            "`scan doc WORD` explains one. `scan doc colors` and `scan doc graphics.h` list more, \
             and `scan doc credits` says who made the fonts.",
        );
    }

    fn list(&mut self, section: Section) {
        let mut names = Vec::new();
        for topic in section.topics() {
            if !names.contains(&topic.name()) {
                names.push(topic.name());
            }
        }
        self.heading(section.title());
        self.paragraph(2, &names.join(" "));
    }

    fn look_up(&mut self, name: &str, cli: &clap::Command) -> Result<(), Failure> {
        let lower = name.to_lowercase();
        if let Some(&(section, _)) = LISTS.iter().find(|(_, words)| words.contains(&&*lower)) {
            self.list(section);
            return Ok(());
        }
        if lower == "credits" {
            self.heading("Credits");
            CREDITS.iter().for_each(|credit| self.paragraph(2, credit));
            for part in DEJAVU_LICENSE.replace('\r', "").split("\n\n") {
                let words = part.split_whitespace().filter(|word| !word.starts_with("---"));
                self.paragraph(4, &words.collect::<Vec<_>>().join(" "));
            }
            return Ok(());
        }
        let topics = Topic::named(name);
        if topics.is_empty() {
            let lists = LISTS.iter().flat_map(|(_, words)| words.iter().copied());
            let words = Topic::all().map(Topic::name).chain(lists).chain(["credits"]);
            let hint = match closest(name, words) {
                _ if cli.find_subcommand(&lower).is_some() => {
                    format!("it is a command, which `scan {lower} --help` explains")
                }
                Some(meant) => format!("did you mean `{meant}`?"),
                None => "`scan doc` lists them all".to_owned(),
            };
            return Err(Failure::new(format!("Scan has no word `{}`", brief(name))).with_hint(hint));
        }
        topics.into_iter().for_each(|topic| self.entry(&Description::of(topic)));
        Ok(())
    }

    fn entry(&mut self, description: &Description) {
        let Description { form, summary, clauses, notes, example, prints } = description;
        self.heading(form);
        self.paragraph(2, summary);
        if !clauses.is_empty() {
            self.text.push('\n');
        }
        for (form, summary) in clauses {
            self.text += &format!("  {}\n", TextColor::Cyan.paint(form, self.colored));
            self.paragraph(6, summary);
        }
        if !notes.is_empty() {
            self.text.push('\n');
            self.paragraph(2, notes);
        }
        if !example.is_empty() {
            self.text += &format!("\n  Example: {example}\n");
        }
        if !prints.is_empty() {
            self.text += &format!("  Prints:  {prints}\n");
        }
    }

    fn heading(&mut self, text: &str) {
        let gap = if self.text.is_empty() { "" } else { "\n" };
        self.text += &format!("{gap}{}\n", TextColor::Green.paint(text, self.colored));
    }

    /// Appends a wrapped paragraph. Lines break between words, but not inside `code`, which may be
    /// copied.
    fn paragraph(&mut self, indent: usize, prose: &str) {
        let mut column = 0;
        let mut in_code = false;
        let is_break = |character| {
            in_code ^= character == '`';
            character == ' ' && !in_code
        };
        for word in prose.split(is_break) {
            let length = word.chars().count();
            if column > 0 && column + 1 + length > self.width {
                self.text.push('\n');
                column = 0;
            }
            let space = if column == 0 { indent } else { 1 };
            self.text += &format!("{:space$}{word}", "");
            column += space + length;
        }
        self.text.push('\n');
    }
}
