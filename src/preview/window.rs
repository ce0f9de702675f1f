//! The real window. Only this file and `taps` know minifb.

use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use minifb::{InputCallback, Key, MouseButton, MouseMode, ScaleMode, WindowOptions};

use super::action::Action;
use super::session::Stale;
use super::{Session, draw};
use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::inspect::Move;

const OPENING_SIZE: (usize, usize) = (1200, 700);
/// minifb cannot wait for input, so it is asked this often.
const TICK: Duration = Duration::from_millis(12);
/// It does not say when a hidden part of the window comes to light, so that is mended this often.
const REPAIR: Duration = Duration::from_millis(500);
/// The dots that one `REPAIR` pays for: a larger window is mended less often.
const REPAIR_DOTS: usize = 1_000_000;
/// What it reports for one notch of the wheel.
const NOTCH: f32 = if cfg!(windows) { 12.0 } else { 2.0 };

pub(crate) struct Window {
    window: minifb::Window,
    actions: Receiver<Action>,
    screen: Picture,
    words: Vec<u32>,
    /// The part of a notch that the wheel has turned.
    wheel: f32,
    is_button_down: bool,
}

impl Window {
    /// Call this on the main thread, as macOS demands. The error says why there is no window.
    pub fn open(title: &str) -> Result<Self, String> {
        let options =
            WindowOptions { resize: true, scale_mode: ScaleMode::UpperLeft, ..Default::default() };
        let mut window = minifb::Window::new(title, OPENING_SIZE.0, OPENING_SIZE.1, options)
            .map_err(|error| match error {
                minifb::Error::WindowCreate(reason) => reason,
                other => other.to_string(),
            })?;
        // `Session::sleep` sets the pace, since news can cut it short.
        window.set_target_fps(0);
        #[cfg(target_os = "linux")]
        super::taps::listen(&window);
        let (keys, actions) = mpsc::channel();
        window.set_input_callback(Box::new(Keys(keys)));
        let screen = Picture::from_pixels(0, 0, Vec::new());
        Ok(Self { window, actions, screen, words: Vec::new(), wheel: 0.0, is_button_down: false })
    }

    /// Shows a session until the user closes the window.
    pub fn show(mut self, mut session: Session) -> Result<(), String> {
        let mut shown_at = Instant::now();
        while self.window.is_open() && !session.is_closed {
            self.window.update();
            self.read_input(&mut session);
            let stale = session.update(Instant::now());
            if let Some(stale) = stale {
                self.draw(&mut session, stale)?;
            }
            let repair = REPAIR * (self.words.len() / REPAIR_DOTS).max(1) as u32;
            if stale.is_some() || shown_at.elapsed() >= repair {
                let (width, height) = (self.screen.width() as usize, self.screen.height() as usize);
                let shown = self.window.update_with_buffer(&self.words, width, height);
                shown.map_err(|error| error.to_string())?;
                shown_at = Instant::now();
                // That took in events too, and the next update would forget the wheel's.
                self.read_input(&mut session);
            }
            session.sleep(TICK);
        }
        drop(self);
        while session.is_saving() {
            session.sleep(TICK);
            session.update(Instant::now());
        }
        Ok(())
    }

    fn draw(&mut self, session: &mut Session, stale: Stale) -> Result<(), String> {
        let (width, height) = session.size;
        if (self.screen.width(), self.screen.height()) != session.size {
            let screen = Picture::filled(width, height, Color::BLACK);
            self.screen = screen.ok_or("there is not enough memory")?;
        }
        match stale {
            Stale::StatusBar => draw::status_bar(&mut self.screen, &session.layout(), session),
            Stale::Everything => {
                session.wait_for_overlay(TICK);
                draw::everything(&mut self.screen, session);
            }
        }
        self.words.clear();
        self.words
            .extend(self.screen.pixels().iter().map(|c| u32::from_be_bytes(c.channels()) >> 8));
        Ok(())
    }

    fn read_input(&mut self, session: &mut Session) {
        let (now, (width, height)) = (Instant::now(), self.window.get_size());
        session.resize((width.max(1) as u32, height.max(1) as u32));
        let pointer = self.window.get_mouse_pos(MouseMode::Pass);
        session.point(pointer.map(|(x, y)| (x as i64, y as i64)), self.is_button_down);
        let buttons = [MouseButton::Left, MouseButton::Middle];
        #[cfg(target_os = "linux")]
        if super::taps::take_release() && !self.is_button_down {
            session.hold_button(true, now);
        }
        session.hold_button(self.window.get_mouse_down(MouseButton::Left), now);
        self.is_button_down = buttons.into_iter().any(|button| self.window.get_mouse_down(button));

        self.wheel += self.window.get_scroll_wheel().map_or(0.0, |(_, up)| up) / NOTCH;
        let zoom = if self.wheel > 0.0 { Action::ZoomIn } else { Action::ZoomOut };
        let notches = std::iter::repeat_n(zoom, self.wheel.abs() as usize);
        self.wheel = self.wheel.fract();
        notches.chain(self.actions.try_iter()).for_each(|action| session.perform(action, now));
    }
}

/// Hears every press, also one between two updates, and the repeats of a key that is held.
struct Keys(Sender<Action>);

impl InputCallback for Keys {
    fn add_char(&mut self, code: u32) {
        if let Some(action) = char::from_u32(code).and_then(Action::typed) {
            let _ = self.0.send(action);
        }
    }

    fn set_key_state(&mut self, key: Key, is_down: bool) {
        let action = match key {
            _ if !is_down => return,
            Key::Home => Action::Step(Move::Start),
            Key::End => Action::WholePicture,
            Key::Right => Action::Step(Move::NextStep),
            Key::Left => Action::Step(Move::PreviousStep),
            Key::Down => Action::Step(Move::NextShape),
            Key::Up => Action::Step(Move::PreviousShape),
            Key::F10 => Action::Step(Move::NextLineOverCalls),
            Key::F11 => Action::Step(Move::NextLine),
            Key::F1 => Action::ToggleHelp,
            Key::Escape => Action::Close,
            _ => return,
        };
        let _ = self.0.send(action);
    }
}
