//! Finds the quick fix for an unmatched bracket, brace or quote, by compiling each candidate.

use super::quick_fixes::BUDGET;
use super::{Mode, compile_with};
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind};
use crate::lang::source::Source;
use crate::lang::syntax;
use crate::lang::syntax::recovery::repair::{self, Edit};
use crate::lang::syntax::tree::Tree;

/// How many candidates are tried for one error, if the budget allows.
const MAX_CANDIDATES: usize = 100;

/// An edit that removes an error, and adds none.
struct Repair {
    edit: Edit,
    errors_left: Vec<Diagnostic>,
}

/// Adds a fix to each error for an unmatched symbol that one edit repairs.
pub(super) fn add_fixes(script: &Source, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // With errors left out, there is no telling whether an edit adds one.
    if diagnostics.len() >= limits::DIAGNOSTICS {
        return diagnostics;
    }
    let needs_repair = |it: &&Diagnostic| it.kind() == DiagnosticKind::Syntax && it.fix().is_none();
    let bytes_per_try = diagnostics.iter().filter(needs_repair).count() * script.joined().len();
    let Some(tries @ 1..) = BUDGET.checked_div(bytes_per_try) else { return diagnostics };
    let text = syntax::rejoin_words(script.text());
    let tree = Tree::of(&text, Span::new(0, text.len()));
    let find_repair = |error: &Diagnostic| {
        let error = Some(error).filter(needs_repair)?;
        let edits = repair::candidates(tree.root(), error, tries.min(MAX_CANDIDATES));
        let others = diagnostics.iter().filter(|it| it.is_error() && *it != error);
        best_repair(script, edits, &others.map(Diagnostic::message).collect::<Vec<_>>())
    };
    let repairs: Vec<_> = diagnostics.iter().map(find_repair).collect();
    let add_fix = |(error, repair): (Diagnostic, &Option<Repair>)| {
        // An open string may have hidden a `}`. Then only the string needs a fix.
        let is_consequence = repairs.iter().flatten().any(|other| {
            other.errors_left.iter().all(|it| it.message() != error.message())
                && repair.as_ref().is_none_or(|it| other.errors_left.len() < it.errors_left.len())
        });
        match repair {
            _ if is_consequence && error.is_error() => error.without_fix(),
            Some(Repair { edit: (span, replacement), .. }) => error.with_fix(*span, replacement),
            None => error,
        }
    };
    diagnostics.into_iter().zip(&repairs).map(add_fix).collect()
}

/// Returns the first edit that leaves the fewest errors, all of them among `other_errors`.
fn best_repair(script: &Source, edits: Vec<Edit>, other_errors: &[&str]) -> Option<Repair> {
    let try_edit = |edit: Edit| {
        let (span, replacement) = &edit;
        let before = script.text().get(..span.range().start)?;
        let after = script.text().get(span.range().end..)?;
        // The edit may complete a `use`.
        let edited = script.with_text(0, [before, replacement, after].concat()).linked();
        let errors_left = compile_with(&edited, Mode::Plain).diagnostics;
        let mut expected = other_errors.to_vec();
        for error in &errors_left {
            expected.swap_remove(expected.iter().position(|&it| it == error.message())?);
        }
        Some(Repair { edit, errors_left })
    };
    let mut repairs = Vec::new();
    for repair in edits.into_iter().filter_map(try_edit) {
        if repair.errors_left.is_empty() {
            return Some(repair);
        }
        repairs.push(repair);
    }
    repairs.into_iter().min_by_key(|it| it.errors_left.len())
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use proptest::prelude::*;
    use proptest::sample::Index;
    use proptest::test_runner::{RngSeed, TestRunner};

    use super::*;
    use crate::lang::syntax::tree::{TokenKind, tokens_in};

    fn errors(script: &str) -> Vec<Diagnostic> {
        let mut diagnostics = super::super::compile(&Source::new("", script)).1;
        diagnostics.retain(Diagnostic::is_error);
        diagnostics
    }

    /// Returns the script after each of the fixes that it is offered.
    fn fixed_versions(script: &str) -> Vec<String> {
        let apply = |error: &Diagnostic| {
            let fix = error.fix()?;
            let mut fixed = script.to_owned();
            fixed.replace_range(fix.span.range(), &fix.replacement);
            Some(fixed)
        };
        errors(script).iter().filter_map(apply).collect()
    }

    /// In each script, `«…»` is what the fix adds, and `‹…›` is what it removes.
    #[test]
    fn a_fix_puts_the_symbol_where_it_was_meant() {
        for case in [
            "circle (50, 50«)» radius 20",
            "circle «(»50, 50) radius 20",
            "circle (50, 50)‹)› radius 20",
            "circle (50‹)›, 50) radius 20",
            "line (0, 0«)» to (5, 5) // up",
            "polygon (1, 2«)», (3, 4), (5, 6), (7, 8)",
            "let x = 4\npoint (sqrt(x«)», x)",
            "print sqrt(abs(-4«))»\nprint 1",
            "let xs = [1, 2«]»\nprint xs",
            "let xs = [1, 2‹)›«]»",
            "let xs = [(1, 2), (3, 4«)»]",
            "let xs = [1]; print abs(xs[0«]»)",
            "let xs = [1]; if xs[0«]» == 1 { }",
            "let a = 1; if (a > 0 and a < 5«)» { }",
            "let a = 1; print «(»a + 1) / 2",
            "let a = 1; print a + 1‹)›",
            "let p = «(»1, 2)",
            "point ‹(›(1, 2)",
            "def f(a, b«)» { return a }",
            "print \"hello, world«\"»",
            "print \"see http://x # 1«\"»",
            "let x = 1; print \"x is«\"», x",
            "let x = 1; print \"x is «\"» + x",
            "text (1, 1), \"Good day«\"» color red",
            "print \"a«\"», \"b\"",
            "print «\"»hello there\"",
            "print \"a\"‹\"›",
            "if true { print \"yes«\"» }",
            "if true { print 1« }» // one\nprint 2",
            "if true { print 1« }» else { print 2 }",
            "if true {«\n}»",
            "for i in 1 to 3 {\n  print i // each«\n}»\n\n// next\nprint 0\n",
            "for i in 1 to 3 {\r\n  print i«\r\n}»\r\nprint 0\r\n",
            "for i in 1 to 3 {\nprint i\nprint i«\n}»\n",
            "def f() {\nprint 1«\n}»\ndef g() { }\n",
            "def f() {\nprint 1«\n}»\nf()\nf()\n",
            "def f() {\n  print 1«\n}»\n  print f()",
            "def f(n) {\n  print n«\n}»\n\n  canvas 9, 9\n  for i in 1 to 3 { f(i) }",
            "def f(n) {\nif n == 0 { return }\nf(n - 1)«\n}»\nf(3)",
            "let n = 3\ndef f() {\n  n -= 1\n  if n > 0 { f() }«\n}»\nf()",
            "if true { print 1 }‹;›\nelse { print 2 }",
            "let p = 0\nif (p < 0) ‹p = 1;›«{ p = 1 }»\nelse {\n  p = 2\n}",
            "param a = (1, 2)‹,›«; param» b = 2 from 0 to 9",
            "def f(n) {\n\tif n > 0 {\n\t\tprint n«\n\t}»\n\tprint 0\n}\n",
            "group {\n  if true {\n    print 1\n  «} »else {\n    print 2\n  }\n}",
            "if true« {» print 1 } else { print 2 }",
            "let xs = [1]; print xs[0«]» + xs[0]",
            "for i in 1 to 3« {»\n  print i\n}",
            "print 1‹\n}›\nprint 2",
            "def f() {\n  if true {\n    print 1\n  }‹\n  }›\n  print 2\n}",
            "print 1‹ {›\nprint 2",
            "color ‹\"red\"›«red»",
            "circle (5, 5) radius 2 fill ‹\"#F80\"›«#F80»",
        ] {
            let without = |open: char, close: char| {
                let (before, rest) = case.split_once(open).unwrap_or((case, ""));
                let after = rest.split_once(close).unwrap_or_default().1;
                [before, after].concat().replace(['«', '»', '‹', '›'], "")
            };
            let fixed = fixed_versions(&without('«', '»'));
            // One mistake may cause two errors, whose fixes differ in their layout.
            assert!(fixed.contains(&without('‹', '›')), "{case}: {fixed:?}");
            assert!(fixed.iter().all(|it| errors(it).is_empty()), "{case}: {fixed:?}");
        }
    }

    #[test]
    fn each_of_two_unmatched_symbols_gets_its_own_fix() {
        assert_eq!(
            fixed_versions("point (1, 2\nprint \"a b"),
            ["point (1, 2)\nprint \"a b", "point (1, 2\nprint \"a b\""]
        );
    }

    #[test]
    fn no_fix_is_offered_if_it_would_not_help() {
        for script in ["circle (5 radius", "color \"gren\"", "let red = 1; color \"red\""] {
            assert!(!errors(script).is_empty() && fixed_versions(script).is_empty(), "{script}");
        }
    }

    #[test]
    fn a_fix_makes_an_example_compile_after_a_symbol_is_dropped_or_doubled() {
        let examples = [
            include_str!("../../../examples/bresenham-by-hand.scan"),
            include_str!("../../../examples/clock.scan"),
            include_str!("../../../examples/house.scan"),
            include_str!("../../../examples/life.scan"),
            include_str!("../../../examples/pie-chart.scan"),
            include_str!("../../../examples/tree.scan"),
        ];
        let code = |script: &str| {
            let tokens = tokens_in(script, Span::new(0, script.len()));
            tokens.iter().map(|it| it.text.to_owned()).collect::<Vec<_>>()
        };
        let restored = Cell::new(0);
        let check = |(example, symbol, is_doubled): (Index, Index, bool)| {
            let script = *example.get(&examples);
            let mut offsets = Vec::new();
            for token in tokens_in(script, Span::new(0, script.len())) {
                let bytes = token.span.range();
                match token.kind {
                    TokenKind::Open | TokenKind::Close => offsets.push(bytes.start),
                    TokenKind::String => offsets.extend([bytes.start, bytes.end - 1]),
                    _ => {}
                }
            }
            let offset = *symbol.get(&offsets);
            let mut mutant = script.to_owned();
            let copies = if is_doubled { 2 } else { 0 };
            mutant.replace_range(offset..=offset, &script[offset..=offset].repeat(copies));
            let versions = fixed_versions(&mutant);
            for fixed in &versions {
                prop_assert_eq!(errors(fixed), [], "{}", fixed);
            }
            let original = code(script);
            if versions.iter().any(|fixed| code(fixed) == original) {
                restored.update(|count| count + 1);
            }
            Ok(())
        };
        let config = ProptestConfig {
            cases: 150,
            rng_seed: RngSeed::Fixed(25),
            failure_persistence: None,
            ..ProptestConfig::default()
        };
        TestRunner::new(config).run(&any::<(Index, Index, bool)>(), check).unwrap();
        // The rest are ambiguous, as `(a + b / 2` is, or have joined two words, as `absx)` has.
        assert!(restored.get() > 120, "{restored:?}");
    }
}
