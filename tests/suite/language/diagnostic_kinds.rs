//! What a host can learn from a diagnostic without reading its words.

use std::time::Duration;

use scanlang::{Diagnostic, DiagnosticKind, HintAction, RenderOptions, Script, Source};

fn first_error(text: &str) -> Diagnostic {
    let mut options = RenderOptions::default();
    options.time_limit = Some(Duration::from_millis(200));
    let script = Script::compile(Source::new("test.scan", text));
    let report = script.and_then(|script| script.render(&options, |_| {})).unwrap_err();
    report.diagnostics()[0].clone()
}

#[test]
fn an_error_has_the_kind_of_its_cause() {
    for (script, kind) in [
        ("let x = (1", DiagnosticKind::Syntax),
        ("print missing", DiagnosticKind::UnknownVariable),
        ("missing = 1", DiagnosticKind::UnknownVariable),
        ("print missing(1)", DiagnosticKind::UnknownName),
        ("color gren", DiagnosticKind::UnknownName),
        ("use \"lines.scan\"", DiagnosticKind::File),
        ("print load(\"logo.png\")", DiagnosticKind::File),
        ("while true {}", DiagnosticKind::TimeLimit),
        ("assert false", DiagnosticKind::Other),
    ] {
        assert_eq!(first_error(script).kind(), kind, "{script}");
    }
}

#[test]
fn a_hint_that_names_a_flag_or_command_has_an_action_and_a_portable_wording() {
    for (script, action) in [
        ("while true {}", HintAction::RaiseTimeLimit),
        ("use \"lines.scan\"", HintAction::AllowFolder),
        ("print qqqqqq(1)", HintAction::OpenReference),
        ("saveCanvas()", HintAction::SavePicture),
    ] {
        let error = first_error(script);
        let names_the_command = |hint: &str| hint.contains("`--") || hint.contains("`scan ");
        assert_eq!(error.action(), Some(action), "{script}");
        assert!(names_the_command(error.hint().unwrap()), "{script}");
        assert!(!names_the_command(error.portable_hint().unwrap()), "{script}");
    }
}
