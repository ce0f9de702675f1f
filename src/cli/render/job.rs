//! Renders one script for `scan render`, and writes its picture.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Options;
use crate::base::limits;
use crate::base::number::Number;
use crate::base::picture::{Animation, Picture};
use crate::cli::access::files_read;
use crate::cli::destination::Destination;
use crate::cli::input::Input;
use crate::cli::runner::Runner;
use crate::cli::{Failure, atomic, console, progress};
use crate::debug::replay::{Replay, ReplayError};
use crate::debug::timelapse::Timelapse;
use crate::diagram::{Area, Diagram};
use crate::export::{AnimationEncoder, Compression, Format, Settings, gif, shrink, zoom};
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, Report};
use crate::lang::script::Frame;
use crate::render::shape::CanvasSpec;

/// One script to render, and where and how to write its picture.
pub(super) struct Job<'a> {
    pub input: &'a Input,
    pub destination: Destination,
    pub format: Format,
    pub options: &'a Options,
    /// Whether Scan chose the file's name, as the user gave none or only a folder.
    pub has_default_name: bool,
    /// Whether to print the file's name, which the user could not otherwise know.
    pub prints_name: bool,
}

impl Job<'_> {
    /// Renders and writes the picture, over none of `inputs`. Returns the warnings and notes for
    /// standard error, and the result.
    pub fn run(&self, inputs: &HashSet<PathBuf>) -> (String, Result<(), Failure>) {
        let Options { overrides, timeout, .. } = self.options;
        let runner = self.input.read(&overrides.access).and_then(|source| {
            self.destination.refuse_overwriting(inputs)?;
            if let (Destination::File(path), true) = (&self.destination, self.has_default_name) {
                atomic::refuse_link_out(path)?;
            }
            Runner::new(source, overrides, *timeout, self.destination.print_stream())
        });
        let mut runner = match runner {
            Ok(runner) => runner,
            Err(failure) => return (String::new(), Err(failure)),
        };
        overrides.note_missing_input(&runner.script);
        let mut notes = Vec::new();
        let result = self.render(&mut runner, &mut notes);
        if let Destination::File(path) = &self.destination {
            let path = path.display();
            match result {
                Ok(()) if self.prints_name => {
                    notes.push(format!("wrote `{path}`; `-o` chooses another name"));
                }
                Err(Failure::ClosedPipe) => notes.push(format!(
                    "`{path}` was not written, because a pipe closed before the script ended"
                )),
                _ => {}
            }
        }
        let mut messages = runner.warnings_text();
        messages.extend(notes.iter().map(|note| console::note(note)));
        (messages, result)
    }

    fn render(&self, runner: &mut Runner, notes: &mut Vec<String>) -> Result<(), Failure> {
        let frame = self.options.frame.unwrap_or(0);
        runner.require_frame(frame)?;
        let rendered = runner.render(frame)?;
        self.destination.refuse_overwriting(&files_read(runner.source()))?;
        let area = match self.options.crop {
            Some(crop) => crop.area(runner, (frame, &rendered), self.options.timeout, notes)?,
            None => Area::of(&rendered.picture),
        };
        let Frame { spec, picture, .. } = rendered;
        let diagram = self.diagram(spec, area)?;
        let diagram = diagram.as_ref();

        let animation = runner.animation.filter(|_| self.options.frame.is_none());
        if let Some(animation) = animation.filter(|animation| animation.frames > 1) {
            if self.format.animates() && !self.options.steps {
                if self.format == Format::Gif && animation.fps > gif::MAX_FPS {
                    notes.push(format!(
                        "a GIF shows at most {} frames a second, so some are dropped; a PNG keeps \
                         them all",
                        gif::MAX_FPS
                    ));
                }
                return self.write_animation(runner, animation, picture, area, diagram);
            }
            let name = self.input.name();
            notes.push(format!("this is frame 0 of `{name}`; `--frame N` chooses another"));
        }

        let replay = runner.replay(frame);
        self.destination.write(|out| {
            let written = match diagram {
                _ if self.options.steps => self.write_steps(area, diagram, replay, out),
                Some(diagram) if self.format == Format::Svg => {
                    diagram.write_svg(&picture, &replay, out)
                }
                Some(_) => self
                    .output_picture(&picture, area, diagram, &replay)
                    .and_then(|page| self.write_still(&page, 1, spec, notes, out)),
                None => area
                    .cut_from(&picture)
                    .and_then(|cut| self.write_still(&cut, self.zoom(), spec, notes, out)),
            };
            written.map_err(|error| self.failure(error))
        })
    }

    /// Returns the failure for an error in writing. That may be a time limit, since writing runs
    /// the script again for `--grid` and `--steps`.
    fn failure(&self, error: io::Error) -> Failure {
        let cause = error.get_ref().and_then(|cause| cause.downcast_ref());
        let (Some(ReplayError::OutOfTime(report)), Some(limit)) =
            (cause, self.options.timeout.limit())
        else {
            return self.destination.failure(error);
        };
        let work =
            if self.options.steps { "filming the steps" } else { "drawing the ideal shapes" };
        let seconds = Number(limit.as_secs_f64());
        let error = Diagnostic::error(format!("{work} ran past the time limit of {seconds} s"))
            .with_kind(DiagnosticKind::TimeLimit)
            .with_hint("`--timeout SECONDS` changes the limit, and 0 lifts it");
        let running = report.diagnostics().last().and_then(Diagnostic::span);
        let error =
            running.into_iter().fold(error, |error, span| error.at(span, "this was running"));
        Report::new(report.script().clone(), vec![error]).into()
    }

    /// Returns the layout for `--grid`, if it was given. Fails if the output would be too large,
    /// with or without a grid.
    fn diagram(&self, spec: CanvasSpec, area: Area) -> Result<Option<Diagram>, Failure> {
        if self.options.grid {
            let failure = |size| Failure::new(size).with_hint("use a smaller `--zoom` or canvas");
            return Diagram::new(spec, area, self.options.zoom).map(Some).map_err(failure);
        }
        let max_zoom = limits::PICTURE_SIDE / area.width().max(area.height()) as u32;
        if self.zoom() <= max_zoom {
            return Ok(None);
        }
        let [width, height] =
            [area.width(), area.height()].map(|side| side * i64::from(self.zoom()));
        let name = self.input.name();
        let zoom = self.zoom();
        let message = format!(
            "`--zoom {zoom}` would make `{name}` {width} by {height} pixels, and the limit is \
             16,384 a side"
        );
        Err(Failure::new(message)
            .with_hint(format!("the most for this canvas is `--zoom {max_zoom}`")))
    }

    /// Returns a frame after `--crop`, `--grid` and `--zoom`.
    fn output_picture<'p>(
        &self,
        picture: &'p Picture,
        area: Area,
        diagram: Option<&Diagram>,
        replay: &Replay,
    ) -> io::Result<Cow<'p, Picture>> {
        match diagram {
            Some(diagram) => Ok(Cow::Owned(diagram.picture(picture, &diagram.overlay(replay)?)?)),
            None => zoom::enlarge(area.cut_from(picture)?, self.zoom()),
        }
    }

    /// Writes `first`, which is frame 0, and then renders and writes every later frame.
    fn write_animation(
        &self,
        runner: &mut Runner,
        animation: Animation,
        first: Picture,
        area: Area,
        diagram: Option<&Diagram>,
    ) -> Result<(), Failure> {
        let script = runner.script.clone();
        let failure = |error| self.failure(error);
        self.destination.write(|out| {
            let encoder = AnimationEncoder::new(self.format, animation, out).map_err(failure)?;
            let mut encoder = encoder.with_compression(self.compression());
            runner.play(first, |frame, picture| {
                let replay = Replay::new(&script, &self.options.timeout.options(frame));
                let output = self.output_picture(picture, area, diagram, &replay);
                output.and_then(|output| encoder.add(&output)).map_err(failure)
            })?;
            // A later frame may have read another file.
            self.destination.refuse_overwriting(&files_read(runner.source()))?;
            encoder.finish().map_err(failure)
        })
    }

    fn write_steps(
        &self,
        area: Area,
        diagram: Option<&Diagram>,
        replay: Replay,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let overlay = diagram.map(|diagram| diagram.overlay(&replay)).transpose()?;
        let timelapse = Timelapse::plan(replay)?;
        let mut encoder = AnimationEncoder::new(self.format, timelapse.animation(), out)?
            .with_compression(self.compression());
        progress::add_work(timelapse.animation().frames);
        timelapse.play(|picture| {
            progress::advance();
            match diagram.zip(overlay.as_ref()) {
                Some((diagram, overlay)) => encoder.add(&diagram.picture(picture, overlay)?),
                None => encoder.add(&*zoom::enlarge(area.cut_from(picture)?, self.zoom())?),
            }
        })?;
        encoder.finish()
    }

    fn write_still(
        &self,
        picture: &Picture,
        zoom: u32,
        spec: CanvasSpec,
        notes: &mut Vec<String>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let named_after = match &self.destination {
            Destination::File(path) => Some(path.as_path()),
            Destination::Stdout => self.input.path(),
        };
        let name = named_after
            .and_then(Path::file_stem)
            .map_or("picture".into(), |stem| stem.to_string_lossy());
        let settings = Settings {
            zoom,
            compression: self.compression(),
            background: spec.background,
            name: &name,
        };
        let is_fitted = self.format == Format::Term
            && self.destination == Destination::Stdout
            && self.options.zoom.is_none();
        let columns = is_fitted.then(console::terminal_width).flatten();
        match columns.map_or(1, |columns| picture.width().div_ceil(columns.max(1) as u32)) {
            1 => self.format.write(picture, settings, out),
            factor => {
                notes
                    .push(format!("shown at 1/{factor} size to fit; `--zoom 1` shows every pixel"));
                self.format.write(&shrink::downsample(picture, factor), settings, out)
            }
        }
    }

    fn zoom(&self) -> u32 {
        self.options.zoom.unwrap_or(1)
    }

    fn compression(&self) -> Compression {
        if self.options.optimize { Compression::Best } else { Compression::Fast }
    }
}
