//! The playground's engine: answers the page's requests with Scan's public library.
//!
//! A request carries all that its reply depends on, so a worker can be terminated and replaced at
//! any time. The state that is kept between requests is only a cache. The one exception is the
//! recording, which is too long to repeat: the page attaches it whenever this worker has another.

mod commands;
mod controls;
mod input;
mod lesson;
mod lsp;
mod marking;
mod moment;
mod outcome;
mod platform;
mod problem;
mod protocol;
mod question;
mod script_input;
mod session;
mod tables;
#[cfg(test)]
mod tests;
// A test executable could not be linked with the worker's imports missing.
#[cfg(not(test))]
mod wasm;

use scanlang::{Controls, Recording, Source};

use input::RecordingChange;
use lesson::LessonView;
use lsp::LspClient;
use platform::Platform;
use problem::{Problem, first_error_message};
use protocol::{Reply, Request, Response};
use script_input::{ScriptCache, ScriptInput};
use session::{Query, Session};

/// The request handler of one worker, with its caches.
struct Engine {
    platform: Platform,
    scripts: ScriptCache,
    lsp: Option<LspClient>,
    session: Option<Session>,
    recording: Recording,
}

impl Engine {
    fn new(platform: Platform) -> Self {
        Self {
            scripts: ScriptCache::new(platform.files.clone()),
            platform,
            lsp: None,
            session: None,
            recording: Recording::default(),
        }
    }

    /// Answers a request. `attachment` is the binary data that came with it, if any.
    fn handle(&mut self, request: Request, attachment: Vec<u8>) -> Response {
        match request {
            Request::FilesChanged => {
                let recording = self.recording.clone();
                *self = Self { recording, ..Self::new(self.platform.clone()) };
                Reply::FilesChanged.into()
            }
            Request::Decode => {
                let text = match Source::from_bytes("", attachment) {
                    Ok(source) => Ok(source.text().to_owned()),
                    Err(report) => Err(first_error_message(&report).to_owned()),
                };
                Reply::Decode { text }.into()
            }
            Request::ReadRecording => {
                let change = RecordingChange::from_file(attachment);
                Reply::ReadRecording { change: change.map_err(|it| Problem::all_in(&it)) }.into()
            }
            Request::Lsp { text, method, params } => {
                let lsp = self.lsp.get_or_insert_with(|| LspClient::new(&self.platform));
                lsp.request(text, &method, params).into()
            }
            Request::Controls { input, change } => {
                let script = self.scripts.compile(&input).ok();
                let controls = script.map(|script| controls::state_after(script, change));
                Reply::Controls { controls }.into()
            }
            Request::WriteValues { input } => {
                let script = self.scripts.compile(&input).ok();
                let text = script.map(|script| Controls::new(script).text_with_values());
                Reply::WriteValues { text }.into()
            }
            Request::Lesson { file } => {
                let lesson = file.parse(&self.platform).map(|lesson| LessonView::new(&lesson));
                Reply::Lesson { lesson: lesson.map_err(|it| Problem::all_in(&it)) }.into()
            }
            Request::CheckLesson { file } => {
                Reply::CheckLesson { problems: file.problems(&self.platform) }.into()
            }
            Request::Mark { submission } => {
                let grade = submission.mark(&self.platform).map_err(|it| Problem::all_in(&it));
                Reply::Mark { grade }.into()
            }
            Request::Reproduce { submission, part } => {
                Reply::Reproduce { case: submission.failing_case(part, &self.platform) }.into()
            }
            Request::Run { input, query } => self.run(input, query, attachment),
        }
    }

    fn run(&mut self, input: ScriptInput, query: Query, recording: Vec<u8>) -> Response {
        if !recording.is_empty() {
            self.recording =
                Recording::from_bytes("", recording).expect("the page sends what an engine wrote");
            self.session = None;
        }
        let session = self.session.take().filter(|session| session.input == input);
        let session = match (session, self.scripts.compile(&input)) {
            (Some(session), _) => session,
            (None, Ok(script)) => {
                let script = script.with_recording(self.recording.clone());
                Session::new(self.platform.clone(), input, script)
            }
            (None, Err(report)) => return query.reply_to_compile_error(&report).into(),
        };
        let session = self.session.insert(session);
        let response = session.answer(query);
        self.recording = session.script.recording().clone();
        response
    }
}
