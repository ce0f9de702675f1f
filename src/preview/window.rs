//! The native window and its event loop. Only this file, `keys`, `x11` and `win32` use minifb.

use std::cell::RefCell;
use std::env::consts::OS;
use std::mem;
use std::rc::Rc;
use std::time::{Duration, Instant};

use minifb::{MouseButton, MouseMode, ScaleMode, WindowOptions};

use super::action::Action;
use super::buttons::{self, Button, ButtonEvent};
use super::keys::Keys;
use super::session::Redraw;
#[cfg(windows)]
use super::win32 as native;
#[cfg(target_os = "linux")]
use super::x11 as native;
use super::{Session, draw};
use crate::base::color::Color;
use crate::base::picture::Picture;

const INITIAL_SIZE: (usize, usize) = (1200, 700);
/// How often input is polled, since minifb cannot wait for it.
const POLL_INTERVAL: Duration = Duration::from_millis(12);
/// How often input is polled while a control is dragged.
const DRAG_POLL_INTERVAL: Duration = Duration::from_millis(3);
/// How often the window is repainted without a change, since minifb does not report when a hidden
/// part is exposed.
const REPAINT_INTERVAL: Duration = Duration::from_millis(500);
/// How long a closed window waits for a frame to take the last of the input.
const LAST_INPUT_TIME: Duration = Duration::from_secs(1);
/// A window with more dots than this is repainted proportionally less often.
const DOTS_PER_REPAINT: usize = 1_000_000;

pub(crate) struct Window {
    window: minifb::Window,
    actions: Rc<RefCell<Vec<Action>>>,
    screen: Picture,
    framebuffer: Vec<u32>,
    /// The fraction of a notch that the wheel has turned.
    wheel: f32,
    was_middle_down: bool,
    was_active: bool,
    /// Whether the left and right buttons were last seen down, on systems that queue no button
    /// events.
    polled_buttons: Option<[bool; 2]>,
}

impl Window {
    /// Opens the window, or says why it cannot. Call this on the main thread, as macOS demands.
    pub fn open(title: &str) -> Result<Self, String> {
        #[cfg(windows)]
        native::enable_dpi_awareness();
        let options =
            WindowOptions { resize: true, scale_mode: ScaleMode::UpperLeft, ..Default::default() };
        let mut window = minifb::Window::new(title, INITIAL_SIZE.0, INITIAL_SIZE.1, options)
            .map_err(|error| match error {
                minifb::Error::WindowCreate(reason) => reason,
                other => other.to_string(),
            })?;
        // `Session::sleep` sets the pace, since a finished job can cut it short.
        window.set_target_fps(0);
        #[cfg(windows)]
        native::fit_to_screen(&mut window);
        #[cfg(any(target_os = "linux", windows))]
        let is_listening = native::listen(&window);
        #[cfg(not(any(target_os = "linux", windows)))]
        let is_listening = false;
        let polled_buttons = (!is_listening).then_some([false; 2]);
        let keys = Keys::default();
        let actions = Rc::clone(&keys.actions);
        window.set_input_callback(Box::new(keys));
        let screen = Picture::from_pixels(0, 0, Vec::new());
        Ok(Self {
            window,
            actions,
            screen,
            framebuffer: Vec::new(),
            wheel: 0.0,
            was_middle_down: false,
            was_active: false,
            polled_buttons,
        })
    }

    /// Shows a session until the user closes the window.
    pub fn show(mut self, mut session: Session) -> Result<(), String> {
        let mut shown_at = Instant::now();
        while self.window.is_open() && !session.is_closed {
            self.window.update();
            self.read_input(&mut session);
            let redraw = session.update(Instant::now()).max(session.wait_for_drag(POLL_INTERVAL));
            if let Some(redraw) = redraw {
                self.draw(&mut session, redraw)?;
            }
            let repaint_interval =
                REPAINT_INTERVAL * (self.framebuffer.len() / DOTS_PER_REPAINT).max(1) as u32;
            if redraw.is_some() || shown_at.elapsed() >= repaint_interval {
                let (width, height) = (self.screen.width() as usize, self.screen.height() as usize);
                let result = self.window.update_with_buffer(&self.framebuffer, width, height);
                result.map_err(|error| error.to_string())?;
                shown_at = Instant::now();
                // That took in events too, and the next update would forget the wheel's.
                self.read_input(&mut session);
            }
            session.sleep(if session.is_dragging_control() {
                DRAG_POLL_INTERVAL
            } else {
                POLL_INTERVAL
            });
        }
        drop(self);
        let deadline = Instant::now() + LAST_INPUT_TIME;
        while session.is_saving()
            || (session.driver.has_queued_input() && Instant::now() < deadline)
        {
            session.sleep(POLL_INTERVAL);
            session.update(Instant::now());
        }
        Ok(())
    }

    fn draw(&mut self, session: &mut Session, redraw: Redraw) -> Result<(), String> {
        let (width, height) = session.size;
        if (self.screen.width(), self.screen.height()) != session.size {
            let screen = Picture::filled(width, height, Color::BLACK);
            self.screen = screen.ok_or("there is not enough memory")?;
        }
        match redraw {
            Redraw::StatusBar => draw::status_bar(&mut self.screen, &session.layout(), session),
            Redraw::Everything => {
                session.wait_for_overlay(POLL_INTERVAL);
                draw::window(&mut self.screen, session);
            }
        }
        self.framebuffer.clear();
        self.framebuffer
            .extend(self.screen.pixels().iter().map(|c| u32::from_be_bytes(c.channels()) >> 8));
        Ok(())
    }

    fn read_input(&mut self, session: &mut Session) {
        let now = Instant::now();
        let (width, height) = self.window.get_size();
        session.resize((width.max(1) as u32, height.max(1) as u32));
        let pointer = self.window.get_mouse_pos(MouseMode::Pass).map(|(x, y)| (x as i64, y as i64));
        let kinds = [(Button::Left, MouseButton::Left), (Button::Right, MouseButton::Right)];
        for (was_down, (button, minifb_button)) in
            self.polled_buttons.iter_mut().flatten().zip(kinds)
        {
            let is_down = self.window.get_mouse_down(minifb_button);
            if mem::replace(was_down, is_down) != is_down {
                buttons::report(ButtonEvent { button, is_down, dot: pointer });
            }
        }
        let events = buttons::take();
        let is_middle_down = self.window.get_mouse_down(MouseButton::Middle);
        // The pointer was asked for before the events were read, and so may be older than they are.
        if events.is_empty() {
            session.move_pointer(pointer, is_middle_down && self.was_middle_down, now);
        }
        self.was_middle_down = is_middle_down;
        for ButtonEvent { button, is_down, dot } in events {
            if dot.is_some() {
                session.move_pointer(dot, false, now);
            }
            match button {
                Button::Left => session.set_left_button(is_down, now),
                Button::Right if is_down => session.right_click(),
                Button::Right => {}
            }
        }

        self.wheel += self.window.get_scroll_wheel().map_or(0.0, |(_, up)| notches(up, OS));
        (0..self.wheel.abs() as usize).for_each(|_| session.turn_wheel(self.wheel > 0.0, now));
        self.wheel = self.wheel.fract();
        self.actions.take().into_iter().for_each(|action| session.press_key(action, now));
        // A window without the focus hears of no release. Any change counts, since minifb's answer
        // may be the wrong way round on macOS.
        let is_active = self.window.is_active();
        if mem::replace(&mut self.was_active, is_active) != is_active {
            session.release_keys();
        }
    }
}

/// Converts minifb's report of the wheel on a system into notches.
fn notches(turn: f32, system: &str) -> f32 {
    match system {
        "windows" => turn / 12.0,
        // A slow notch is 0.1, and a quick one or a swipe is up to a hundred times that.
        "macos" => (turn / 0.1).clamp(-1.0, 1.0),
        _ => turn / 2.0,
    }
}

#[cfg(test)]
mod tests {
    use super::notches;

    #[test]
    fn one_notch_of_the_wheel_counts_as_one_on_every_system() {
        for (turn, system) in
            [(2.0, "linux"), (12.0, "windows"), (0.100_006, "macos"), (7.5, "macos")]
        {
            assert_eq!([notches(turn, system), notches(-turn, system)], [1.0, -1.0], "{system}");
        }
    }
}
