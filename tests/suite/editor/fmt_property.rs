//! Whatever way a script is typed, formatting keeps what it does and every comment.

use std::fs;

use proptest::prelude::*;
use proptest::sample::select;
use scanlang::{Picture, RenderOptions, Script, Source};

use crate::support::{scan, seeded};

// In these templates `·` is any space or none, `_` is some space, `¶` may be a line break, `§` ends
// a statement, and a word after `^` may be in capitals. N, P, C and B are replaced by a number, a
// point, a colour and a block.
const NUMBERS: &[&str] = &[
    "7",
    "2.5",
    "1e1",
    "n",
    "R",
    "r",
    "^pi",
    "p.^x",
    "xs·[¶1·]",
    "−3",
    "-·N",
    "N·+¶N",
    "N·–¶N",
    "N·*·-·2",
    "(¶N·)·%·9",
    "^sin·(¶N·)",
    "^abs(N)",
    "^canvas.^width·/·4",
    "twice·(N)",
    "(2·^·2)",
];
const POINTS: &[&str] = &["(3,4)", "(-2, 15)", "(¶N·,¶N·)", "(p·+¶(N,N))", "(^polar·(9,¶N))"];
const COLORS: &[&str] = &["#F80", "#fade", "^red", "^teal", "Tan", "^tan", "^rgb·(N,¶200,N)"];
const STATEMENTS: &[&str] = &[
    "^line·P·^to·P·^using_^dda_^color_C",
    "^circle·P·^radius_5_^fill_C",
    "^polygon·[¶P,¶P·,¶P¶]·^dash·[2,1]",
    "^triangle·P,¶P,¶P",
    "^text·P·“a – b”·^size_8",
    "^point·(N,N)",
    "^color_C_^width_2",
    "^translate·(1,·-1)",
    "^print",
    "^print_N·,¶\"; { // \"·,·C",
    "n·+=¶N",
    "xs·[0]·=¶N",
    "twice·(N)",
    "^let_r·=¶N",
    "^if_N·<·N_^and_¶^not_^false¶B",
    "^if·(N·>=·N)¶B¶^else_^if_^true·B·^else¶B",
    "^for_i_^in_1_^to_2¶B",
    "^group¶B",
];
const BLOCKS: &[&str] = &["{·}", "{·S·}", "{·S·;·S·}", "{§S§S§}", "{·S§S·}"];
/// Each start makes other built-in words into names of the script's own.
const STARTS: &[&str] = &[
    "",
    "let red = blue; let dda = \"wu\"; let pi = 3\n",
    "def sin(x) { return 4 }\ndef point(x, y) { print x }\n",
];
const NAMES: &str = "let n = 1; let R = 2; let r = 3; let p = (4, 5); let xs = [6, 7]; \
                     let Tan = navy\ndef twice(x) { return 2 * x }\n";

struct ScriptGenerator<'a> {
    choices: std::slice::Iter<'a, usize>,
    text: String,
    comments: usize,
}

impl ScriptGenerator<'_> {
    /// The first option, which never recurses, once the random choices run out.
    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.choices.next().map_or(0, |roll| roll % options.len())]
    }

    fn fill(&mut self, options: &[&'static str], depth: usize) {
        let template = self.pick(if depth > 5 { &options[..1] } else { options });
        let mut characters = template.chars().peekable();
        let mut capitals = false;
        while let Some(character) = characters.next() {
            capitals &= character.is_ascii_lowercase();
            match character {
                'N' => self.fill(NUMBERS, depth + 1),
                'P' => self.fill(POINTS, depth.min(4) + 1),
                'C' => self.fill(COLORS, depth + 1),
                'B' => self.fill(BLOCKS, depth + 1),
                'S' => self.fill(STATEMENTS, depth + 1),
                '·' => self.fill(&["", "", " ", "\t ", "\u{a0}", " /*@*/"], 0),
                '_' => self.fill(&[" ", " ", "   ", "\u{a0}", "/*@\n*/"], 0),
                '¶' => self.fill(&["", "", "", " ", "\n", "\n\n\n ", " //@\n", " # @\n"], 0),
                '§' => self.fill(&["\n", ";", ";;\n", "\n\n\n", ";#fade@\n", " //@ \n\t"], 0),
                '@' => {
                    self.comments += 1;
                    self.text += &format!("<{}>", self.comments);
                }
                '^' if characters.peek().is_some_and(char::is_ascii_lowercase) => {
                    capitals = self.pick(&["", "", "up"]) == "up";
                }
                _ if capitals => self.text.push(character.to_ascii_uppercase()),
                _ => self.text.push(character),
            }
        }
    }
}

fn script() -> impl Strategy<Value = String> {
    let choices = prop::collection::vec(0..5040_usize, 0..400);
    (select(STARTS), choices, select(&["\n", "\r\n", "\r"][..])).prop_map(
        |(start, choices, end)| {
            let text = format!("canvas 24, 24\n{start}{NAMES}");
            let mut typist = ScriptGenerator { choices: choices.iter(), text, comments: 0 };
            while typist.choices.len() > 0 {
                typist.fill(&["S§"], 0);
            }
            typist.text.replace('\n', end)
        },
    )
}

/// The picture, and what is printed.
fn effect(script: &str) -> (Picture, Vec<String>) {
    let mut printed = Vec::new();
    let frame = Script::compile(Source::new("test.scan", script)).and_then(|script| {
        script.render(&RenderOptions::default(), |text| printed.push(text.to_owned()))
    });
    (frame.unwrap_or_else(|report| panic!("{report}\n{script}")).picture, printed)
}

fn comment_numbers(script: &str) -> Vec<u32> {
    script.split('<').filter_map(|rest| rest.split_once('>')?.0.parse().ok()).collect()
}

proptest! {
    #![proptest_config(seeded(12))]

    /// Many scripts to a case, since starting the program takes longer than formatting.
    #[test]
    fn formatting_is_idempotent_and_keeps_the_picture(
        scripts in prop::collection::vec(script(), 1..50)
    ) {
        let folder = tempfile::tempdir().unwrap();
        let paths: Vec<_> = (0..scripts.len()).map(|n| folder.path().join(n.to_string())).collect();
        paths.iter().zip(&scripts).for_each(|(path, script)| fs::write(path, script).unwrap());
        scan().arg("fmt").args(&paths).assert().stderr("").success();
        for (path, script) in paths.iter().zip(&scripts) {
            let formatted = fs::read_to_string(path).unwrap();
            prop_assert!(effect(&formatted) == effect(script), "{script}\nbecame\n{formatted}");
            prop_assert_eq!(comment_numbers(&formatted), comment_numbers(script));
        }
        scan().args(["fmt", "--check"]).args(&paths).assert().stdout("").success();
    }
}
