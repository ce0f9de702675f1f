//! Tests of where the keys and the pointer go when a script reads them.

use super::{Action, Command, Harness, draw};
use crate::lang::input::{InputEvent, Key};

const WALKER: &str = "canvas 20, 10; keep x = 0; if held(\"g\") { x += 1 }; point (x, 0)";
const F2: Action = Action::Debug(Command::ToggleInput);

impl Harness {
    /// Taps a letter, whose two meanings both arrive as they do from the keyboard.
    fn tap(&mut self, letter: char) {
        let key = Key::named(&letter.to_string()).unwrap();
        let input = |event| Action::Debug(Command::Input(event));
        let typed = Action::typed(letter).unwrap();
        for action in [input(InputEvent::Down(key)), typed, input(InputEvent::Up(key))] {
            self.session.press_key(action, self.now);
        }
        self.wait_until_idle();
    }

    fn play_frames(&mut self, count: u32) {
        (0..count).for_each(|_| self.advance_clock(34));
    }
}

#[test]
fn a_key_goes_to_the_script_or_to_the_debugger_as_the_status_bar_says() {
    let mut harness = Harness::new(WALKER);
    assert_eq!(draw::key_mode(&harness.session).text(), "Keys: script F2 debug");
    harness.tap('g');
    harness.play_frames(1);
    assert_eq!((harness.frame(), harness.painted_pixels()), (1, vec![(1, 0)]));
    assert!(!harness.session.view.shows_grid);

    // The key after F2 does not wait for the debugger's answer.
    harness.session.press_key(F2, harness.now);
    harness.tap('g');
    assert_eq!(draw::key_mode(&harness.session).text(), "Keys: debugger F2 play");
    assert!(harness.session.view.shows_grid);
    harness.press(&[F2]);
    harness.play_frames(3);
    assert_eq!((harness.frame(), harness.painted_pixels()), (4, vec![(1, 0)]));
}

#[test]
fn keys_that_go_on_after_an_error_stops_the_game_do_not_work_the_debugger() {
    let mut harness = Harness::new(&format!("{WALKER}; assert x == 0"));
    harness.tap('g');
    harness.play_frames(1);
    assert!(harness.has_failed());
    for (gap, reaches_debugger) in [(700, false), (700, false), (1000, true)] {
        harness.advance_clock(gap);
        harness.tap('g');
        assert_eq!(harness.session.view.shows_grid, reaches_debugger);
    }
}

#[test]
fn the_script_hears_where_the_pointer_went_during_a_pause() {
    let mut harness = Harness::new("canvas 20, 10; point mouse");
    harness.press(&[F2]);
    harness.point_at(3, 1);
    harness.press(&[F2]);
    harness.play_frames(1);
    assert_eq!(harness.painted_pixels(), [(3, 1)]);
}

#[test]
fn a_script_that_reads_no_input_leaves_the_keys_to_the_debugger() {
    let mut harness = Harness::new("animate 9; point (frame, 0)");
    harness.press(&[F2]);
    harness.tap('g');
    assert!(harness.session.view.shows_grid && harness.session.is_playing());
    assert!(harness.session.recording.lock().unwrap().is_none());
}

#[test]
fn a_save_replays_the_input_so_far_and_keeps_what_is_still_queued() {
    let mut harness = Harness::new(WALKER);
    harness.tap('g');
    harness.play_frames(3);
    harness.tap('g');
    harness.save(&WALKER.replace("+= 1", "+= 5"));
    assert_eq!((harness.frame(), harness.painted_pixels()), (3, vec![(5, 0)]));
    harness.play_frames(2);
    assert_eq!((harness.frame(), harness.painted_pixels()), (5, vec![(10, 0)]));
}

#[test]
fn a_drag_is_recorded_in_the_scripts_coordinates_and_stays_on_the_canvas() {
    let mut harness = Harness::new("canvas 20, 10 origin bottomleft; point mouse");
    harness.point_at(3, 1);
    harness.session.set_left_button(true, harness.now);
    harness.session.move_pointer(Some((5000, 5000)), false, harness.now);
    harness.session.set_left_button(false, harness.now);
    harness.play_frames(3);
    let recording = harness.session.recording.lock().unwrap().clone().unwrap();
    assert_eq!(recording.to_string(), "1 move 3 8\n1 down mouse\n2 move 19 0\n2 up mouse\n3 end\n");
}

#[test]
fn the_status_bar_has_room_for_the_frame_of_a_replay() {
    let mut harness = Harness::new(WALKER);
    harness.play_frames(3);
    harness.press(&[F2, Action::Debug(Command::Replay)]);
    let status_bar = |harness: &Harness| {
        let first = harness.session.layout().status.top as usize * harness.session.size.0 as usize;
        harness.screen().pixels()[first..].to_vec()
    };
    let before = status_bar(&harness);
    harness.play_frames(1);
    assert!(harness.frame() == 1 && status_bar(&harness) != before);
}
