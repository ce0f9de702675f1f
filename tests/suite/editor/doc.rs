//! `scan doc`.

use crate::support::scan;

fn doc(args: &[&str]) -> String {
    let run = scan().arg("doc").args(args).assert().success();
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

#[test]
fn doc_explains_a_word_of_any_kind() {
    let cases: [(&str, &[&str]); 19] = [
        ("loop", &["for NAME in FIRST to LAST", "while CONDITION"]),
        ("array", &["[A, B, …]\n"]),
        ("comment", &["// COMMENT\n"]),
        ("<<", &["A << N\n"]),
        ("|=", &["NAME += VALUE\n", "`|=`"]),
        ("Record", &["(NAME: VALUE, …)\n"]),
        ("CIRCLE", &["circle C radius R\n", "using midpoint | bresenham", "Default: `none`"]),
        ("circle", &["Example: circle (50, 50) radius 20", "circle(x, y, r)\n"]),
        ("koch", &["depth N", "At most 12."]),
        ("colour", &["color COLOR\n", "Default: `black`", "but `image` and `clear`"]),
        ("radius", &["radius R\n", "radius (RX, RY)\n", "`arc` and `sector`"]),
        ("step", &["step N\n", "for NAME in FIRST to LAST"]),
        ("wu", &["using wu\n", "Example: line (10, 10) to (90, 40) using wu\n"]),
        ("round", &["round(x)\n", "cap round\n", "join round\n", "snap round\n"]),
        ("atan2()", &["atan2(y, x)\n", "Prints:  135\n"]),
        ("canvas.width", &["columns"]),
        ("tomato", &["`#ff6347`"]),
        ("putpixel", &["`point (x, y) color c`"]),
        ("colours", &["aliceblue antiquewhite aqua"]),
    ];
    for (word, parts) in cases {
        let page = doc(&[word]);
        parts.iter().for_each(|part| assert!(page.contains(part), "no {part:?} in\n{page}"));
    }
}

#[test]
fn the_index_fits_a_terminal_and_has_every_kind_of_word() {
    let index = doc(&[]);
    for word in ["gasket", "antialias", "shear", "print", "around", "wu", "while", "hsl", "pi"] {
        assert!(index.split_whitespace().any(|listed| listed == word), "no {word} in\n{index}");
    }
    assert!(index.lines().all(|line| line.chars().count() <= 80), "{index}");
}

#[test]
fn an_unknown_word_gets_a_suggestion() {
    let error = |word| scan().args(["doc", word]).assert().code(1).stdout("");
    error("cirlce").stderr("error: Scan has no word `cirlce`\n  help: did you mean `circle`?\n");
    error("\x1b[2J").stderr("error: Scan has no word `␛[2J`\n  help: `scan doc` lists them all\n");
}

#[test]
fn doc_refers_a_subcommand_to_its_help() {
    let hint = "  help: it is a command, which `scan render --help` explains\n";
    let messages_for = format!("error: Scan has no word `render`\n{hint}");
    scan().args(["doc", "render"]).assert().code(1).stderr(messages_for);
}

#[test]
fn the_program_carries_the_acknowledgements_of_the_manual() {
    let on_one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let manual = include_str!("../../../docs/text.md").replace("\r\n", "\n");
    let list = &manual[manual.find("- The Hershey Fonts").unwrap()..];
    let required = on_one_line(&list.split("\n\n").next().unwrap().replace("- The", "The"));
    assert!(on_one_line(&doc(&["credits"])).contains(&required));
}
