//! Tests that the reference pages and the TextMate grammar match the vocabulary.
//!
//! `SCAN_BLESS=1 cargo test --lib generated` rewrites their generated parts.

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};

use super::description::Description;
use super::topic::Section;
use crate::lang::syntax::operators;
use crate::lang::vocabulary::{SPELLINGS, Topic, foreign_calls};

const REGENERATE: &str = "SCAN_BLESS=1 cargo test --lib generated";

fn read(file: &str) -> String {
    let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(file));
    text.unwrap_or_else(|error| panic!("{file}: {error}")).replace("\r\n", "\n")
}

fn assert_holds(file: &str, expected: &str) {
    if env::var_os("SCAN_BLESS").is_some_and(|value| value == "1") {
        fs::write(Path::new(env!("CARGO_MANIFEST_DIR")).join(file), expected).unwrap();
    }
    let found = read(file);
    let first = found.lines().zip(expected.lines()).find(|(found, expected)| found != expected);
    assert!(found == expected, "{file} is out of date; run `{REGENERATE}`\n{first:#?}");
}

/// Asserts that the part of a page after its marker comment is `generated`.
fn assert_page_ends_with(file: &str, generated: &str) {
    let marker = format!("<!-- The rest comes from src/lang/vocabulary/: {REGENERATE} -->\n");
    let page = read(file);
    let (by_hand, _) = page.split_once(&marker).unwrap_or_else(|| panic!("{file} lacks {marker}"));
    assert_holds(file, &format!("{by_hand}{marker}{generated}"));
}

fn table<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let line = |cells: [String; N]| {
        format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
    };
    let rule = "|---".repeat(N);
    format!("\n{}{rule}|\n{}", line(headings.map(String::from)), rows.map(line).collect::<String>())
}

fn code(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("`{text}`") }
}

fn reference_section(section: Section) -> String {
    let entries = section.topics().map(Description::of);
    let body = match section {
        // These are described with their statements.
        Section::Clauses | Section::Choices => return String::new(),
        Section::Functions => table(
            ["Function", "Result", "Example", "Prints"],
            entries.map(|it| [code(&it.form), it.summary, code(&it.example), code(it.prints)]),
        ),
        Section::Style | Section::Keywords | Section::Forms | Section::Constants => table(
            ["Form", "Meaning", "Example"],
            entries.map(|it| [code(&it.form), it.summary, code(&it.example)]),
        ),
        _ => entries.map(|it| format!("\n### `{}`\n\n{}\n", it.form, it.markdown())).collect(),
    };
    format!("\n## {}\n{body}", section.title())
}

#[test]
fn the_reference_matches_the_vocabulary() {
    assert_page_ends_with("docs/reference.md", &Section::MAIN.map(reference_section).concat());
}

#[test]
fn the_table_of_c_calls_matches_the_vocabulary() {
    let rows = foreign_calls().map(|call| {
        let form = Description::of(Topic::Foreign(call)).form;
        let fix = if call.is_exact { "yes" } else { "" };
        [code(&form), code(call.scan), fix.to_owned(), call.note.to_owned()]
    });
    assert_page_ends_with("docs/graphics-h.md", &table(["C", "Scan", "Quick fix", "Notes"], rows));
}

fn with_spellings(names: impl Iterator<Item = &'static str>) -> BTreeSet<&'static str> {
    let others = |name| SPELLINGS.iter().filter(move |pair| pair.1 == name).map(|pair| pair.0);
    names.flat_map(|name| others(name).chain([name])).collect()
}

/// Each rule named here has one list of words, in its first `(?i:…)`.
#[test]
fn the_textmate_grammar_has_the_words_of_the_vocabulary() {
    const FILE: &str = "grammar/scan.tmLanguage.json";
    type Belongs = fn(Topic) -> bool;
    fn is_logic(topic: Topic) -> bool {
        ["and", "or", "not"].contains(&topic.name())
    }
    let rules: [(&str, Belongs); 8] = [
        ("statement", |it| matches!(it, Topic::Statement(_))),
        ("clause", |it| matches!(it, Topic::Clause(_)) || it.section() == Section::Style),
        ("choice", |it| matches!(it, Topic::Choice(..))),
        ("function", |it| matches!(it, Topic::Function(_))),
        ("keyword", |it| matches!(it, Topic::Keyword(_)) && !is_logic(it)),
        ("logic", is_logic),
        ("constant", |it| matches!(it, Topic::Constant(_))),
        ("named-color", |it| matches!(it, Topic::Color(_))),
    ];
    let mut grammar = read(FILE);
    for (rule, belongs) in rules {
        let words = with_spellings(Topic::all().filter(|&it| belongs(it)).map(Topic::name));
        let words = Vec::from_iter(words).join("|").replace('.', "[.]");
        let after =
            |from: usize, text: &str| from + grammar[from..].find(text).unwrap() + text.len();
        let start = after(after(0, &format!("\n    \"{rule}\": {{")), "(?i:");
        let end = after(start, ")") - 1;
        grammar.replace_range(start..end, &words);
    }
    // The operators, the longest first, each of which may also assign.
    let mut signs =
        Vec::from_iter(operators::symbols().filter(|sign| !sign.starts_with(char::is_alphabetic)));
    signs.extend(["~", "?", ":"]);
    signs.sort_by_key(|sign| std::cmp::Reverse(sign.len()));
    let literal = |sign: &str| {
        let escaped =
            |part: char| if "+*^|?".contains(part) { format!("\\\\{part}") } else { part.into() };
        sign.chars().map(escaped).collect::<String>().replace('-', "[-−–]")
    };
    let signs = signs.into_iter().map(literal).collect::<Vec<_>>().join("|");
    let start = grammar.find("\n    \"operator\": {").unwrap();
    let start = start + grammar[start..].find('(').unwrap();
    let end = start + grammar[start..].find("|(,)").unwrap();
    grammar.replace_range(start..end, &format!("((?:{signs})=?|=)"));
    serde_json::from_str::<serde_json::Value>(&grammar).unwrap();
    assert_holds(FILE, &grammar);
}
