//! Warns of an animation whose frames are all the same, and of a loop that waits for the next.

use std::collections::HashSet;

use super::Linter;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::ast::{Command, Expr, ExprKind};
use crate::lang::vocabulary::{self, Builtin, Effect, Verb};

/// The facts that decide whether a script's frames can differ.
#[derive(Default)]
pub(super) struct AnimationFacts {
    /// The `animate` statement, unless it asks for one frame.
    statement: Option<Span>,
    draws: bool,
    pub depends_on_frame: bool,
    /// The declarations of the variables that the script changes.
    pub assigned: HashSet<Span>,
}

impl AnimationFacts {
    /// Records the value of a `keep`. Only frame 0 evaluates it, so a call in it sets that frame apart.
    pub fn record_keep(&mut self, value: &Expr) {
        self.depends_on_frame |= value.contains(&|part| matches!(part.kind, ExprKind::Call(_)));
    }
}

impl Linter<'_> {
    pub(super) fn track_animation(&mut self, verb: Verb, command: &Command, span: Span) {
        self.animation.draws |= verb.effect() == Effect::Drawing;
        if let (Verb::Animate, [frames, ..]) = (verb, &command.arguments[..])
            && self.estimate(&frames.value) != Some(1.0)
        {
            self.animation.statement = Some(span);
        }
    }

    pub(super) fn track_frame_use(&mut self, name: Span) {
        let varies = ["frame", "mouse"].iter().any(|it| self.source(name).eq_ignore_ascii_case(it));
        self.animation.depends_on_frame |= varies && self.variables.get(name).is_none();
    }

    /// Warns of a `while` whose condition is only a key, as in C's `while (!kbhit())`.
    pub(super) fn check_waiting_loop(&mut self, condition: &Expr) {
        match &condition.kind {
            ExprKind::Not(inner) => self.check_waiting_loop(inner),
            ExprKind::Brackets(items) if items.len() == 1 => self.check_waiting_loop(&items[0]),
            ExprKind::Call(call)
                if self.functions.get(call.name).is_none()
                    && vocabulary::function(self.source(call.name)).is_some_and(|it| {
                        matches!(it.builtin, Builtin::Held | Builtin::Pressed)
                    }) =>
            {
                let hint = "the whole script runs again for each frame, so test the key with `if`";
                let warning = Diagnostic::warning("a loop cannot wait for a key")
                    .at(condition.span, "this stays the same for the whole frame");
                self.warn(warning.with_hint(hint));
            }
            _ => {}
        }
    }

    /// Warns if every frame is the same, once the whole script has been walked. `kept` has the
    /// declarations of its `keep` variables.
    pub fn check_still_animation(&mut self, kept: &[Span]) {
        let AnimationFacts { statement: Some(span), draws: true, depends_on_frame: false, .. } =
            self.animation
        else {
            return;
        };
        if kept.iter().any(|name| self.animation.assigned.contains(name)) {
            return;
        }
        let warning = Diagnostic::warning("every frame is the same");
        self.warn(match kept.first() {
            Some(&name) => warning
                .at(name, "this is kept, but nothing changes it")
                .with_hint(format!("change it in each frame, as in `{} = …`", self.source(name))),
            None => warning.at(span, "nothing uses `frame`").with_hint(
                "each frame runs the script afresh, so remember what moves, as in `keep y = 0`, \
                 or work it out from `frame`, as in `let y = 2 * frame` or `seed frame`",
            ),
        });
    }
}
