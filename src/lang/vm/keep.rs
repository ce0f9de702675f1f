//! Saves and restores the `keep` variables, which last from one frame to the next.

use std::cell::Cell;
use std::sync::{Arc, Weak};

use super::Machine;
use super::history::Snapshot;
use crate::base::limits;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::fault::Fault;
use crate::lang::value::{Constant, Value, ValueRef, memory};

/// The values from which a snapshot was copied.
struct SnapshotSource {
    copies: Weak<[Constant]>,
    values: Vec<Value>,
}

thread_local! {
    /// What this thread's latest run kept, so that the next frame need not copy its snapshot back.
    static LATEST: Cell<Option<SnapshotSource>> = const { Cell::new(None) };
}

/// Returns the values that a snapshot was copied from, if this thread still has them. It drops any
/// others, which would count against the memory limit, so every run calls it first.
pub(super) fn take_originals(snapshot: &Snapshot) -> Option<Vec<Value>> {
    let latest = LATEST.take()?;
    latest.copies.ptr_eq(&Arc::downgrade(&snapshot.values)).then_some(latest.values)
}

impl Machine<'_> {
    pub(super) fn restore_keep_variables(
        &mut self,
        snapshot: &Snapshot,
        originals: Option<Vec<Value>>,
    ) -> Result<(), Fault> {
        let values = originals.map_or_else(|| Constant::values(&snapshot.values), Ok)?;
        for (&(register, _), value) in self.program.keep_variables.iter().zip(values) {
            self.registers.set(register, value);
        }
        Ok(())
    }

    /// Returns the snapshot for the frame after `ended`, if that ran to its end and has any `keep`.
    pub(super) fn snapshot_keep_variables(
        &self,
        ended: u32,
    ) -> Result<Option<Snapshot>, Diagnostic> {
        if !self.has_finished || !self.program.has_keep() {
            return Ok(None);
        }
        let Some(frame) = ended.checked_add(1) else { return Ok(None) };
        let mut budget = limits::KEPT_BYTES;
        let mut values = Vec::new();
        for &(register, name) in &self.program.keep_variables {
            let value = self.registers.get(register);
            ValueRef(value).charge_copy(&mut budget).ok_or_else(|| {
                let limit = limits::KEPT_BYTES >> 20;
                Diagnostic::out_of_memory(format!(
                    "the kept values have passed the limit of {limit} MiB"
                ))
                .at(name, "too large to keep")
                .with_hint("look for a list or string that grows in every frame")
                .with_note(format!("in frame {ended}"))
            })?;
            values.push(value.clone());
        }
        let copies = values.iter().map(Constant::of).collect();
        // A list that has shrunk still has its capacity, which only its copy gives up.
        if !memory::is_usage_high() {
            LATEST.set(Some(SnapshotSource { copies: Arc::downgrade(&copies), values }));
        }
        Ok(Some(Snapshot { frame, values: copies, bytes: limits::KEPT_BYTES - budget }))
    }
}

#[cfg(test)]
mod tests {
    use std::thread;

    use crate::lang::value::{CHUNKS_COPIED, COPIED_ITEMS, memory};
    use crate::{RenderOptions, Script, Source};

    fn compiled(text: &str) -> Script {
        Script::compile(Source::new("", format!("canvas 1, 1; {text}"))).unwrap()
    }

    fn printed(script: &Script, frame: u32) -> String {
        let mut printed = String::new();
        let options = RenderOptions { frame, time_limit: None, host: None };
        script.render(&options, |line| printed += line).unwrap();
        printed
    }

    #[test]
    fn a_kept_list_that_grows_in_each_frame_is_not_copied_whole_in_each() {
        const FRAMES: u32 = 2000;
        for growth in [
            "xs += [(frame, 1)]",
            "xs = push(xs, (at: frame))",
            "r.xs = push(r.xs, frame)",
            "rows[len(rows) - 1] += [frame]",
            "pop(rows[98]); if frame == 0 { rows[98] = [0] * 5000 }",
        ] {
            let script = compiled(&format!(
                "animate {FRAMES}; keep xs = [], r = (xs: []), rows = [[0]] * 99
                def push(list, item) {{ return list + [item] }}
                {growth}"
            ));
            COPIED_ITEMS.set(0);
            CHUNKS_COPIED.set(0);
            printed(&script, FRAMES / 2);
            (FRAMES / 2..FRAMES).for_each(|frame| drop(printed(&script, frame)));
            let copied = COPIED_ITEMS.get() + CHUNKS_COPIED.get();
            assert!(copied < 3 * FRAMES as usize, "`{growth}` made {copied} copies");
        }
    }

    #[test]
    fn a_kept_list_that_has_shrunk_holds_no_memory_after_its_frame() {
        let script = compiled(
            "animate 2; keep stack = []
            stack = [frame] * 3000000; stack += [1] // which doubles the capacity
            for i in 2 to len(stack) { pop(stack) }
            print stack",
        );
        assert_eq!(printed(&script, 0), "[0]");
        assert!(!memory::is_usage_high());
    }

    /// A loop in one frame takes no snapshots, so it tells what each frame must hold.
    #[test]
    fn snapshots_that_share_items_hold_every_change() {
        const FRAMES: u32 = 120;
        let variables = "xs = [0] * 40, ys = [], rows = [[0] * 40] * 33, r = (xs: [1] * 40)";
        let body = "seed f
            let k = floor(random(0, 10)), i = floor(random(0, 33)), last = len(xs) - 1
            xs += [f]
            if k == 0 { xs[i] = f } else if k == 1 { xs[last] += 1 }
            if k == 2 { pop(xs); pop(xs); xs += [-f] } else if k == 3 { xs, r.xs = r.xs, xs }
            if k == 4 { ys = xs } else if k == 5 { rows[i][39] += f }
            if k == 1 { xs[i], xs[last] = xs[last], xs[i] }
            if k == 6 { rows[32] += [f] } else if k == 7 { rows += [xs] }
            if k == 8 { r.xs = put(r.xs, i, f) } else if k == 9 { xs[i] = pop(r.xs); r.xs += [f] }";
        let put = "def put(list, i, item) { list[i] = item; return list }";
        let show = "print xs, ys, rows, r";
        let animated = format!("animate {FRAMES}; keep {variables}; let f = frame\n{body}");
        let animated = compiled(&format!("{put}\n{animated}\n{show}"));
        let looped = format!("let {variables}; for f in 0 to {FRAMES} - 1 {{ {body}\n{show} }}");
        let mut expected = Vec::new();
        let looped = compiled(&format!("{put}\n{looped}"));
        looped.render(&RenderOptions::default(), |line| expected.push(line.to_owned())).unwrap();
        for frame in (0..FRAMES).chain((0..FRAMES).rev()).chain(FRAMES / 2..FRAMES) {
            assert_eq!(printed(&animated, frame), expected[frame as usize], "frame {frame}");
        }
        // Each thread plays on from its own lists, while the others replace its snapshots.
        let (animated, expected) = (&animated, &expected);
        thread::scope(|scope| {
            for stride in [1, 1, 7] {
                scope.spawn(move || {
                    for frame in (0..FRAMES).map(|step| step * stride % FRAMES) {
                        assert_eq!(printed(animated, frame), expected[frame as usize]);
                    }
                });
            }
        });
    }

    #[test]
    fn a_frame_that_fails_leaves_the_kept_values_as_they_were() {
        let script = compiled(
            "animate 9; keep xs = [0] * 40
            xs[0] += 1; xs += [frame]; print xs[0], len(xs); assert frame < 3",
        );
        let options = RenderOptions { frame: 3, ..RenderOptions::default() };
        for _ in 0..3 {
            let mut lines = String::new();
            script.render(&options, |line| lines += line).err().unwrap();
            assert_eq!(lines, "4 44");
        }
    }
}
