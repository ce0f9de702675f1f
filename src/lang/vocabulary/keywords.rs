//! The words of control flow and logic, and the built-in constants.

/// The description of a keyword, constant or operator.
#[derive(Debug)]
pub(crate) struct Word {
    pub name: &'static str,
    pub form: &'static str,
    pub summary: &'static str,
    /// A whole script that uses the word.
    pub example: &'static str,
}

impl Word {
    /// Returns the hint that shows how the word is used.
    pub fn usage(&self) -> String {
        super::usage(self.form, self.example)
    }

    pub(super) const fn form(self, form: &'static str) -> Self {
        Self { form, ..self }
    }

    pub(super) const fn summary(self, summary: &'static str) -> Self {
        Self { summary, ..self }
    }

    pub(super) const fn example(self, example: &'static str) -> Self {
        Self { example, ..self }
    }
}

pub(super) const fn word(name: &'static str) -> Word {
    Word { name, form: name, summary: "", example: "" }
}

/// Returns whether a word is forbidden as the name of a variable or function.
pub(crate) fn is_reserved(lexeme: &str) -> bool {
    let keywords = KEYWORDS
        .iter()
        .map(|word| word.name)
        .filter(|name| !["group", "keep", "param", "use"].contains(name));
    keywords.chain(["true", "false"]).any(|name| lexeme.eq_ignore_ascii_case(name))
}

pub(crate) static KEYWORDS: &[Word] = &[
    word("let")
        .form("let NAME = VALUE")
        .summary(
            "Makes a variable, which lasts until the end of its block. Later, `=` and signs such \
             as `+=` change it. `let x = 1, y = 2` makes several, and `let x, y = p` unpacks a \
             list or point.",
        )
        .example("let n = 1; n += 2"),
    word("keep")
        .form("keep NAME = VALUE")
        .summary(
            "Makes a variable, outside any block, that starts each frame with the value that the \
             frame before left. VALUE is worked out only in frame 0.",
        )
        .example("animate 30; keep y = 0; y += 2; point (5, y)"),
    word("param")
        .form("param NAME = VALUE from LOW to HIGH step N")
        .summary(
            "Makes a variable, outside any block, that the user can give another value without \
             editing the script. VALUE is a constant number, point, list of points, boolean or \
             string. The clauses are for numbers, and each is optional. In their place, `in LIST` \
             gives the choices.",
        )
        .example("param depth = 3 from 0 to 6 step 1"),
    word("for")
        .form("for NAME in FIRST to LAST step N { … }")
        .summary(
            "A loop that counts from FIRST to LAST, both included; `step` is 1 unless given. `for \
             NAME in LIST` visits the items of a list or the characters of a string, and `for x, y \
             in points` unpacks each item.",
        )
        .example("for x in 0 to 100 step 10 { point (x, 5) }"),
    word("while")
        .form("while CONDITION { … }")
        .summary("A loop that repeats a block for as long as a condition holds.")
        .example("let n = 1; while n < 100 { n *= 2 }"),
    word("if")
        .form("if CONDITION { … }")
        .summary("Runs a block if a condition holds. `else if` and `else` may follow.")
        .example("if frame == 0 { print \"first\" }"),
    word("else")
        .form("if CONDITION { … } else { … }")
        .summary("Runs a block if no condition before it held.")
        .example("if 1 > 2 { print \"odd\" } else { print \"as expected\" }"),
    word("break").summary("Leaves the innermost loop.").example("while true { break }"),
    word("continue")
        .summary("Goes on to the next iteration of the innermost loop.")
        .example("for i in 1 to 3 { if i == 2 { continue }; print i }"),
    word("def")
        .form("def NAME(A, B, …) { … }")
        .summary(
            "Defines a function, outside any block. It may draw, recurse, use variables made \
             outside any block, and be called above its definition.",
        )
        .example("def mid(a, b) { return (a + b) / 2 }"),
    word("use")
        .form("use \"FILE\"")
        .summary(
            "Makes the functions of another script available, outside any block. They keep that \
             file's own variables, and nothing else in it runs. The file must be in this \
             script's folder or below.",
        )
        .example("use \"lines.scan\""),
    word("return")
        .form("return VALUE")
        .summary("Ends a function. The value is optional, and `return x, y` gives a list.")
        .example("def twice(x) { return 2 * x }"),
    word("group")
        .form("group { … }")
        .summary(
            "Keeps changes of style, transform and clip inside a block. A function call does so \
             too.",
        )
        .example("group { color red; rotate 30; line (0, 0) to (50, 0) }"),
    word("and")
        .form("A and B")
        .summary("Whether both conditions hold. B is evaluated only if A holds.")
        .example("print 1 < 2 and 2 < 3"),
    word("or")
        .form("A or B")
        .summary("Whether either condition holds. B is evaluated only if A fails.")
        .example("print 1 > 2 or 2 < 3"),
    word("not").form("not A").summary("Whether a condition fails.").example("print not 1 > 2"),
];

pub(crate) static CONSTANTS: &[Word] = &[
    word("true").summary("The condition that holds.").example("let done = true"),
    word("false").summary("The condition that fails.").example("let done = false"),
    word("pi")
        .summary(
            "The ratio of the circumference of a circle to its diameter. Angles are degrees, so \
             they seldom need it.",
        )
        .example("print 2 * pi * 10"),
    word("frame")
        .summary("The number of the frame being drawn, from 0. In a still picture it is 0.")
        .example("animate 10; circle (50, 50) radius 4 * frame"),
    word("mouse")
        .summary(
            "The pixel under the pointer, in the canvas's coordinates. It is (0, 0) until the \
             pointer first moves.",
        )
        .example("line (50, 50) to mouse"),
    word("none")
        .summary("The colour that paints nothing, and that `pixel` finds off the canvas.")
        .example("circle (50, 50) radius 20 color none fill red"),
    word("transparent")
        .summary("The colour of a pixel with nothing on it.")
        .example("canvas 64, 64 background transparent"),
    word("canvas.width")
        .summary("The number of columns of the canvas.")
        .example("line (0, 9) to (canvas.width - 1, 9)"),
    word("canvas.height")
        .summary("The number of rows of the canvas.")
        .example("line (9, 0) to (9, canvas.height - 1)"),
];
