//! Tests of whole sessions, with no display and with a clock that the test moves.

mod controls;
mod script_input;

use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::action::Action;
use super::{ErrorSummary, LoadedScript, Session, draw};
use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::debug::replay::tests::painted_pixels;
use crate::inspect::{Command, Move, Phase};
use crate::lang::files::{FileError, Files};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::source::Source;

struct Harness {
    session: Session,
    now: Instant,
    first_runs: Arc<Mutex<Vec<u32>>>,
    printed_lines: Receiver<String>,
}

impl Harness {
    fn new(text: &str) -> Self {
        let mut harness = Self::waiting();
        harness.save(text);
        harness
    }

    fn waiting() -> Self {
        let (lines, printed_lines) = mpsc::channel();
        let mut session = Session::new(
            Arc::new(|picture| Ok(format!("{:?}", painted_pixels(picture)).into())),
            Box::new(move |line| lines.send(line).unwrap()),
        );
        session.resize((1200, 700));
        Self { session, now: Instant::now(), first_runs: Arc::default(), printed_lines }
    }

    fn save(&mut self, text: &str) {
        self.open(Source::new("", text));
    }

    fn open(&mut self, source: Source) {
        let first_runs = Arc::clone(&self.first_runs);
        self.session.reloads.send(Box::new(|earlier, _| {
            let script = Script::compile(source).map_err(|report| ErrorSummary::from(&report))?;
            let script = earlier.map_or(script.clone(), |earlier| earlier.carry_over(script));
            let first_run = Box::new(
                move |script: &Script, options: &RenderOptions, print: &mut dyn FnMut(&str)| {
                    first_runs.lock().unwrap().push(options.frame);
                    script.render(options, print)
                },
            );
            Ok(LoadedScript { script, first_run, time_limit: None })
        }));
        self.wait_until_idle();
    }

    /// Waits until only the clock could change anything.
    fn wait_until_idle(&mut self) {
        self.session.update(self.now);
        while self.session.is_busy() {
            self.session.sleep(Duration::from_millis(5));
            self.session.update(self.now);
        }
    }

    fn advance_clock(&mut self, milliseconds: u64) {
        self.now += Duration::from_millis(milliseconds);
        self.wait_until_idle();
    }

    fn press(&mut self, actions: &[Action]) {
        actions.iter().for_each(|&action| self.session.perform(action, self.now));
        self.wait_until_idle();
    }

    fn type_in(&mut self, keys: &str) {
        self.press(&keys.chars().map(|key| Action::typed(key).unwrap()).collect::<Vec<_>>());
    }

    fn point_at(&mut self, column: i64, row: i64) -> String {
        let cell = self.session.viewport().unwrap().cell(column, row);
        self.session.move_pointer(Some((cell.left, cell.bottom - 1)), false, self.now);
        self.wait_until_idle();
        self.status()
    }

    fn frame(&self) -> u32 {
        self.session.driver.latest().unwrap().frame
    }

    fn has_failed(&self) -> bool {
        self.session.driver.shown().unwrap().error.is_some()
    }

    fn status(&self) -> String {
        draw::status_summary(&self.session).text()
    }

    fn panel(&self) -> String {
        let moment = self.session.moment().unwrap();
        let snapshot = self.session.driver.shown().unwrap();
        let error = snapshot.error.as_ref().map(ErrorSummary::from);
        let content = draw::PanelContent {
            moment,
            source: snapshot.script.source(),
            error: error.as_ref(),
            has_controls: self.session.driver.controls().is_some(),
        };
        draw::panel_lines(content, (48, 29)).iter().map(|line| line.text() + "\n").collect()
    }

    fn painted_pixels(&self) -> Vec<(u32, u32)> {
        painted_pixels(self.session.picture().unwrap())
    }

    fn screen(&self) -> Picture {
        let (width, height) = self.session.size;
        let mut screen = Picture::filled(width, height, Color::TRANSPARENT).unwrap();
        draw::window(&mut screen, &self.session);
        screen
    }
}

const HOME: Action = Action::step(Move::Start);
const RIGHT: Action = Action::step(Move::NextStep);
const DOWN: Action = Action::step(Move::NextShape);
const ANIMATION: &str = "canvas 9, 3; animate 3 fps 10; line (frame, 0) to (frame, 1)";

#[test]
fn hovering_names_the_pixel_and_the_statement_that_has_painted_it_so_far() {
    let mut harness = Harness::new(
        "canvas 9, 5 origin center\nline (-4, 2) to (4, 2) color red using dda\n  circle (0, 0) radius 2",
    );
    assert_eq!(
        harness.point_at(4, 0),
        "(0, 2)  #000000 black  line 3, midpoint  circle (0, 0) radius 2"
    );
    assert_eq!(harness.point_at(0, 4), "(-4, -2)  #ffffff white  background");
    harness.press(&[HOME, DOWN, RIGHT]);
    assert!(harness.point_at(4, 0).starts_with("(0, 2)  #000000 black  line 3, midpoint"));
    assert!(harness.point_at(3, 0).starts_with("(-1, 2)  #ff0000 red  line 2, dda"));
    harness.press(&[Action::step(Move::PreviousStep)]);
    assert!(harness.point_at(4, 0).starts_with("(0, 2)  #ff0000 red  line 2, dda"));
}

#[test]
fn hovering_and_stepping_name_an_imported_file() {
    struct Dots;
    impl Files for Dots {
        fn read(&self, _: &str, _: usize) -> Result<Vec<u8>, FileError> {
            Ok("def dot() {\n\n  point (1, 1)\n}".into())
        }
    }
    let mut harness = Harness::waiting();
    let script = Source::new("", "use \"dots.scan\"; canvas 3, 3\ndot()");
    harness.open(script.with_files(Arc::new(Dots), ""));
    assert!(harness.point_at(1, 1).ends_with("line 3 of dots.scan, point  point (1, 1)"));
    harness.press(&[Action::step(Move::Pixel(1, 1))]);
    let panel = harness.panel();
    for words in ["Line 3 of dots.scan", "> 3   point (1, 1)", "from line 2 of the script"] {
        assert!(panel.contains(words), "{panel}");
    }
}

#[test]
fn the_panel_shows_the_statement_its_row_and_both_candidates() {
    let mut harness = Harness::new("canvas 10, 7\nline (1, 1) to (8, 5)");
    harness.press(&[HOME, RIGHT, RIGHT, RIGHT]);
    let source = harness.session.driver.shown().unwrap().script.source();
    let moment = harness.session.moment().unwrap();
    for size in [(48, 30), (60, 7), (40, 5)] {
        let lines = draw::panel_lines(
            draw::PanelContent { moment, source, error: None, has_controls: false },
            size,
        );
        assert!(lines.len() <= size.1);
        let text: Vec<_> = lines.iter().map(|line| line.text()).collect();
        assert!(text.contains(&"> 2 line (1, 1) to (8, 5)".to_owned()), "{text:?}");
        assert!(text.contains(&"chose (3, 2)   × not (3, 3)".to_owned()), "{text:?}");
        let current = lines.iter().rfind(|line| line.background.is_some()).unwrap().text();
        assert_eq!(current.split_whitespace().take(2).collect::<Vec<_>>(), ["1", "-5"]);
    }
}

#[test]
fn a_compile_error_keeps_the_picture_and_a_good_save_keeps_the_view() {
    let mut harness = Harness::new("canvas 9, 9; point (1, 1)");
    harness.type_in("+g");
    let viewport = harness.session.viewport();
    harness.save("canvas 9, 9; point (2, 2)\ncirlce");
    assert_eq!(
        harness.session.driver.blocking_error().unwrap().excerpt.as_ref().unwrap().line,
        "2"
    );
    assert_eq!(harness.painted_pixels(), [(1, 1)]);
    harness.press(&[HOME]);
    harness.save("canvas 9, 9; point (3, 3)");
    assert_eq!((harness.painted_pixels(), harness.session.viewport()), (vec![(3, 3)], viewport));
    assert_eq!(harness.session.driver.blocking_error(), None);
}

#[test]
fn an_error_while_running_shows_what_was_drawn_and_can_be_stepped_back_from() {
    let mut harness = Harness::new("canvas 9, 9\nfor x in 2 to 0 step -1 {\n  point (x, 4 / x)\n}");
    for part in
        ["> 3   point (x, 4 / x)", "Error: division by zero", "x = 0", "iteration 3", "1  (1, 4)"]
    {
        assert!(harness.panel().contains(part), "{part} in {}", harness.panel());
    }
    assert_eq!(
        (harness.painted_pixels(), harness.session.driver.blocking_error()),
        (vec![(2, 2), (1, 4)], None)
    );
    harness.type_in("bbb");
    assert_eq!(harness.painted_pixels(), [(2, 2)]);
    harness.press(&[Action::Debug(Command::WholePicture)]);
    assert!(harness.panel().contains("Line 3 has failed"));
}

#[test]
fn warnings_and_the_latest_output_are_shown_for_each_frame() {
    let messages_of = |harness: &Harness| {
        let messages = super::messages::lines(harness.session.driver.shown().unwrap());
        messages.iter().map(|line| line.text()).collect::<Vec<_>>()
    };
    let mut harness = Harness::new("canvas 9, 9\nfor r in 20 to 1 { point (r, r) }");
    assert!(
        messages_of(&harness)[0].starts_with("Warning on line 2: "),
        "{:?}",
        messages_of(&harness)
    );
    harness.save("for i in 1 to 1000 { print i }\nassert false");
    assert_eq!(messages_of(&harness), ["(996 more before these)", "997", "998", "999", "1000"]);
    harness.save(&format!("{ANIMATION}\nif frame != 1 {{ print frame }}"));
    let viewport = harness.session.viewport();
    for expected in ["", "2", "0", "", "2"] {
        harness.type_in(".");
        assert_eq!(
            (messages_of(&harness).concat(), harness.session.viewport()),
            (expected.into(), viewport)
        );
    }
}

#[test]
fn the_banner_and_the_messages_do_not_cover_the_picture() {
    let mut harness = Harness::new("canvas 30, 30 background lime; point (1, 1); print 1");
    harness.save("cirlce (0, 0) radius 9");
    let shown = harness.session.viewport().unwrap().shown();
    let layout = harness.session.layout();
    assert!(!layout.banner.is_empty() && !layout.messages.is_empty());
    let scale = shown.width() as usize / 30;
    let lime =
        harness.screen().pixels().iter().filter(|&&dot| dot == Color::rgb(0, 255, 0)).count();
    assert_eq!(lime, 899 * scale * scale);
}

#[test]
fn a_canvas_of_another_size_is_fitted_again() {
    let mut harness = Harness::new("canvas 300, 300; point (1, 1)");
    harness.type_in("+++");
    let small = "canvas 9, 9; point (1, 1)";
    harness.save(small);
    assert_eq!(harness.session.viewport(), Harness::new(small).session.viewport());
}

#[test]
fn a_click_goes_to_a_pixel_and_a_drag_pans() {
    let mut harness = Harness::new("canvas 9, 1; line (0, 0) to (7, 0)");
    let click = |harness: &mut Harness, column: i64, drift: i64| {
        let cell = harness.session.viewport().unwrap().cell(column, 0);
        harness.session.move_pointer(Some((cell.left, cell.top)), false, harness.now);
        harness.wait_until_idle();
        harness.session.set_left_button(true, harness.now);
        harness.session.move_pointer(Some((cell.left + drift, cell.top)), false, harness.now);
        harness.session.set_left_button(false, harness.now);
        harness.wait_until_idle();
        (
            harness.painted_pixels().len(),
            harness.session.viewport().unwrap().cell(column, 0).left - cell.left,
        )
    };
    assert_eq!(click(&mut harness, 8, 0), (8, 0));
    assert_eq!(harness.status(), "Nothing paints this pixel.");
    assert_eq!(click(&mut harness, 3, 20), (8, 20));
    assert_eq!(click(&mut harness, 3, 2).0, 4);
}

#[test]
fn a_crowded_panel_keeps_the_innermost_call_and_what_has_just_changed() {
    let many: String = (0..90).map(|index| format!("let v{index} = {index}\n")).collect();
    let deep = "def f(n) { if n > 0 { f(n - 1) }\nv3 = [\"é\"] * 99\nassert false }\nfor i in 1 to 2 { f(500) }";
    let mut harness = Harness::new(&(many + deep));
    for part in
        ["in f(0) from line 91", "499 more calls", "in f(500) from line 94", "v3 = [", "v3 was 3"]
    {
        assert!(harness.panel().contains(part), "{part} in {}", harness.panel());
    }
    for size in [(1, 1), (2, 300), (300, 2), (90, 70), (320, 240), (640, 480), (900, 400)] {
        harness.session.resize(size);
        assert!(harness.screen().pixels().iter().all(|dot| dot.is_opaque()), "{size:?}");
    }
}

#[test]
fn keys_that_come_before_the_first_picture_are_not_lost() {
    let mut harness = Harness::waiting();
    harness.press(&[HOME, RIGHT, RIGHT]);
    harness.save("canvas 9, 1; line (0, 0) to (8, 0)");
    assert_eq!(harness.painted_pixels(), [(0, 0), (1, 0)]);
}

#[test]
fn play_goes_at_the_chosen_speed_and_stops_at_the_end() {
    let mut harness = Harness::new("canvas 20, 1; line (0, 0) to (9, 0)");
    harness.type_in(" ");
    (0..10).for_each(|_| harness.advance_clock(100));
    assert_eq!(harness.painted_pixels().len(), 3);
    harness.type_in(" ");
    (0..10).for_each(|_| harness.advance_clock(100));
    assert_eq!(harness.painted_pixels().len(), 3);
    harness.type_in("]] ");
    (0..7).for_each(|_| harness.advance_clock(100));
    assert_eq!(harness.painted_pixels().len(), 10);
    assert!(!harness.session.is_playing());
}

#[test]
fn an_animation_keeps_its_rate_and_each_frame_has_one_first_run() {
    let mut harness = Harness::new(ANIMATION);
    let columns = [0; 13].map(|_| {
        harness.advance_clock(50);
        harness.painted_pixels()[0].0
    });
    assert_eq!(columns, [0, 1, 1, 2, 2, 0, 0, 1, 1, 2, 2, 0, 0]);
    assert_eq!(*harness.first_runs.lock().unwrap(), [0, 1, 2]);
}

#[test]
fn the_next_frame_is_rendered_ahead_but_keys_apply_to_the_one_that_shows() {
    let mut harness = Harness::new(ANIMATION);
    assert_eq!((harness.frame(), &harness.first_runs.lock().unwrap()[..]), (0, &[0, 1][..]));
    harness.press(&[HOME, RIGHT]);
    harness.advance_clock(500);
    assert_eq!((harness.frame(), harness.painted_pixels()), (0, vec![(0, 0)]));
}

#[test]
fn a_paused_animation_changes_frame_steps_within_it_and_keeps_it_on_a_save() {
    let mut harness = Harness::new(ANIMATION);
    harness.type_in(" ");
    harness.advance_clock(500);
    assert_eq!(harness.painted_pixels(), [(0, 0), (0, 1)]);
    harness.press(&[Action::Debug(Command::SkipFrames(-1)), HOME, RIGHT]);
    assert_eq!(harness.painted_pixels(), [(2, 0)]);
    harness.type_in("..");
    assert_eq!(harness.painted_pixels(), [(1, 0), (1, 1)]);
    harness.save(&ANIMATION.replace(", 1)", ", 0)"));
    assert_eq!(harness.painted_pixels(), [(1, 0)]);
    harness.save("canvas 9, 3; point (frame, 2)");
    assert_eq!(harness.painted_pixels(), [(0, 2)]);
}

#[test]
fn saving_takes_the_picture_as_far_as_it_is_drawn() {
    let mut harness = Harness::new("canvas 9, 3; line (0, 0) to (8, 0)");
    harness.press(&[HOME, RIGHT]);
    harness.type_in("S");
    assert_eq!(harness.status(), "Saved [(0, 0)]");
}

#[test]
fn each_toggle_changes_the_screen_and_changes_it_back() {
    let mut harness = Harness::new("canvas 9, 9; bezier (0, 0), (9, 0), (8, 8)");
    let plain = harness.screen();
    for key in ["g", "i", "?"] {
        harness.type_in(key);
        assert_ne!(harness.screen(), plain, "{key}");
        harness.type_in(key);
        assert_eq!(harness.screen(), plain, "{key}");
    }
}

#[test]
fn every_dot_of_the_window_is_drawn_at_any_size() {
    for canvas in ["1, 1", "3000, 2", "30, 30 origin center background transparent"] {
        let mut harness =
            Harness::new(&format!("canvas {canvas}; circle (0, 0) radius 9 fill red"));
        harness.save("cirlce (0, 0) radius 9");
        harness.type_in("gi?");
        harness.press(&[HOME, RIGHT, RIGHT]);
        for size in [(1, 1), (2, 300), (300, 2), (90, 70), (320, 240), (900, 400)] {
            harness.session.resize(size);
            for keys in ["0", "+++", "-------"] {
                harness.type_in(keys);
                harness.session.move_pointer(
                    Some((size.0 as i64 / 2, size.1 as i64 / 3)),
                    true,
                    harness.now,
                );
                assert!(harness.screen().pixels().iter().all(|dot| dot.is_opaque()), "{size:?}");
            }
        }
    }
}
