//! Recovers a script from the web page in which Moodle or Canvas keeps a typed answer.

/// The tags at which a line ends.
const LINE_ENDS: [&str; 5] = ["br", "/p", "/div", "/pre", "/li"];
/// The tags whose text is not the student's. Canvas adds a heading with the student's name.
const SKIPPED: [&str; 4] = ["title", "style", "script", "h1"];
/// The entities that the platforms' editors write. `&amp;` is last, so that none is decoded twice.
const ENTITIES: [(&str, &str); 7] = [
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&quot;", "\""),
    ("&#39;", "'"),
    ("&nbsp;", " "),
    ("\u{a0}", " "),
    ("&amp;", "&"),
];

pub(super) fn text(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let Some((tag, after)) = piece.split_once('>') else {
            text += &format!("<{piece}");
            continue;
        };
        let name = tag.split(' ').next().unwrap_or_default().trim_end_matches('/').to_lowercase();
        if LINE_ENDS.contains(&&*name) {
            text.push('\n');
            text += after.trim_start_matches(['\r', '\n']);
        } else if !SKIPPED.contains(&&*name) {
            text += after;
        }
    }
    let decode = |text: String, (entity, character)| text.replace(entity, character);
    ENTITIES.into_iter().fold(text, decode).trim_start().to_owned()
}
