//! Tests of handles, the parameters' controls and the timeline.

use super::*;
use crate::base::geometry::Point;
use crate::diagram::Area;
use crate::preview::widgets::{TimelineBar, Track, Widget};

type Dot = (i64, i64);

impl Harness {
    fn dot_of(&self, x: f64, y: f64) -> Dot {
        let Point { x, y } = self.session.viewport().unwrap().place(Point::new(x, y));
        (x as i64, y as i64)
    }

    /// Moves the pointer, and does not wait for the work that this starts.
    fn move_without_waiting(&mut self, dot: Dot) {
        self.session.move_pointer(Some(dot), false, self.now);
        self.session.update(self.now);
    }

    fn move_to(&mut self, dot: Dot) {
        self.move_without_waiting(dot);
        self.wait_until_idle();
    }

    fn hold(&mut self, dot: Dot) {
        self.move_to(dot);
        self.session.set_left_button(true, self.now);
        self.wait_until_idle();
    }

    fn release(&mut self) {
        self.session.set_left_button(false, self.now);
        self.wait_until_idle();
    }

    fn click(&mut self, dot: Dot) {
        self.hold(dot);
        self.release();
    }

    fn drag(&mut self, from: (f64, f64), to: (f64, f64)) {
        self.hold(self.dot_of(from.0, from.1));
        self.move_to(self.dot_of(to.0, to.1));
        self.release();
    }

    fn widget(&self, index: usize) -> (Widget, Area) {
        let control_panel = self.session.control_panel().unwrap();
        control_panel
            .rows()
            .find(|row| row.index == index)
            .map(|row| (row.widget, row.field))
            .unwrap()
    }

    fn on_slider(&self, index: usize, share: f64) -> Dot {
        let (Widget::Slider { track, .. }, _) = self.widget(index) else { panic!("no slider") };
        along(track, share)
    }

    fn on_timeline(&self, share: f64) -> Dot {
        along(TimelineBar::new(&self.session.layout()).track, share)
    }

    /// Returns the values of the picture that is shown.
    fn flags(&self) -> String {
        let script = self.session.driver.shown().unwrap().script.clone();
        crate::debug::controls::Controls::new(script).flags().replace("--set ", "").replace('"', "")
    }
}

fn along(track: Track, share: f64) -> Dot {
    (track.x_at(share), middle(track.area).1)
}

fn middle(area: Area) -> Dot {
    ((area.left + area.right) / 2, (area.top + area.bottom) / 2)
}

const LINE: &str = "canvas 20, 9\nparam b = (8, 0)\nline (0, 0) to b";

#[test]
fn a_handle_follows_the_pointer_under_any_origin_zoom_and_pan() {
    for origin in ["topleft", "bottomleft", "center"] {
        for keys in ["0", "+", "--"] {
            let mut harness =
                Harness::new(&format!("canvas 30, 30 origin {origin}; param a = (9, 9); point a"));
            harness.type_in(keys);
            harness.drag((6.0, 6.0), (4.0, 7.0));
            assert_eq!(harness.flags(), "");
            let viewport = harness.session.viewport().unwrap();
            harness.drag((9.0, 9.0), (12.3, 6.8));
            assert_eq!(harness.flags(), "a=(12, 7)", "{origin} {keys}");
            let [(column, row)] = harness.painted_pixels()[..] else {
                panic!("one pixel is painted")
            };
            let (x, y) = harness.dot_of(12.3, 6.8);
            assert!(viewport.cell(column.into(), row.into()).contains(x, y));
        }
    }
}

#[test]
fn a_dragged_handle_stays_visible_and_the_canvas_does_not_move() {
    let mut harness =
        Harness::new("canvas 9, 30; param a = (1, 1); point a; if a.x > 1 { print a }");
    let viewport = harness.session.viewport();
    let area = harness.session.layout().canvas_area;
    harness.hold(harness.dot_of(1.0, 1.0));
    harness.move_to((9000, 300));
    assert_eq!(harness.session.viewport(), viewport);
    let at = harness.session.active_handle().unwrap().at;
    assert!(at.x > 9.0 && harness.dot_of(at.x - 0.5, at.y).0 < area.right);
    harness.release();
    assert!(!harness.session.layout().messages.is_empty());

    for width in 9..16 {
        let mut harness = Harness::new(&format!("canvas {width}, 5; param a = (1, 1)"));
        harness.drag((1.0, 1.0), (99.0, -99.0));
        let at = harness.session.driver.controls().unwrap().handles().next().unwrap().at;
        let (x, y) = harness.dot_of(at.x, at.y);
        assert!(at.y < 0.0 && harness.session.layout().canvas_area.contains(x, y), "{width}");
    }
}

#[test]
fn a_label_does_not_hide_the_candidate_that_lost() {
    let harness = Harness::new("canvas 20, 9; param b = (9, 5); line (0, 4) to b");
    assert!(harness.panel().contains("not (9, 6)"), "{}", harness.panel());
    let flipped =
        Harness::new("canvas 20, 9 origin bottomleft; param b = (9, 5); line (0, 4) to b");
    for harness in [harness, flipped] {
        let (x, y) = harness.dot_of(9.0, 6.0);
        assert_eq!(harness.screen().get(x as u32, y as u32), Some(Color::rgb(255, 130, 20)));
    }
}

#[test]
fn steps_play_on_under_new_values() {
    let mut harness = Harness::new(LINE);
    harness.type_in(" ");
    harness.advance_clock(200);
    harness.drag((8.0, 0.0), (12.0, 0.0));
    assert!(harness.session.is_playing() && harness.painted_pixels().len() < 5);
    (0..50).for_each(|_| harness.advance_clock(200));
    assert_eq!((harness.painted_pixels().len(), harness.session.is_playing()), (13, false));
}

#[test]
fn a_single_shape_opens_with_its_table_which_follows_the_handle() {
    let mut harness = Harness::new(LINE);
    assert!(harness.panel().contains("step 9 of 9"), "{}", harness.panel());
    harness.drag((8.0, 0.0), (12.0, 5.0));
    assert!(harness.panel().contains("step 13 of 13") && harness.panel().contains("chose (12, 5)"));
    harness.type_in("t");
    harness.drag((12.0, 5.0), (3.0, 0.0));
    assert_eq!((harness.session.moment().is_none(), harness.painted_pixels().len()), (true, 4));
    assert!(Harness::new(&format!("{LINE}; point b")).session.moment().is_none());
    assert_eq!(*harness.first_runs.lock().unwrap(), [0]);
}

#[test]
fn stepping_and_saving_wait_for_earlier_changes_of_value() {
    let mut harness = Harness::new(LINE);
    harness.hold(harness.dot_of(8.0, 0.0));
    harness.session.move_pointer(Some(harness.dot_of(3.0, 0.0)), false, harness.now);
    harness.press(&[Action::step(Move::PreviousStep)]);
    assert!(harness.panel().contains("step 3 of 4"), "{}", harness.panel());
    harness.session.move_pointer(Some(harness.dot_of(0.0, 1.0)), false, harness.now);
    harness.type_in("s");
    assert_eq!(harness.status(), "Saved [(0, 0), (0, 1)]");
}

#[test]
fn a_double_click_adds_a_point_a_right_click_removes_one_and_a_click_still_steps() {
    let mut harness =
        Harness::new("canvas 20, 9; param ps = [(0, 0), (9, 0)]; polyline ps; point (0, 8)");
    let dot = harness.dot_of(4.0, 0.0);
    harness.click(dot);
    harness.advance_clock(100);
    harness.hold(dot);
    harness.move_to(harness.dot_of(4.0, 3.0));
    harness.release();
    harness.advance_clock(1000);
    assert_eq!(harness.flags(), "ps=[(0, 0), (4, 3), (9, 0)]");
    assert!(harness.session.moment().is_none());
    harness.move_to(harness.dot_of(0.0, 0.0));
    harness.session.right_click();
    harness.click(harness.dot_of(0.0, 8.0));
    harness.advance_clock(1000);
    assert_eq!(
        (&*harness.flags(), harness.session.moment().is_some()),
        ("ps=[(4, 3), (9, 0)]", true)
    );
}

#[test]
fn sliders_switches_and_choices_set_values_which_are_printed_and_reset() {
    let mut harness = Harness::new(
        r#"param n = 3 from 0 to 6; param on = false; param m = "dda" in ["dda", "wu"]
           param k = 1 in [1, 1e11, 2e11, 3e11, 4e11]"#,
    );
    harness.hold(harness.on_slider(0, 0.1));
    assert_eq!(harness.flags(), "n=1");
    harness.move_to((9000, 0));
    harness.release();
    harness.move_to(harness.on_slider(0, 0.1));
    harness.session.turn_wheel(false, harness.now);
    harness.click(middle(harness.widget(1).1));
    let (Widget::Buttons(buttons), _) = harness.widget(2) else { panic!("two choices fit") };
    harness.click(middle(buttons[1]));
    let (Widget::Arrows { previous, .. }, _) = harness.widget(3) else { panic!("these do not") };
    harness.click(middle(previous));
    harness.type_in("prp");
    let printed = Vec::from_iter(harness.printed_lines.try_iter());
    assert_eq!(printed, ["--set n=5 --set on=true --set m=wu --set k=400000000000"]);
    assert_eq!(harness.flags(), "");
}

#[test]
fn values_survive_saves_and_can_be_changed_while_the_script_has_an_error() {
    let mut harness = Harness::new(LINE);
    harness.drag((8.0, 0.0), (5.0, 0.0));
    harness.save("cirlce");
    harness.drag((5.0, 0.0), (2.0, 0.0));
    assert_eq!(
        (harness.painted_pixels().len(), harness.session.driver.blocking_error().is_some()),
        (3, true)
    );
    harness.save(&LINE.replace("(0, 0)", "(1, 0)"));
    assert_eq!(harness.painted_pixels(), [(1, 0), (2, 0)]);
    harness.save(&LINE.replace("(8, 0)", "(6, 0)"));
    assert_eq!(harness.painted_pixels().len(), 7);
    harness.save("point (1, 1)");
    assert!(harness.session.layout().controls.is_empty());
}

#[test]
fn a_slider_still_works_after_a_value_that_fails_or_loops_forever() {
    let script = "param n = 1 from 0 to 9; canvas 20, n; while n == 9 { }; point (n, 0)";
    let mut harness = Harness::new(script);
    harness.hold(harness.on_slider(0, 0.0));
    assert!(harness.has_failed() || harness.session.driver.blocking_error().is_some());
    harness.move_without_waiting(harness.on_slider(0, 1.0));
    harness.move_without_waiting(harness.on_slider(0, 4.0 / 9.0));
    harness.advance_clock(300);
    assert_eq!(
        (harness.painted_pixels(), harness.session.moment().is_none()),
        (vec![(4, 0)], true)
    );
}

#[test]
fn every_one_of_many_parameters_can_be_reached_at_any_size() {
    let many = (0..40).map(|index| format!("param {}{index} = 1\n", "long_".repeat(index + 1)));
    let rest =
        "param ps = [(1, 1), (1e300, 0)]; param a = (2, 2); param s = \"\\n\"; param b = true";
    let mut harness = Harness::new(&(many.collect::<String>() + rest));
    for size in [(1200, 700), (400, 300)] {
        harness.session.resize(size);
        harness.move_to(harness.on_slider(0, 0.5));
        (0..99).for_each(|_| harness.session.turn_wheel(false, harness.now));
        harness.click(middle(harness.widget(43).1));
        assert_eq!(harness.flags(), "b=false");
        let bar = harness.session.control_panel().unwrap().scroll_bar;
        harness.click((bar.left, bar.top));
        harness.type_in("r");
    }
    for size in [(1, 1), (2, 300), (300, 2), (90, 70), (320, 240), (900, 400)] {
        harness.session.resize(size);
        harness.type_in("t");
        assert!(harness.screen().pixels().iter().all(|dot| dot.is_opaque()), "{size:?}");
    }
}

#[test]
fn the_timeline_goes_through_steps_and_its_button_plays_them() {
    let mut harness = Harness::new("canvas 20, 2; line (0, 0) to (9, 0); line (0, 1) to (19, 1)");
    harness.hold(harness.on_timeline(0.75));
    for (share, pixels) in [(0.75, 20), (0.0, 0), (1.0, 30), (0.2, 4)] {
        harness.move_to(harness.on_timeline(share));
        assert_eq!(
            (harness.painted_pixels().len(), harness.session.moment().unwrap().share()),
            (pixels, share)
        );
    }
    harness.release();
    harness.click(middle(TimelineBar::new(&harness.session.layout()).button));
    (0..50).for_each(|_| harness.advance_clock(200));
    assert_eq!(harness.painted_pixels().len(), 30);
}

#[test]
fn an_animation_with_keep_goes_backwards_and_reruns_with_new_values() {
    let animation = "canvas 99, 1; animate 11 fps 10; param v = 1 from 1 to 4; keep x = 0; point (x, 0); x += v";
    let mut harness = Harness::new(animation);
    harness.hold(harness.on_timeline(0.9));
    for (share, x) in [(0.9, 9), (0.2, 2), (0.5, 5)] {
        harness.move_to(harness.on_timeline(share));
        harness.advance_clock(500);
        assert_eq!(harness.painted_pixels(), [(x, 0)]);
    }
    harness.release();
    harness.click(harness.on_slider(0, 1.0));
    assert_eq!(harness.painted_pixels(), [(20, 0)]);
    harness.click(middle(TimelineBar::new(&harness.session.layout()).button));
    harness.hold(harness.on_slider(0, 1.0));
    // However fast the values change, it plays on at its own rate.
    for share in [0.0, 1.0].repeat(10) {
        harness.now += Duration::from_millis(10);
        harness.move_to(harness.on_slider(0, share));
    }
    assert_eq!(harness.painted_pixels(), [(32, 0)]);
}

/// Frame 0 fails if `v` is 0, and frame 5 if it is 4.
const FAILS_FOR_SOME_VALUES: &str = "canvas 99, 1; animate 11 fps 10; param v = 1 from 0 to 4
    keep x = 0; point (x, 0); assert x < 20 and v > 0; x += v";

#[test]
fn a_value_that_fails_in_an_earlier_frame_stops_there_until_it_is_changed() {
    let mut harness = Harness::new(FAILS_FOR_SOME_VALUES);
    harness.click(harness.on_timeline(0.9));
    for (v, frame, has_failed) in [(4, 5, true), (0, 0, true), (2, 9, false), (4, 5, true)] {
        harness.click(harness.on_slider(0, f64::from(v) / 4.0));
        assert_eq!((harness.frame(), harness.painted_pixels()), (frame, vec![(frame * v, 0)]));
        assert_eq!(
            harness.session.moment().map(|it| it.state.phase),
            has_failed.then_some(Phase::Failed)
        );
    }
    harness.type_in(",");
    harness.click(harness.on_slider(0, 0.25));
    assert_eq!(harness.painted_pixels(), [(4, 0)]);
}

#[test]
fn the_timeline_stops_at_a_failed_frame_and_can_be_dragged_back_from_it() {
    let mut harness = Harness::new(&FAILS_FOR_SOME_VALUES.replace("v = 1", "v = 4"));
    harness.hold(harness.on_timeline(0.9));
    for share in [1.0, 0.5, 0.51] {
        harness.move_to(harness.on_timeline(share));
        assert_eq!((harness.frame(), harness.painted_pixels()), (5, vec![(20, 0)]));
        assert!(harness.panel().contains("has failed"));
    }
    harness.move_without_waiting(harness.on_timeline(0.8));
    harness.move_to(harness.on_timeline(0.2));
    assert_eq!(
        (harness.painted_pixels(), harness.session.moment().is_none()),
        (vec![(8, 0)], true)
    );
}
