//! Parameters, and giving them other values.

use std::fs;

use scanlang::{ParameterValue, RenderOptions, Script, Source};

use super::printed;
use crate::support::scan;

const ALL: &str = r#"param n = 3 from -2 to 2 * 3 step 1
param a = (1, -1)
param ps = [(2, 3), (7, 1)]
param on = true
param method = "dda" in ["dda", "wu"]
param name = "Ada"
print n, a, ps, on, method, name
"#;

#[test]
fn a_host_can_list_and_change_parameters() {
    let script = Script::compile(Source::new("", ALL)).unwrap();
    let [n, _, _, _, method, _] = script.parameters() else { panic!("there are six") };
    assert_eq!((n.from, n.to, n.step), (Some(-2.0), Some(6.0), Some(1.0)));
    assert_eq!(n.text, ALL.lines().next().unwrap());
    assert_eq!(method.choices, ["dda", "wu"].map(|it| ParameterValue::Text(it.into())));
    assert!(script.with("n", ParameterValue::Number(f64::NAN)).is_err());
    assert!(script.with("m", ParameterValue::Number(1.0)).is_err());
}

#[test]
fn changing_a_parameter_resets_kept_variables() {
    let script = Source::new("", "param v = 1; keep x = 0; x += v; print x");
    let slow = Script::compile(script).unwrap();
    let fast = slow.with("v", ParameterValue::Number(5.0)).unwrap();
    let (mut options, mut lines) = (RenderOptions::default(), Vec::new());
    options.frame = 3;
    for script in [&slow, &fast, &slow] {
        script.render(&options, |line| lines.push(line.to_owned())).unwrap();
    }
    assert_eq!(lines, ["4", "20", "4"]);
}

#[test]
fn param_can_be_the_name_of_a_variable() {
    assert_eq!(printed("let param = 1; param += 1; print param"), "2");
    assert_eq!(
        printed("def param(x) { print x }; param(1); param param = 3; param (param)"),
        "1\n3"
    );
}

#[test]
fn param_and_keep_are_formatted() {
    let messy = Source::new("", "PARAM N=3  FROM -1 to(6)\nparam m=1 IN[1,2]\nKeep  y=N\n");
    let tidy = "param N = 3 from -1 to (6)\nparam m = 1 in [1, 2]\nkeep y = N\n";
    assert_eq!(scanlang::format(&messy).unwrap(), tidy);
}

#[test]
fn the_set_flag_takes_literals_and_bare_strings() {
    let check = || {
        let mut command = scan();
        command.args(["check", "-e", ALL]);
        command
    };
    check().assert().success().stdout("3 (1, -1) [(2, 3), (7, 1)] true dda Ada\n");
    let all = ["n=-2", "a=(-2, 0x10)", "ps=[(1,2)]", "on=false", "method=\"wu\"", "name=007"];
    let changed = check().args(all.iter().flat_map(|it| ["--set", it])).assert();
    changed.success().stdout("-2 (-2, 16) [(1, 2)] false wu 007\n");
    let loose = ["n=+2", "a=2,-3", r"name=\u{24}5\u{"];
    let changed = check().args(loose.iter().flat_map(|it| ["--set", it])).assert();
    changed.success().stdout("2 (2, -3) [(2, 3), (7, 1)] true dda $5\\u{\n");
    for (wrong, reason) in [
        ("n=2,3", "must be a number"),
        ("a=+2", "must be a point"),
        ("a=1,2,3", "must be a point"),
        ("m=1", "there is no parameter `m`"),
        ("n=7", "at most 6"),
        ("n=-3", "at least -2"),
        ("n=1; print 2", "must be a number"),
        ("a=(1, n)", "must be a point"),
        ("ps=[1]", "must be a list of points"),
        ("on=1", "`true` or `false`"),
        ("method=fast", "must be one of"),
    ] {
        let output = check().args(["--set", wrong]).output().unwrap();
        let messages_for = String::from_utf8(output.stderr).unwrap();
        assert!(
            !output.status.success()
                && messages_for.contains(reason)
                && messages_for.contains("Ada"),
            "{messages_for}"
        );
    }
}

#[test]
fn the_set_flag_works_in_every_subcommand() {
    let folder = tempfile::tempdir().unwrap();
    let body = "canvas 9, 9; def f() { point (x, 1) }; f()";
    for (name, start) in [("a", "param x = 1"), ("b", "let x = 5"), ("c", "param x = 2")] {
        fs::write(folder.path().join(format!("{name}.scan")), format!("{start}; {body}")).unwrap();
    }
    let run = |line: &str| scan().current_dir(&folder).args(line.split(' ')).output().unwrap();
    for command in ["render --format txt -o -", "trace --format csv"] {
        let [plain, set, other] = ["a.scan", "a.scan --set x=5", "b.scan"]
            .map(|rest| run(&format!("{command} {rest}")).stdout);
        assert!(set == other && set != plain, "{command}");
    }
    assert!(run("test a.scan --update --set x=5").status.success());
    for line in [
        "test a.scan",
        "diff a.scan b.scan",
        "mark a.scan b.scan c.scan",
        "mark a.scan b.scan c.scan --function f",
    ] {
        assert!(!run(line).status.success(), "{line}");
        assert!(run(&format!("{line} --set x=5")).status.success(), "{line}");
        assert!(!run(&format!("{line} --set x=5 --set y=1")).status.success(), "{line}");
    }
}
