//! The words of control flow and logic, and the built-in constants.

#[derive(Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "its prose is for the editor"))]
pub(crate) struct Word {
    pub name: &'static str,
    pub form: &'static str,
    pub summary: &'static str,
    /// A whole script.
    pub example: &'static str,
}

impl Word {
    /// The hint that shows how the word is used.
    pub fn usage(&self) -> String {
        format!("the form is `{}`, as in `{}`", self.form, self.example)
    }
}

/// Whether a word cannot be the name of a variable or function.
pub(crate) fn is_reserved(typed: &str) -> bool {
    let keywords = KEYWORDS.iter().map(|word| word.name).filter(|&name| name != "group");
    keywords.chain(["true", "false"]).any(|name| typed.eq_ignore_ascii_case(name))
}

pub(crate) static KEYWORDS: &[Word] = &[
    Word {
        name: "let",
        form: "let NAME = VALUE",
        summary: "Makes a variable, which lasts until the end of its block. Later, `=`, `+=`, `-=`, `*=` and `/=` change it.",
        example: "let n = 1; n += 2",
    },
    Word {
        name: "for",
        form: "for NAME in FIRST to LAST step N { … }",
        summary: "Counts from FIRST to LAST, both included; `step` is 1 unless given. `for NAME in LIST` visits the items of a list.",
        example: "for x in 0 to 100 step 10 { point (x, 5) }",
    },
    Word {
        name: "while",
        form: "while CONDITION { … }",
        summary: "Repeats a block for as long as a condition holds.",
        example: "let n = 1; while n < 100 { n *= 2 }",
    },
    Word {
        name: "if",
        form: "if CONDITION { … }",
        summary: "Runs a block if a condition holds. `else if` and `else` may follow.",
        example: "if frame == 0 { print \"first\" }",
    },
    Word {
        name: "else",
        form: "if CONDITION { … } else { … }",
        summary: "Runs a block if no condition before it held.",
        example: "if 1 > 2 { print \"odd\" } else { print \"as expected\" }",
    },
    Word {
        name: "break",
        form: "break",
        summary: "Leaves the innermost loop.",
        example: "while true { break }",
    },
    Word {
        name: "continue",
        form: "continue",
        summary: "Goes on to the next turn of the innermost loop.",
        example: "for i in 1 to 3 { if i == 2 { continue }; print i }",
    },
    Word {
        name: "def",
        form: "def NAME(A, B, …) { … }",
        summary: "Defines a function, outside any block. It may draw, recurse, use variables made outside any block, and be called above its definition.",
        example: "def mid(a, b) { return (a + b) / 2 }",
    },
    Word {
        name: "return",
        form: "return VALUE",
        summary: "Ends a function. The value is optional.",
        example: "def twice(x) { return 2 * x }",
    },
    Word {
        name: "group",
        form: "group { … }",
        summary: "Keeps changes of style, transform and clip inside a block. A function call does so too.",
        example: "group { color red; rotate 30; line (0, 0) to (50, 0) }",
    },
    Word {
        name: "and",
        form: "A and B",
        summary: "Whether both conditions hold. B is evaluated only if A holds.",
        example: "print 1 < 2 and 2 < 3",
    },
    Word {
        name: "or",
        form: "A or B",
        summary: "Whether either condition holds. B is evaluated only if A fails.",
        example: "print 1 > 2 or 2 < 3",
    },
    Word {
        name: "not",
        form: "not A",
        summary: "Whether a condition fails.",
        example: "print not 1 > 2",
    },
];

pub(crate) static CONSTANTS: &[Word] = &[
    Word {
        name: "true",
        form: "true",
        summary: "The condition that holds.",
        example: "let done = true",
    },
    Word {
        name: "false",
        form: "false",
        summary: "The condition that fails.",
        example: "let done = false",
    },
    Word {
        name: "pi",
        form: "pi",
        summary: "The ratio of the circumference of a circle to its diameter. Angles are degrees, so they seldom need it.",
        example: "print 2 * pi * 10",
    },
    Word {
        name: "frame",
        form: "frame",
        summary: "The number of the frame being drawn, from 0. Without `animate` it is 0.",
        example: "animate 10; circle (50, 50) radius 4 * frame",
    },
    Word {
        name: "none",
        form: "none",
        summary: "The colour that paints nothing, and that `pixel` finds off the canvas.",
        example: "circle (50, 50) radius 20 color none fill red",
    },
    Word {
        name: "transparent",
        form: "transparent",
        summary: "The colour of a pixel with nothing on it.",
        example: "canvas 64, 64 background transparent",
    },
    Word {
        name: "canvas.width",
        form: "canvas.width",
        summary: "The number of columns of the canvas.",
        example: "line (0, 9) to (canvas.width - 1, 9)",
    },
    Word {
        name: "canvas.height",
        form: "canvas.height",
        summary: "The number of rows of the canvas.",
        example: "line (9, 0) to (9, canvas.height - 1)",
    },
];
