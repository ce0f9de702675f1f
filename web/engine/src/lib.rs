//! Answers the requests of `web/src/protocol.ts` with Scan's public library.
//!
//! A request carries all that its answer depends on, so a worker can be ended and replaced at any
//! time. What is kept between requests only saves work.

mod controls;
mod host;
mod language;
mod moment;
mod problem;
mod scene;
mod sheet;
mod stage;

use scanlang::Source;
use serde::Deserialize;
use serde_json::{Value, json};

use controls::Change;
use language::Language;
use problem::first_message;
use scene::{Compiler, Scene};
use stage::{Question, Stage};

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Request {
    /// The files have changed.
    Forget,
    Decode,
    Language {
        text: String,
        method: String,
        params: Value,
    },
    Controls {
        scene: Scene,
        change: Option<Change>,
    },
    Run {
        scene: Scene,
        frame: u32,
        question: Question,
    },
}

/// JSON, and any bytes that go with it.
type Reply = (Value, Vec<u8>);

#[derive(Default)]
struct Engine {
    compiler: Compiler,
    language: Option<Language>,
    stage: Option<Stage>,
}

impl Engine {
    fn answer(&mut self, request: Request) -> Reply {
        let json = match request {
            Request::Forget => {
                *self = Self::default();
                Value::Null
            }
            Request::Decode => match Source::from_bytes("", host::attachment()) {
                Ok(source) => json!({ "text": source.text() }),
                Err(report) => json!({ "refusal": first_message(&report) }),
            },
            Request::Language { text, method, params } => {
                self.language.get_or_insert_with(Language::new).ask(text, &method, params)
            }
            Request::Controls { scene, change } => {
                let script = self.compiler.script(&scene).ok();
                script.map_or(Value::Null, |script| controls::after(script, change))
            }
            Request::Run { scene, frame, question } => {
                let stage = self.stage.take().filter(|stage| stage.scene == scene);
                let stage = match (stage, self.compiler.script(&scene)) {
                    (Some(stage), _) => stage,
                    (None, Ok(script)) => Stage::new(scene, script),
                    (None, Err(report)) => return question.refused(&report),
                };
                return self.stage.insert(stage).answer(frame, question);
            }
        };
        (json, Vec::new())
    }
}
