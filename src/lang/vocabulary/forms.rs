//! The reference entries for operators, and for other syntax that is written with symbols.

use super::keywords::{Word, word};

/// Returns the entry for a symbol, or for a word that names a form.
pub(crate) fn form(lexeme: &str) -> Option<&'static Word> {
    let is_named = |(word, others): &&(Word, &str)| {
        others.split_whitespace().chain([word.name]).any(|name| lexeme.eq_ignore_ascii_case(name))
    };
    FORMS.iter().find(is_named).map(|(word, _)| word)
}

/// Each entry, with the other symbols and words that it explains.
pub(crate) static FORMS: &[(Word, &str)] = &[
    (
        word("+")
            .form("A + B")
            .summary(
                "Adds numbers or points, joins two lists, or joins a string with any value. `-` \
                 subtracts.",
            )
            .example("print (1, 2) + (3, 4)"),
        "-",
    ),
    (
        word("*")
            .form("A * B")
            .summary(
                "Multiplies numbers, or a point or a colour by a number. `/` divides, and `7 / 2` is 3.5. \
                 `LIST * N` repeats a list. A matrix multiplies a matrix, a point or a list of \
                 points.",
            )
            .example("let row = [0] * 8"),
        "/",
    ),
    (
        word("%")
            .form("A % B")
            .summary("The remainder, which takes the sign of B.")
            .example("print -1 % 8"),
        "",
    ),
    (
        word("^")
            .form("A ^ B")
            .summary("A to the power B. Exclusive or is `xor(a, b)`.")
            .example("print 2 ^ 10"),
        "",
    ),
    (
        word("==")
            .form("A == B")
            .summary(
                "Whether two values are equal; `!=` is the opposite. `<`, `<=`, `>` and `>=` \
                 order numbers or strings.",
            )
            .example("print [1, 2] == [1, 2]"),
        "!= < <= > >=",
    ),
    (
        word("&")
            .form("A & B")
            .summary(
                "The bits that are set in both of two whole numbers. `a & b != 0` means `(a & b) \
                 != 0`.",
            )
            .example("print 0b1010 & 0b0010 != 0"),
        "",
    ),
    (
        word("|")
            .form("A | B")
            .summary("The bits that are set in either of two whole numbers.")
            .example("print 0b1000 | 0b0001"),
        "",
    ),
    (
        word("~")
            .form("~A")
            .summary("A whole number with every bit flipped, as two's complement: `-1 - A`.")
            .example("print 0xFF & ~0b1000"),
        "",
    ),
    (
        word("<<")
            .form("A << N")
            .summary("A whole number with its bits moved N places to the left, so doubled N times.")
            .example("print 1 << 3"),
        "",
    ),
    (
        word(">>")
            .form("A >> N")
            .summary(
                "A whole number with its bits moved N places to the right, so halved N times and \
                 rounded down.",
            )
            .example("print 0xFF8800 >> 16"),
        "",
    ),
    (
        word("?")
            .form("CONDITION ? A : B")
            .summary("A if the condition holds, and otherwise B. Only that side is evaluated.")
            .example("let dx = -4; print dx > 0 ? 1 : -1"),
        ": ?:",
    ),
    (
        word("+=")
            .form("NAME += VALUE")
            .summary(
                "Changes a variable, item or field by an operator. So do `-=`, `*=`, `/=`, `%=`, \
                 `&=`, `|=`, `<<=` and `>>=`; `=` replaces it.",
            )
            .example("let code = 0; code += 1; code |= 8"),
        "= -= *= /= %= &= |= <<= >>=",
    ),
    (
        word("0x").form("0xFF").summary("A whole number in hexadecimal.").example("print 0xFF"),
        "hex",
    ),
    (
        word("0b").form("0b1000").summary("A whole number in binary.").example("print 0b1000"),
        "binary",
    ),
    (
        word("unpack")
            .form("A, B = VALUES")
            .summary(
                "Several values are a list, and a list or point of the right length unpacks: \
                 after `let` and `for`, or into variables, items and fields. Every value is \
                 worked out first.",
            )
            .example("let a, b = (3, 4); a, b = b, a // unpack, then swap"),
        ", unpacking",
    ),
    (
        word("list")
            .form("[A, B, …]")
            .summary(
                "A list, which other languages call an array. `xs[0]` is its first item, `len(xs)` \
                 is its length, and `xs += [item]` adds an item. `[0] * 8` is eight zeros.",
            )
            .example("let list = [3, 1]; list += [4]; list[0] = 2"),
        "lists array arrays",
    ),
    (
        word("string")
            .form("\"TEXT\"")
            .summary(
                "A string. `+` joins it with any value. Inside it, `\\n` starts a new line and \
                 `\\\"` is a quote.",
            )
            .example("let string = \"x is \" + 5"),
        "strings",
    ),
    (
        word("comment")
            .form("// COMMENT")
            .summary(
                "A comment, which is ignored to the end of the line. `#` and a space start one \
                 too, and `/* … */` may span lines.",
            )
            .example("point (5, 5) // a comment"),
        "comments // # /* */",
    ),
    (
        word("record")
            .form("(NAME: VALUE, …)")
            .summary(
                "A record: a value with named fields, which are fixed when it is made. `r.speed` \
                 reads or changes one.",
            )
            .example("let record = (x: 1, speed: 2); record.speed += 1"),
        "records struct",
    ),
    (
        word(".z")
            .form("(X, Y, Z)")
            .summary("A 3D point, with the arithmetic of points and `.z`. Draw it as `(p.x, p.y)`.")
            .example("print (1, 2, 3).z"),
        "3d vector",
    ),
    (
        word(".w")
            .form("(X, Y, Z, W)")
            .summary(
                "A homogeneous point, with the arithmetic of points and `.w`. A 4×4 matrix times \
                 one does not divide by w.",
            )
            .example("print (perspective(10) * (3, 4, 5, 1)).w"),
        "4d homogeneous vec4",
    ),
    (
        word(".r")
            .form("COLOR.r")
            .summary(
                "A channel of a colour: `.r`, `.g` and `.b` from 0 to 255, and the opacity `.a` \
                 from 0 to 1.",
            )
            .example("print gold.r"),
        ".g .b .a",
    ),
    (
        word("[")
            .form("LIST[INDEX]")
            .summary(
                "An item of a list, a character of a string or a row of a matrix, counted from 0.",
            )
            .example("print \"scan\"[0]"),
        "] []",
    ),
];
