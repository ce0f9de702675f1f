//! The whole reference, for an editor that lets its user search it.

use serde_json::{Value, json};

use crate::base::sort;
use crate::editor::description::Description;
use crate::lang::vocabulary::Topic;

pub(super) const METHOD: &str = "scan/reference";

pub(super) fn entries() -> Value {
    let entry = |topic: Topic| {
        let description = Description::of(topic);
        json!({
            "section": topic.section().title(),
            "name": topic.name(),
            "form": description.form,
            "markdown": description.markdown(),
        })
    };
    let mut topics: Vec<_> = Topic::all().collect();
    sort::by_key(&mut topics, |topic| topic.section() as u8);
    topics.into_iter().map(entry).collect()
}
