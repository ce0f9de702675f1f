//! The documentation of each word, which hover, `scan doc` and the reference all show.

use super::topic::{Section, is_style, statements_with};
use crate::base::color::Color;
use crate::lang::vocabulary::{
    ForeignCall, Parameter, Role, StatementSpec, Topic, Values, Verb, list_of,
};

/// The documentation of one topic. In its prose, code stands between backticks.
#[derive(Default)]
pub(crate) struct Description {
    /// How the topic is written in a script.
    pub form: String,
    pub summary: String,
    /// The form of each clause, and what it does.
    pub clauses: Vec<(String, String)>,
    /// Further sentences, or nothing.
    pub notes: String,
    /// A whole script, or nothing.
    pub example: String,
    /// What the example prints, if that is worth showing.
    pub prints: &'static str,
}

impl Description {
    pub fn of(topic: Topic) -> Self {
        match topic {
            Topic::Statement(spec) => statement(spec),
            Topic::Clause(clause) => Self {
                notes: format!("A clause of {}.", owners(clause)),
                ..Self::new(clause_form(clause), clause_summary(clause), example_with(clause, None))
            },
            Topic::Choice(clause, name) => choice(clause, name),
            Topic::Function(function) => Self {
                prints: function.prints,
                ..Self::new(function.form(), function.summary, function.example)
            },
            Topic::Keyword(word) | Topic::Constant(word) | Topic::Form(word) => {
                Self::new(word.form, word.summary, word.example)
            }
            Topic::Color(name) => {
                let color = Color::named(name).unwrap_or(Color::TRANSPARENT);
                let [red, green, blue, _] = color.channels();
                let summary = format!("The colour `{color}`, or `rgb({red}, {green}, {blue})`.");
                Self::new(name, summary, format!("circle (50, 50) radius 20 fill {name}"))
            }
            Topic::Foreign(call) => foreign(call),
        }
    }

    fn new(
        form: impl Into<String>,
        summary: impl Into<String>,
        example: impl Into<String>,
    ) -> Self {
        Self {
            form: form.into(),
            summary: summary.into(),
            example: example.into(),
            ..Self::default()
        }
    }

    /// Returns all but the form as Markdown. The form is a heading in the reference, and code in a
    /// hover.
    #[cfg(any(feature = "language-server", test))]
    pub fn markdown(&self) -> String {
        let clauses = self.clauses.iter().map(|(form, summary)| format!("- `{form}`: {summary}"));
        let example = match (&*self.example, self.prints) {
            ("", _) => String::new(),
            (example, "") => format!("```scan\n{example}\n```"),
            (example, prints) => format!("```scan\n{example} // prints {prints}\n```"),
        };
        let clauses = clauses.collect::<Vec<_>>().join("\n");
        let mut paragraphs = vec![&*self.summary, &clauses, &self.notes, &example];
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        paragraphs.join("\n\n")
    }
}

fn statement(spec: &'static StatementSpec) -> Description {
    let mut description = Description::new(spec.form, spec.summary, spec.example);
    if let (Verb::Style, Values::Fixed([clause])) = (spec.verb, &spec.values) {
        return Description {
            notes: format!(
                "As a statement it holds to the end of the enclosing `group` or function call, \
                 and other style clauses may follow it. It is also a clause of {}.",
                owners(clause)
            ),
            ..Description::new(clause_form(clause), clause_summary(clause), spec.example)
        };
    }
    let clauses = spec.required.iter().chain(spec.optional);
    description.clauses =
        clauses.map(|clause| (clause_form(clause), clause_summary(clause))).collect();
    let mut notes = Vec::new();
    if matches!(spec.values, Values::Segment | Values::Points { .. }) {
        notes.push("One list may stand for the points.".to_owned());
    }
    if !spec.style.is_empty() {
        let style = list_of(spec.style.iter().map(|clause| clause.name), "and");
        notes.push(format!("Style clauses: {style}."));
    }
    Description { notes: notes.join(" "), ..description }
}

fn choice(clause: &'static Parameter, name: &'static str) -> Description {
    let which = if default(clause) == Some(name) { "The default choice" } else { "A choice" };
    let others = list_of(clause.choice_names().filter(|&other| other != name), "or");
    let form = format!("{} {name}", clause.name);
    Description {
        notes: format!("{which} for {}, in place of {others}.", owners(clause)),
        ..Description::new(form, clause.summary, example_with(clause, Some(name)))
    }
}

fn foreign(call: &ForeignCall) -> Description {
    let summary = match call.scan {
        "" => "From C, `graphics.h` or OpenGL. Scan needs no such call.".to_owned(),
        scan => format!("From C, `graphics.h` or OpenGL. In Scan, write `{scan}`."),
    };
    let form = format!("{}({})", call.name, call.parameters);
    Description { notes: call.note.to_owned(), ..Description::new(form, summary, "") }
}

/// Returns how a clause is written, such as `cap butt | round | square`.
fn clause_form(clause: &Parameter) -> String {
    let values = clause.choice_names().chain([clause.placeholder]).filter(|it| !it.is_empty());
    format!("{} {}", clause.name, values.collect::<Vec<_>>().join(" | "))
}

fn clause_summary(clause: &Parameter) -> String {
    match (clause.role, default(clause)) {
        (Role::Depth { limit }, _) => format!("{} At most {limit}.", clause.summary),
        (_, Some(default)) => format!("{} Default: `{default}`.", clause.summary),
        (_, None) => clause.summary.to_owned(),
    }
}

fn default(clause: &Parameter) -> Option<&'static str> {
    clause.choice_names().chain([clause.default]).find(|value| !value.is_empty())
}

/// Lists the statements that take a clause, or those that do not where they are few.
fn owners(clause: &Parameter) -> String {
    let names: Vec<_> = statements_with(clause).map(|statement| statement.name).collect();
    let drawing = Section::Drawing.topics().map(Topic::name);
    let others: Vec<_> = drawing.filter(|name| !names.contains(name)).collect();
    if is_style(clause) && others.len() < names.len() {
        format!("every drawing statement but {}", list_of(others, "and"))
    } else {
        list_of(names, "and")
    }
}

/// Returns the example of a statement that takes the clause, changed to use it.
fn example_with(clause: &Parameter, choice: Option<&str>) -> String {
    if is_style(clause) {
        return format!("{} {}", clause.name, choice.unwrap_or(clause.sample));
    }
    let Some(statement) = statements_with(clause).next() else { return String::new() };
    let example = statement.example;
    let word = format!(" {} ", clause.name);
    // Only a naive method has a step.
    let method = if clause.role == Role::Step { " using trigonometric" } else { "" };
    match (example.split_once(&word), choice) {
        (Some(_), None) => example.to_owned(),
        (Some((before, after)), Some(choice)) => {
            format!("{before}{word}{choice}{}", after.trim_start_matches(char::is_alphabetic))
        }
        (None, _) => format!("{example}{method}{word}{}", choice.unwrap_or(clause.sample)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::format::format;
    use crate::{FileError, Files, RenderOptions, Script, Source};

    /// The files that the examples name.
    struct Samples;

    impl Files for Samples {
        fn read(&self, path: &str, _: usize) -> Result<Vec<u8>, FileError> {
            match path {
                "lines.scan" => Ok(b"def plot(x, y) { point (x, y) }".into()),
                "cube.obj" => Ok(b"v 1 1 -1\n".into()),
                "logo.png" => Ok(b"P1 3 1 101".into()),
                _ => Err(FileError::NotFound),
            }
        }
    }

    #[test]
    fn every_example_is_formatted_shows_its_word_and_runs() {
        for topic in Topic::all().filter(|topic| !matches!(topic, Topic::Foreign(_))) {
            let Description { example, prints, .. } = Description::of(topic);
            assert!(example.contains(topic.name()), "`{example}` lacks `{}`", topic.name());

            let source = Source::new(topic.name(), &example);
            let mut printed = Vec::new();
            let source = source.with_files(std::sync::Arc::new(Samples), "");
            let script = Script::compile(source.clone()).unwrap_or_else(|it| panic!("{it}"));
            let frame = script.render(&RenderOptions::default(), |it| printed.push(it.to_owned()));
            let frame = frame.unwrap_or_else(|report| panic!("{report}"));
            assert_eq!([script.warnings(), &frame.warnings].concat(), [], "{example}");
            if matches!(topic, Topic::Function(_)) {
                assert_eq!(printed, [prints], "{example}");
            }
            assert_eq!(format(&source).unwrap(), example + "\n");
        }
    }

    #[test]
    fn every_translation_from_c_compiles() {
        for call in crate::lang::vocabulary::foreign_calls().filter(|call| !call.scan.is_empty()) {
            let parameters = call.parameters.replace('…', "more");
            let is_statement =
                call.scan.split_once(' ').and_then(|it| crate::lang::vocabulary::statement(it.0));
            let print =
                if is_statement.is_some() || call.scan.contains("= ") { "" } else { "print " };
            let names = "let x = 0, pen_position = 0, FILL = 0, COLOR = 0, BACKGROUND = 0; def display() { }";
            let script = format!("{names}; def f({parameters}) {{ {print}{} }}", call.scan);
            if let Err(report) = Script::compile(Source::new(call.name, script)) {
                panic!("{report}");
            }
        }
    }
}
