//! Writes a trace as a LaTeX document that needs only pdfLaTeX's standard packages and fonts.

use unicode_normalization::UnicodeNormalization;

use super::document::{Column, Markup};
use crate::base::geometry::{Pixel, PixelRect};
use crate::trace::layout::PixelGrid;

/// The most characters in a cell. More would overflow TeX's line buffer, and any page.
const MAX_CHARACTERS: usize = 2000;
/// A column with more characters than this is set as a paragraph.
const WIDEST_PLAIN_COLUMN: usize = 36;

/// TeX that starts a new page if this one has only a few lines left, so that no heading stands
/// alone.
const KEEP_WITH_NEXT: &str = "\\par\\vskip0pt plus90pt\\penalty-100\\vskip0pt plus-90pt\n";
/// An invisible rule that makes a worksheet's row tall enough to write in.
const STRUT: &str = r"\rule[-7pt]{0pt}{21pt}";

/// Signs that are set in maths mode.
#[rustfmt::skip]
const SIGNS: &[(char, &str)] = &[
    ('−', "-"), ('<', "<"), ('>', ">"), ('|', "|"), ('·', r"\cdot"), ('×', r"\times"),
    ('÷', r"\div"), ('±', r"\pm"), ('≤', r"\leq"), ('≥', r"\geq"), ('≠', r"\neq"),
    ('≈', r"\approx"), ('√', r"\surd"), ('∞', r"\infty"), ('°', r"^\circ"), ('′', "'"),
    ('→', r"\rightarrow"), ('←', r"\leftarrow"), ('↑', r"\uparrow"), ('↓', r"\downarrow"),
    ('⌊', r"\lfloor"), ('⌋', r"\rfloor"), ('⌈', r"\lceil"), ('⌉', r"\rceil"), ('…', r"\ldots"),
    ('½', r"\frac12"), ('¼', r"\frac14"), ('¾', r"\frac34"), ('█', r"\rule{1ex}{1ex}"),
    ('α', r"\alpha"), ('β', r"\beta"), ('δ', r"\delta"), ('ε', r"\varepsilon"), ('θ', r"\theta"),
    ('λ', r"\lambda"), ('π', r"\pi"), ('Δ', r"\Delta"), ('Σ', r"\Sigma"),
];

/// Combining accents, and TeX's commands for them.
const ACCENTS: &[(char, char)] = &[
    ('\u{300}', '`'),
    ('\u{301}', '\''),
    ('\u{302}', '^'),
    ('\u{303}', '~'),
    ('\u{308}', '"'),
    ('\u{30a}', 'r'),
    ('\u{30c}', 'v'),
    ('\u{327}', 'c'),
];

/// The width of the text, the space round a ruled column, and a handwritten character, in points.
const LINE_WIDTH: f64 = 495.0;
const COLUMN_GAP: f64 = 12.4;
const HANDWRITING_WIDTH: f64 = 6.0;

pub(crate) struct Latex {
    /// Whether tables are ruled, with space to write in.
    is_worksheet: bool,
    /// Whether the open table is in a group with smaller type.
    has_small_type: bool,
}

impl Latex {
    pub fn new(is_worksheet: bool) -> Self {
        Self { is_worksheet, has_small_type: false }
    }
}

impl Markup for Latex {
    fn opening(&self) -> String {
        "\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}\n\
         \\usepackage{longtable}\n\\setlength{\\parindent}{0pt}\n\
         \\setcounter{LTchunksize}{200}\n\\begin{document}\n\n"
            .to_owned()
    }

    fn closing(&self) -> &'static str {
        "\n\\end{document}\n"
    }

    fn statement(&self, line: &str, text: &str) -> String {
        let line = self.escape(line.to_owned());
        let text = self.escape(text.to_owned());
        format!("{{\\raggedright\\subsection*{{Line {line}: \\normalfont\\texttt{{{text}}}}}}}\n")
    }

    fn listing(&self, lines: &[String]) -> String {
        let line = |line: &String| {
            let text: String = line.chars().map(typeset).collect();
            format!(
                "\\hangindent4em\\mbox{{}}{}\\par\n",
                text.replace("$$", "{}").replace(' ', "\\ ")
            )
        };
        format!("{{\\ttfamily\\raggedright\n{}}}\n\n", lines.iter().map(line).collect::<String>())
    }

    fn algorithm(&self, algorithm: &str, setup: &[String]) -> String {
        let mut text = format!("\nAlgorithm: \\textbf{{{}}}", self.escape(algorithm.to_owned()));
        text.extend(setup.iter().map(|line| format!(" \\\\\n{}", self.escape(line.clone()))));
        text + "\n"
    }

    fn escape(&self, text: String) -> String {
        if text.starts_with('-') && text.parse::<f64>().is_ok() {
            return format!("$-${}", &text[1..]);
        }
        if !text.is_empty() && text.chars().all(|dot| dot == '.' || dot == '#') {
            // The rows of a character's bitmap must line up.
            return format!("\\texttt{{{}}}", text.replace('#', "\\#"));
        }
        let mut characters = text.chars();
        let safe: String = characters.by_ref().take(MAX_CHARACTERS).map(typeset).collect();
        // Signs that follow each other share one formula, as `$$` would start a display.
        let safe = safe.replace("$$", "{}");
        if characters.next().is_some() { safe + r" \ldots" } else { safe }
    }

    fn matrix(&self, rows: &[Vec<String>]) -> String {
        let row = |row: &Vec<String>| {
            let cells = Vec::from_iter(row.iter().map(|cell| self.escape(cell.trim().to_owned())));
            format!("{}{} \\\\\n", if self.is_worksheet { STRUT } else { "" }, cells.join(" & "))
        };
        let rows: String = rows.iter().map(row).collect();
        format!("\\[\\left[\\begin{{tabular}}{{rrr}}\n{rows}\\end{{tabular}}\\right]\\]\n")
    }

    fn table_start(&mut self, columns: &[Column], headings: &[String], _: usize) -> String {
        if self.is_worksheet {
            let wanted = columns.iter().map(Column::width).sum::<usize>() as f64;
            let available = (LINE_WIDTH - COLUMN_GAP * columns.len() as f64).max(1.0);
            let character_width = (available / wanted).min(HANDWRITING_WIDTH);
            let cell =
                |column: &Column| format!("p{{{:.1}pt}}|", character_width * column.width() as f64);
            let size = if character_width < HANDWRITING_WIDTH / 3.0 { "\\tiny " } else { "" };
            let headings = &Vec::from_iter(headings.iter().map(|it| format!("{size}{it}")));
            let cells = String::from_iter(columns.iter().map(cell));
            let headings = self.row(headings);
            return format!(
                "\n\\begin{{longtable}}[l]{{|{cells}}}\n\\hline\n{headings}\\endhead\n"
            );
        }
        let is_wide = |column: &&Column| column.has_text && column.width() > WIDEST_PLAIN_COLUMN;
        let share = 0.5 / columns.iter().filter(is_wide).count().max(1) as f64;
        let alignment = |column: &Column| match column.has_text {
            true if is_wide(&column) => format!("p{{{share:.2}\\linewidth}}"),
            true => "l".to_owned(),
            false => "r".to_owned(),
        };
        let alignments: String = columns.iter().map(alignment).collect();
        let headings = self.row(headings);
        let plain = columns.iter().filter(|column| !is_wide(column));
        let needed: f64 = plain.map(|column| 4.5 * column.width() as f64 + COLUMN_GAP).sum();
        let available = if columns.iter().any(|it| is_wide(&it)) { 0.55 } else { 1.0 } * LINE_WIDTH;
        let size = if needed > 1.5 * available { "tiny" } else { "scriptsize" };
        self.has_small_type = needed > available;
        let shrink = match self.has_small_type {
            true => format!("\\begingroup\\{size}\\setlength{{\\tabcolsep}}{{2pt}}\n"),
            false => String::new(),
        };
        // Headings that repeat on each page would line up only on LaTeX's second run.
        format!(
            "\n{KEEP_WITH_NEXT}{shrink}\\begin{{longtable}}[l]{{{alignments}}}\n\\hline\n{headings}\\hline\n"
        )
    }

    fn row(&self, cells: &[String]) -> String {
        let (strut, rule) = if self.is_worksheet { (STRUT, "\\hline") } else { ("", "") };
        format!("{strut}{} \\\\{rule}\n", cells.join(" & "))
    }

    fn table_end(&self) -> &'static str {
        if self.is_worksheet {
            return "\\end{longtable}\n";
        }
        if self.has_small_type {
            return "\\hline\n\\end{longtable}\n\\endgroup\n";
        }
        "\\hline\n\\end{longtable}\n"
    }

    fn pixels(&self, grid: &PixelGrid) -> String {
        let Some(PixelRect { min, max }) =
            grid.bounds().filter(|_| grid.is_script || grid.is_worksheet)
        else {
            return String::new();
        };
        let (width, height) = (max.x - min.x + 1, max.y - min.y + 1);
        let side = (440 / (width + 2)).min(640 / (height + 3)).min(if grid.is_worksheet {
            16
        } else {
            12
        });
        let level = |y: i64| if grid.y_grows_upwards { y - min.y } else { max.y - y };
        let mut lines = vec![
            format!(r"\setlength{{\unitlength}}{{{side}pt}}\tiny"),
            format!(r"\begin{{picture}}({},{})(-2,-2)", width + 2, height + 3),
            format!(r"\multiput(0,0)(1,0){{{}}}{{\line(0,1){{{height}}}}}", width + 1),
            format!(r"\multiput(0,0)(0,1){{{}}}{{\line(1,0){{{width}}}}}", height + 1),
        ];
        let every = if side >= 12 && min.x > -10 && max.x < 100 { 1 } else { 5 };
        for x in (min.x..=max.x).filter(|x| x % every == 0 || width < every && *x == min.x) {
            lines.push(format!(r"\put({},-1){{\makebox(1,1){{${x}$}}}}", x - min.x));
        }
        for y in min.y..=max.y {
            if side >= 6 || y % 5 == 0 {
                lines.push(format!(r"\put(-1.3,{}){{\makebox(1,1)[r]{{${y}$}}}}", level(y)));
            }
            let painted = (min.x..=max.x).filter(|&x| grid.contains(Pixel::new(x, y)));
            let square = format!(r"{{\rule{{{side}pt}}{{{side}pt}}}}");
            lines.extend(painted.map(|x| format!(r"\put({},{}){square}", x - min.x, level(y))));
        }
        format!("\n{{{}\n\\end{{picture}}}}\n", lines.join("\n"))
    }
}

/// Returns the LaTeX for one character.
fn typeset(character: char) -> String {
    if let Some((_, sign)) = SIGNS.iter().find(|&&(known, _)| known == character) {
        return format!("${sign}$");
    }
    match character {
        '&' | '%' | '#' | '_' => format!("\\{character}"),
        // These come from the typewriter font, as the roman one lacks them.
        '\\' | '{' | '}' | '$' | '^' | '~' | '"' => {
            format!("\\texttt{{\\char{}}}", u32::from(character))
        }
        // Braces keep these out of ligatures, and from being read as part of the `\\` before them.
        '[' | '*' | '`' | '\'' => format!("{{{character}}}"),
        '-' => "{-}".to_owned(),
        ' '..='~' => character.to_string(),
        '⁻' => "${}^-$".to_owned(),
        '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ' => {
            format!("${{}}_{{{}}}$", character.nfkd().filter(char::is_ascii).collect::<String>())
        }
        '¹' | '²' | '³' | '⁰' | '⁴'..='⁹' | 'ⁱ' | 'ⁿ' => {
            format!("${{}}^{}$", character.nfkd())
        }
        _ => {
            let accented = match character.nfd().collect::<Vec<char>>()[..] {
                [letter, accent] if letter.is_ascii_alphabetic() => ACCENTS
                    .iter()
                    .find(|&&(known, _)| known == accent)
                    .map(|(_, command)| format!("\\{command}{{{letter}}}")),
                _ => None,
            };
            accented.unwrap_or_else(|| format!("{{\\footnotesize U+{:04X}}}", u32::from(character)))
        }
    }
}
