//! Handles, the panel of parameters and the timeline.

use super::*;
use crate::base::geometry::Point;
use crate::diagram::Area;
use crate::preview::widgets::{Track, Transport, Widget};

type Dot = (i64, i64);

impl Bench {
    fn dot_of(&self, x: f64, y: f64) -> Dot {
        let Point { x, y } = self.session.viewport().unwrap().place(Point::new(x, y));
        (x as i64, y as i64)
    }

    /// Does not wait for what that starts.
    fn hurry_to(&mut self, at: Dot) {
        self.session.point(Some(at), false, self.now);
        self.session.update(self.now);
    }

    fn move_to(&mut self, at: Dot) {
        self.hurry_to(at);
        self.settle();
    }

    fn hold(&mut self, at: Dot) {
        self.move_to(at);
        self.session.hold_button(true, self.now);
        self.settle();
    }

    fn release(&mut self) {
        self.session.hold_button(false, self.now);
        self.settle();
    }

    fn click(&mut self, at: Dot) {
        self.hold(at);
        self.release();
    }

    fn drag(&mut self, from: (f64, f64), to: (f64, f64)) {
        self.hold(self.dot_of(from.0, from.1));
        self.move_to(self.dot_of(to.0, to.1));
        self.release();
    }

    fn widget(&self, index: usize) -> (Widget, Area) {
        let form = self.session.form().unwrap();
        form.rows().find(|row| row.index == index).map(|row| (row.widget, row.field)).unwrap()
    }

    fn on_slider(&self, index: usize, share: f64) -> Dot {
        let (Widget::Slider { track, .. }, _) = self.widget(index) else { panic!("no slider") };
        along(track, share)
    }

    fn on_timeline(&self, share: f64) -> Dot {
        along(Transport::new(&self.session.layout()).track, share)
    }

    /// Those of the picture that shows.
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
            let mut bench =
                Bench::new(&format!("canvas 30, 30 origin {origin}; param a = (9, 9); point a"));
            bench.type_in(keys);
            bench.drag((6.0, 6.0), (4.0, 7.0));
            assert_eq!(bench.flags(), "");
            let viewport = bench.session.viewport().unwrap();
            bench.drag((9.0, 9.0), (12.3, 6.8));
            assert_eq!(bench.flags(), "a=(12, 7)", "{origin} {keys}");
            let [(column, row)] = bench.painted_pixels()[..] else {
                panic!("one pixel is painted")
            };
            let (x, y) = bench.dot_of(12.3, 6.8);
            assert!(viewport.cell(column.into(), row.into()).contains(x, y));
        }
    }
}

#[test]
fn a_handle_stays_within_reach_and_the_canvas_still_while_it_is_held() {
    let mut bench = Bench::new("canvas 9, 30; param a = (1, 1); point a; if a.x > 1 { print a }");
    let (viewport, area) = (bench.session.viewport(), bench.session.layout().canvas_area);
    bench.hold(bench.dot_of(1.0, 1.0));
    bench.move_to((9000, 300));
    assert_eq!(bench.session.viewport(), viewport);
    let at = bench.session.active_handle().unwrap().at;
    assert!(at.x > 9.0 && bench.dot_of(at.x - 0.5, at.y).0 < area.right);
    bench.release();
    assert!(!bench.session.layout().messages.is_empty());

    for width in 9..16 {
        let mut bench = Bench::new(&format!("canvas {width}, 5; param a = (1, 1)"));
        bench.drag((1.0, 1.0), (99.0, -99.0));
        let at = bench.session.driver.controls().unwrap().handles().next().unwrap().at;
        let (x, y) = bench.dot_of(at.x, at.y);
        assert!(at.y < 0.0 && bench.session.layout().canvas_area.contains(x, y), "{width}");
    }
}

#[test]
fn a_label_does_not_hide_the_candidate_that_lost() {
    let bench = Bench::new("canvas 20, 9; param b = (9, 5); line (0, 4) to b");
    assert!(bench.panel().contains("not (9, 6)"), "{}", bench.panel());
    let flipped = Bench::new("canvas 20, 9 origin bottomleft; param b = (9, 5); line (0, 4) to b");
    for bench in [bench, flipped] {
        let (x, y) = bench.dot_of(9.0, 6.0);
        assert_eq!(bench.screen().get(x as u32, y as u32), Some(Color::rgb(255, 130, 20)));
    }
}

#[test]
fn steps_play_on_under_new_values() {
    let mut bench = Bench::new(LINE);
    bench.type_in(" ");
    bench.pass(200);
    bench.drag((8.0, 0.0), (12.0, 0.0));
    assert!(bench.session.is_playing() && bench.painted_pixels().len() < 5);
    (0..50).for_each(|_| bench.pass(200));
    assert_eq!((bench.painted_pixels().len(), bench.session.is_playing()), (13, false));
}

#[test]
fn a_single_shape_opens_with_its_table_which_follows_the_handle() {
    let mut bench = Bench::new(LINE);
    assert!(bench.panel().contains("step 9 of 9"), "{}", bench.panel());
    bench.drag((8.0, 0.0), (12.0, 5.0));
    assert!(bench.panel().contains("step 13 of 13") && bench.panel().contains("chose (12, 5)"));
    bench.type_in("t");
    bench.drag((12.0, 5.0), (3.0, 0.0));
    assert_eq!((bench.session.moment().is_none(), bench.painted_pixels().len()), (true, 4));
    assert!(Bench::new(&format!("{LINE}; point b")).session.moment().is_none());
    assert_eq!(*bench.first_runs.lock().unwrap(), [0]);
}

#[test]
fn a_step_is_kept_through_values_that_lack_it_or_fail() {
    let mut bench = Bench::new(&format!("{LINE}\nassert b.y == 0"));
    bench.press(&[HOME, RIGHT, RIGHT, RIGHT, RIGHT, RIGHT]);
    bench.hold(bench.dot_of(8.0, 0.0));
    for ((x, y), shown) in
        [((2.0, 0.0), "3 of 3"), ((2.0, 2.0), "has failed"), ((15.0, 0.0), "5 of 16")]
    {
        bench.move_to(bench.dot_of(x, y));
        assert!(bench.panel().contains(shown), "{}", bench.panel());
    }
}

#[test]
fn a_step_or_a_save_waits_for_the_values_before_it() {
    let mut bench = Bench::new(LINE);
    bench.hold(bench.dot_of(8.0, 0.0));
    bench.session.point(Some(bench.dot_of(3.0, 0.0)), false, bench.now);
    bench.press(&[Action::step(Move::PreviousStep)]);
    assert!(bench.panel().contains("step 3 of 4"), "{}", bench.panel());
    bench.session.point(Some(bench.dot_of(0.0, 1.0)), false, bench.now);
    bench.type_in("s");
    assert_eq!(bench.status(), "Saved [(0, 0), (0, 1)]");
}

#[test]
fn a_double_click_adds_a_point_a_right_click_removes_one_and_a_click_still_steps() {
    let mut bench =
        Bench::new("canvas 20, 9; param ps = [(0, 0), (9, 0)]; polyline ps; point (0, 8)");
    let at = bench.dot_of(4.0, 0.0);
    bench.click(at);
    bench.pass(100);
    bench.hold(at);
    bench.move_to(bench.dot_of(4.0, 3.0));
    bench.release();
    bench.pass(1000);
    assert_eq!(bench.flags(), "ps=[(0, 0), (4, 3), (9, 0)]");
    assert!(bench.session.moment().is_none());
    bench.move_to(bench.dot_of(0.0, 0.0));
    bench.session.right_click();
    bench.click(bench.dot_of(0.0, 8.0));
    bench.pass(1000);
    assert_eq!((&*bench.flags(), bench.session.moment().is_some()), ("ps=[(4, 3), (9, 0)]", true));
}

#[test]
fn sliders_switches_and_choices_set_values_which_are_printed_and_reset() {
    let mut bench = Bench::new(
        r#"param n = 3 from 0 to 6; param on = false; param m = "dda" in ["dda", "wu"]
           param k = 1 in [1, 1e11, 2e11, 3e11, 4e11]"#,
    );
    bench.hold(bench.on_slider(0, 0.1));
    assert_eq!(bench.flags(), "n=1");
    bench.move_to((9000, 0));
    bench.release();
    bench.move_to(bench.on_slider(0, 0.1));
    bench.session.turn_wheel(false, bench.now);
    bench.click(middle(bench.widget(1).1));
    let (Widget::Buttons(buttons), _) = bench.widget(2) else { panic!("two choices fit") };
    bench.click(middle(buttons[1]));
    let (Widget::Arrows { previous, .. }, _) = bench.widget(3) else { panic!("these do not") };
    bench.click(middle(previous));
    bench.type_in("prp");
    let printed = Vec::from_iter(bench.announced.try_iter());
    assert_eq!(printed, ["--set n=5 --set on=true --set m=wu --set k=400000000000"]);
    assert_eq!(bench.flags(), "");
}

#[test]
fn values_survive_saves_and_can_be_changed_under_a_mistake() {
    let mut bench = Bench::new(LINE);
    bench.drag((8.0, 0.0), (5.0, 0.0));
    bench.save("cirlce");
    bench.drag((5.0, 0.0), (2.0, 0.0));
    assert_eq!(
        (bench.painted_pixels().len(), bench.session.driver.blocking_error().is_some()),
        (3, true)
    );
    bench.save(&LINE.replace("(0, 0)", "(1, 0)"));
    assert_eq!(bench.painted_pixels(), [(1, 0), (2, 0)]);
    bench.save(&LINE.replace("(8, 0)", "(6, 0)"));
    assert_eq!(bench.painted_pixels().len(), 7);
    bench.save("point (1, 1)");
    assert!(bench.session.layout().controls.is_empty());
}

#[test]
fn a_slider_leads_back_from_a_value_that_fails_or_never_ends() {
    let script = "param n = 1 from 0 to 9; canvas 20, n; while n == 9 { }; point (n, 0)";
    let mut bench = Bench::new(script);
    bench.hold(bench.on_slider(0, 0.0));
    assert!(bench.has_failed() || bench.session.driver.blocking_error().is_some());
    bench.hurry_to(bench.on_slider(0, 1.0));
    bench.hurry_to(bench.on_slider(0, 4.0 / 9.0));
    bench.pass(300);
    assert_eq!((bench.painted_pixels(), bench.session.moment().is_none()), (vec![(4, 0)], true));
}

#[test]
fn every_one_of_many_parameters_can_be_reached_at_any_size() {
    let many = (0..40).map(|index| format!("param {}{index} = 1\n", "long_".repeat(index + 1)));
    let rest =
        "param ps = [(1, 1), (1e300, 0)]; param a = (2, 2); param s = \"\\n\"; param b = true";
    let mut bench = Bench::new(&(many.collect::<String>() + rest));
    for size in [(1200, 700), (400, 300)] {
        bench.session.resize(size);
        bench.move_to(bench.on_slider(0, 0.5));
        (0..99).for_each(|_| bench.session.turn_wheel(false, bench.now));
        bench.click(middle(bench.widget(43).1));
        assert_eq!(bench.flags(), "b=false");
        let bar = bench.session.form().unwrap().scroll_bar;
        bench.click((bar.left, bar.top));
        bench.type_in("r");
    }
    for size in [(1, 1), (2, 300), (300, 2), (90, 70), (320, 240), (900, 400)] {
        bench.session.resize(size);
        bench.type_in("t");
        assert!(bench.screen().pixels().iter().all(|dot| dot.is_opaque()), "{size:?}");
    }
}

#[test]
fn the_timeline_goes_through_steps_and_its_button_plays_them() {
    let mut bench = Bench::new("canvas 20, 2; line (0, 0) to (9, 0); line (0, 1) to (19, 1)");
    bench.hold(bench.on_timeline(0.75));
    for (share, pixels) in [(0.75, 20), (0.0, 0), (1.0, 30), (0.2, 4)] {
        bench.move_to(bench.on_timeline(share));
        assert_eq!(
            (bench.painted_pixels().len(), bench.session.moment().unwrap().share()),
            (pixels, share)
        );
    }
    bench.release();
    bench.click(middle(Transport::new(&bench.session.layout()).button));
    (0..50).for_each(|_| bench.pass(200));
    assert_eq!(bench.painted_pixels().len(), 30);
}

#[test]
fn an_animation_that_keeps_goes_backwards_and_takes_new_values_from_its_start() {
    let film = "canvas 99, 1; animate 11 fps 10; param v = 1 from 1 to 4; keep x = 0; point (x, 0); x += v";
    let mut bench = Bench::new(film);
    bench.hold(bench.on_timeline(0.9));
    for (share, x) in [(0.9, 9), (0.2, 2), (0.5, 5)] {
        bench.move_to(bench.on_timeline(share));
        bench.pass(500);
        assert_eq!(bench.painted_pixels(), [(x, 0)]);
    }
    bench.release();
    bench.click(bench.on_slider(0, 1.0));
    assert_eq!(bench.painted_pixels(), [(20, 0)]);
    bench.click(middle(Transport::new(&bench.session.layout()).button));
    bench.hold(bench.on_slider(0, 1.0));
    // However fast the values change, it plays on at its own rate.
    for share in [0.0, 1.0].repeat(10) {
        bench.now += Duration::from_millis(10);
        bench.move_to(bench.on_slider(0, share));
    }
    assert_eq!(bench.painted_pixels(), [(32, 0)]);
}

/// Frame 0 fails if `v` is 0, and frame 5 if it is 4.
const FRAGILE: &str = "canvas 99, 1; animate 11 fps 10; param v = 1 from 0 to 4
    keep x = 0; point (x, 0); assert x < 20 and v > 0; x += v";

#[test]
fn a_value_that_fails_in_an_earlier_frame_stops_there_and_the_next_comes_back() {
    let mut bench = Bench::new(FRAGILE);
    bench.click(bench.on_timeline(0.9));
    for (v, frame, has_failed) in [(4, 5, true), (0, 0, true), (2, 9, false), (4, 5, true)] {
        bench.click(bench.on_slider(0, f64::from(v) / 4.0));
        assert_eq!((bench.frame(), bench.painted_pixels()), (frame, vec![(frame * v, 0)]));
        assert_eq!(
            bench.session.moment().map(|it| it.state.phase),
            has_failed.then_some(Phase::Failed)
        );
    }
    bench.type_in(",");
    bench.click(bench.on_slider(0, 0.25));
    assert_eq!(bench.painted_pixels(), [(4, 0)]);
}

#[test]
fn the_timeline_stops_at_a_frame_that_fails_and_leaves_its_error_behind() {
    let mut bench = Bench::new(&FRAGILE.replace("v = 1", "v = 4"));
    bench.hold(bench.on_timeline(0.9));
    for share in [1.0, 0.5, 0.51] {
        bench.move_to(bench.on_timeline(share));
        assert_eq!((bench.frame(), bench.painted_pixels()), (5, vec![(20, 0)]));
        assert!(bench.panel().contains("has failed"));
    }
    bench.hurry_to(bench.on_timeline(0.8));
    bench.move_to(bench.on_timeline(0.2));
    assert_eq!((bench.painted_pixels(), bench.session.moment().is_none()), (vec![(8, 0)], true));
}
