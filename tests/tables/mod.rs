//! Reads `cases.txt`: scripts with every kind of table, and what `scan trace --format markdown`
//! prints for each. The tests of the command, the window and the playground's engine all include
//! this file, and so hold the three front ends to the same tables.

#![allow(dead_code, reason = "each front end's test uses a part of this")]

pub struct Case {
    pub title: &'static str,
    /// Whether a debugger shows these tables whole. It has none for a built-in function or a
    /// recursion, and for a loop neither its call nor the pixels after it.
    pub is_stepped: bool,
    pub script: &'static str,
    pub markdown: &'static str,
    /// The content of `markdown`, without its markup or its grids of pixels.
    pub lines: Vec<Line>,
}

#[derive(Debug, PartialEq)]
pub enum Line {
    Statement {
        line: String,
        text: String,
    },
    Algorithm(String),
    /// A line of starting values, a sentence, or a caption with its colon.
    Text(String),
    /// The headings or one row of a table, or a row of a matrix.
    Row(Vec<String>),
}

pub fn cases() -> Vec<Case> {
    let case = |section: &'static str| {
        let (title, rest) = section.split_once('\n').unwrap();
        let (script, markdown) = rest.split_once("\n---\n").unwrap();
        let lines = markdown.lines().filter_map(parse_line).collect();
        Case { title, is_stepped: !title.ends_with("(not stepped)"), script, markdown, lines }
    };
    include_str!("cases.txt").split("=== ").skip(1).map(case).collect()
}

fn parse_line(line: &str) -> Option<Line> {
    let plain = |text: &str| text.trim().replace('\\', "");
    if let Some(heading) = line.strip_prefix("### Line ") {
        let (line, text) = heading.split_once(": ").unwrap();
        Some(Line::Statement { line: line.to_owned(), text: text.trim_matches('`').to_owned() })
    } else if let Some(name) = line.strip_prefix("Algorithm: ") {
        Some(Line::Algorithm(name.trim_matches('*').to_owned()))
    } else if let Some(row) = line.strip_prefix("| ") {
        Some(Line::Row(row.strip_suffix(" |").unwrap().split(" | ").map(plain).collect()))
    } else if line.starts_with("[ ") {
        Some(Line::Row(line.trim_matches(['[', ']']).split_whitespace().map(plain).collect()))
    } else if line.starts_with(char::is_uppercase) || line.starts_with("- ") {
        Some(Line::Text(plain(line.trim_start_matches("- "))))
    } else {
        None
    }
}
