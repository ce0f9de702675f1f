//! Reads a list of pixel coordinates, as a program prints it or a spreadsheet saves it.

use std::io;

use super::{lines, refuse};
use crate::base::geometry::Pixel;

/// The most lines of words above the first pixel.
const HEADING_LINES: usize = 10;

pub(crate) struct List {
    /// The pixels in the file's order, with any repeats.
    pub pixels: io::Result<Vec<Pixel>>,
    /// Whether the list's heading might be a statement, and its pixels that statement's points.
    pub may_be_script: bool,
}

/// A line's number, and its text without any comment.
type NumberedLine<'a> = (usize, &'a str);

/// The columns in which a table's heading puts x and y.
#[derive(Clone, Copy)]
struct Columns {
    /// The character between cells, or `None` for white space.
    separator: Option<char>,
    indexes: [usize; 2],
    count: usize,
    /// Whether the heading is indented, as it is over the index that pandas prints.
    may_have_index: bool,
}

/// Reads a list, or returns `None` if the text is not one, even a damaged one.
pub(crate) fn read(text: &str) -> Option<List> {
    let uncommented = lines(text).map(without_comment).map(without_prompts);
    let has_content = |(_, line): &NumberedLine<'_>| line.contains(char::is_alphanumeric);
    let mut body = (1..).zip(uncommented).filter(has_content).peekable();
    let (mut heading_lines, mut columns) = (0, None);
    while let Some((_, line)) = body.next_if(|(_, line)| columns.is_none() && !is_row(line)) {
        (heading_lines, columns) = (heading_lines + 1, Columns::named_by(line));
        if heading_lines > HEADING_LINES || opens_script(line) {
            return None;
        }
    }
    let values =
        |line: &str| columns.and_then(|it: Columns| it.pick(line)).or_else(|| numbers(line));
    let rows = body
        .clone()
        .take(HEADING_LINES)
        .filter(|(_, line)| is_row(line) || values(line).is_some())
        .count();
    if 2 * rows < heading_lines.max(1) && (columns.is_none() || heading_lines > 1) {
        return None;
    }
    // Some programs first say how many pixels follow.
    body.next_if(|(_, line)| {
        rows > 1 && heading_lines == 0 && values(line).is_some_and(|it| it.len() == 1)
    });
    // A statement's points are joined by commas or operators.
    let is_continued = |(_, line): NumberedLine<'_>| {
        line.trim_end().ends_with(|c: char| !c.is_alphanumeric() && c != ')')
    };
    let are_rows_separate = rows == HEADING_LINES && !body.clone().take(rows).any(is_continued);
    let may_be_script = heading_lines > 0 && (!are_rows_separate || text.contains("/*"));
    Some(List { pixels: pixels(body, values), may_be_script })
}

/// Strips a comment. A spreadsheet's `#N/A` is a missing number, and is kept.
fn without_comment(line: &str) -> &str {
    let is_cell_error =
        ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!"].iter().any(|it| line.starts_with(it));
    let end =
        [line.find('#').filter(|_| !is_cell_error), line.find("//")].into_iter().flatten().min();
    &line[..end.unwrap_or(line.len())]
}

/// Strips a program's input prompts. Redirected output does not echo what was typed, so the prompts
/// run on into the first pixel. In text copied from a terminal, each prompt has its own line, and
/// bare numbers after it were typed.
fn without_prompts(line: &str) -> &str {
    let Some((prompts, rest)) = line.rsplit_once(':') else { return line };
    let is_output = match words(prompts).filter(|word| word.eq_ignore_ascii_case("enter")).count() {
        0 => false,
        1 => rest.contains(['(', '[']),
        _ => true,
    };
    if is_output && numbers(rest).is_some_and(|values| values.len() > 1) { rest } else { line }
}

/// Whether a line is meant to give a pixel, even if it fails to.
fn is_row(line: &str) -> bool {
    let leading = words(line).take_while(|word| word.parse::<f64>().is_ok());
    leading.take(2).count() == 2 || numbers(line).is_some()
}

/// Returns whether a line looks like the start of a script, in which points may also stand on lines
/// of their own.
fn opens_script(line: &str) -> bool {
    let word = line.split_whitespace().next().unwrap_or_default();
    ["canvas", "let", "def", "for", "while", "if"].contains(&word)
        || line.matches(['(', '[', '{']).count() > line.matches([')', ']', '}']).count()
        || line.trim_end().ends_with("),")
}

fn pixels<'a>(
    body: impl Iterator<Item = NumberedLine<'a>>,
    values: impl Fn(&str) -> Option<Vec<f64>>,
) -> io::Result<Vec<Pixel>> {
    let refuse_line = |(number, line): NumberedLine<'_>, what: &str| {
        let start: String = line.trim().chars().take(40).collect();
        refuse(format!("line {number} of this list of pixels, `{start}`, {what}"))
    };
    let mut pixels = Vec::new();
    let mut footer = None;
    for numbered @ (_, line) in body {
        let values = match (values(line), footer) {
            (Some(values), None) => values,
            // Other text, such as "9 pixels" or "Press any key", can only come last.
            (None, _)
                if !is_row(line)
                    && line.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 3) =>
            {
                footer = footer.or(Some(numbered));
                continue;
            }
            _ => return refuse_line(footer.unwrap_or(numbered), "is not a pixel"),
        };
        if values.len() < 2 {
            return refuse_line(numbered, "needs both an x and a y");
        } else if values.len() > 2 && values.len() != 2 * innermost_brackets(line) {
            return refuse_line(
                numbered,
                "has more than an x and a y; a heading such as `k x y` says which they are",
            );
        } else if values.iter().any(|value| !value.is_finite() || value.abs() > i32::MAX.into()) {
            return refuse_line(numbered, "is out of range");
        } else if values.iter().any(|value| value.fract() != 0.0) {
            return refuse_line(numbered, "is not a whole pixel; round it in the program");
        }
        pixels.extend(values.chunks(2).map(|pair| Pixel::new(pair[0] as i64, pair[1] as i64)));
    }
    Ok(pixels)
}

/// How many pairs a line such as `[(0, 0), (1, 1)]` holds.
fn innermost_brackets(line: &str) -> usize {
    let line = without_numpy(line);
    line.split(['(', '[', '{']).skip(1).filter(|part| part.contains([')', ']', '}'])).count()
}

/// Unwraps numbers such as `np.int64(3)`, which is how NumPy prints them in a tuple.
fn without_numpy(line: &str) -> String {
    let mut parts = line.split("np.");
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |text, part| {
        text + &part.split_once('(').map_or(part, |(_, rest)| rest).replacen(')', "", 1)
    })
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    let is_separator =
        |c: char| c.is_whitespace() || ",;|:=()[]{}\"'“”（），\u{feff}\u{1a}".contains(c);
    line.split(is_separator).filter(|word| !word.is_empty())
}

/// The numbers of a line that holds nothing else, but for labels as in `x = 3, y = 4`.
fn numbers(line: &str) -> Option<Vec<f64>> {
    let mut line = without_numpy(line).replace('−', "-");
    // Where semicolons or tabs part two columns, a comma within one is the decimal sign.
    let cells = line.split([';', '\t']).filter(|cell| cell.contains(|c: char| c.is_ascii_digit()));
    if cells.clone().count() == 2
        && cells.clone().all(|cell| !cell.contains(['(', '[']) && !cell.ends_with(','))
    {
        line = line.replace(',', ".");
    }
    let (mut values, mut labels) = (Vec::new(), Vec::new());
    for word in words(&line) {
        match word {
            "x" | "X" | "y" | "Y" if labels.len() == values.len() => labels.push(word),
            _ => values.push(word.parse::<f64>().ok()?),
        }
    }
    if matches!(labels[..], ["y" | "Y", "x" | "X"]) {
        values.reverse();
    }
    (!values.is_empty() && labels.len() <= values.len()).then_some(values)
}

/// The cells of a table's row, without any empty ones at the end.
fn cells(line: &str, separator: Option<char>) -> Vec<&str> {
    let Some(separator) = separator else { return words(line).collect() };
    let mut is_quoted = false;
    let ends_cell = |c| {
        is_quoted ^= c == '"';
        c == separator && !is_quoted
    };
    line.trim_end_matches([separator, ' ']).split(ends_cell).collect()
}

impl Columns {
    fn named_by(heading: &str) -> Option<Self> {
        let separator = ['\t', ';', '|', ','].into_iter().find(|&sign| heading.contains(sign));
        let cells = cells(heading, separator);
        let column =
            |name: &str| cells.iter().position(|cell| words(&cell.to_lowercase()).eq([name]));
        let may_have_index = separator.is_none() && heading.starts_with(' ');
        // "Line from x = 1, y = 2" is a title.
        let has_numbers = words(heading).any(|word| word.parse::<f64>().is_ok());
        let indexes = [column("x")?, column("y")?];
        (!has_numbers).then_some(Self { separator, indexes, count: cells.len(), may_have_index })
    }

    fn pick(self, line: &str) -> Option<Vec<f64>> {
        let cells = cells(line, self.separator);
        let index = usize::from(self.may_have_index && cells.len() == self.count + 1);
        // Cells at the end may be empty, but between blanks nobody could tell which are.
        let fits = cells.len() == self.count + index
            || (self.separator.is_some() && cells.len() < self.count);
        let number =
            |&column: &usize| match numbers(&cells.get(index + column)?.replace(',', "."))?[..] {
                [number] if fits => Some(number),
                _ => None,
            };
        self.indexes.iter().map(number).collect()
    }
}
