//! Writes a lesson's notes as HTML. They are a stranger's text, so nothing in them may run or load.

use pulldown_cmark::html::push_html;
use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

use super::{Lesson, Role};
use crate::trace::write::escape_html;

const LINK_SCHEMES: [&str; 3] = ["https://", "http://", "mailto:"];
/// How the address of a picture begins if the picture is inside it.
const EMBEDDED_PICTURES: [&str; 3] = ["data:image/png;", "data:image/jpeg;", "data:image/gif;"];
/// The most characters in a hint's title. A longer paragraph may give the hint away.
const MAX_HINT_TITLE: usize = 40;

pub(super) fn of(lesson: &Lesson) -> String {
    let (events, ranges): (Vec<_>, Vec<_>) = lesson.parser().into_offset_iter().unzip();
    let mut safe = Vec::new();
    // The event that ends each open element, if any does.
    let mut ends = Vec::new();
    let mut index = 0;
    while let Some(event) = events.get(index) {
        let start = ranges[index].start;
        index += 1;
        let rest = &events[index..];
        match event {
            Event::Start(Tag::CodeBlock(_))
                if lesson.blocks.iter().any(|block| block.range.start == start) =>
            {
                let number = lesson.blocks.partition_point(|block| block.range.start < start);
                if !matches!(lesson.blocks[number].role, Role::Key | Role::Solution) {
                    safe.push(raw(format!("<div data-block=\"{number}\"></div>\n")));
                }
                index += rest.iter().take_while(|it| matches!(it, Event::Text(_))).count() + 1;
            }
            Event::Start(Tag::BlockQuote(_)) if is_hint(rest) => {
                let (title, length) = hint_title(rest).unwrap_or(("Hint".to_owned(), 0));
                index += length;
                let title = escape_html(&title);
                safe.push(raw(format!("<details class=\"hint\"><summary>{title}</summary>\n")));
                ends.push(Some(raw("</details>\n".to_owned())));
            }
            Event::Start(tag) => {
                let element = safe_element(tag);
                let (start, end) = element.unzip();
                safe.extend(start);
                ends.push(end);
            }
            Event::End(_) => safe.extend(ends.pop().flatten()),
            Event::Html(text) | Event::InlineHtml(text) => safe.push(Event::Text(text.clone())),
            _ => safe.push(event.clone()),
        }
    }
    let mut html = String::new();
    push_html(&mut html, safe.into_iter());
    html
}

/// Returns the events that start and end an element, or `None` if only its text may be shown.
fn safe_element<'a>(tag: &Tag<'a>) -> Option<(Event<'a>, Event<'a>)> {
    let element = |tag: Tag<'a>| Some((Event::Start(tag.clone()), Event::End(tag.to_end())));
    match tag {
        Tag::HtmlBlock => element(Tag::Paragraph),
        Tag::Link { link_type: LinkType::Email, .. } => element(tag.clone()),
        Tag::Image { dest_url, .. } if starts_with_any(dest_url, &EMBEDDED_PICTURES) => {
            element(tag.clone())
        }
        // A picture on the web becomes a link to it.
        Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } => {
            let address = escape_html(dest_url).replace('"', "&quot;");
            let start =
                format!(r#"<a href="{address}" target="_blank" rel="noopener noreferrer">"#);
            starts_with_any(dest_url, &LINK_SCHEMES)
                .then(|| (Event::InlineHtml(start.into()), Event::InlineHtml("</a>".into())))
        }
        _ => element(tag.clone()),
    }
}

fn raw(html: String) -> Event<'static> {
    Event::Html(html.into())
}

fn starts_with_any(text: &str, prefixes: &[&str]) -> bool {
    let start = |prefix: &str| text.get(..prefix.len());
    prefixes.iter().any(|prefix| start(prefix).is_some_and(|it| it.eq_ignore_ascii_case(prefix)))
}

/// Returns whether the contents of a block quote begin with the word "Hint".
fn is_hint(contents: &[Event<'_>]) -> bool {
    let is_markup = |event: &&Event<'_>| {
        matches!(
            event,
            Event::Start(Tag::Paragraph | Tag::Heading { .. } | Tag::Strong | Tag::Emphasis)
        )
    };
    let Some(Event::Text(text)) = contents.iter().find(|it| !is_markup(it)) else { return false };
    let word = text.split(|it: char| !it.is_alphabetic()).next().unwrap_or_default();
    word.eq_ignore_ascii_case("hint") || word.eq_ignore_ascii_case("hints")
}

/// Returns a hint's first paragraph and the number of its events, if that is only a title.
fn hint_title(contents: &[Event<'_>]) -> Option<(String, usize)> {
    let is_end = |it: &Event<'_>| matches!(it, Event::End(TagEnd::Paragraph | TagEnd::Heading(_)));
    let length = contents.iter().position(is_end)? + 1;
    let text = plain_text(contents[..length].iter().cloned());
    let title = text.trim_end_matches([':', '.']);
    let is_title = title.chars().count() <= MAX_HINT_TITLE
        && !title.contains([':', '.'])
        && !contents[..length].contains(&Event::SoftBreak)
        && !matches!(contents.get(length)?, Event::End(_));
    is_title.then(|| (title.to_owned(), length))
}

/// Returns the text of some events, without their markup.
pub(super) fn plain_text<'a>(events: impl Iterator<Item = Event<'a>>) -> String {
    let mut plain = String::new();
    for event in events {
        match event {
            Event::Text(text) | Event::Code(text) | Event::InlineHtml(text) => plain += &text,
            Event::SoftBreak | Event::HardBreak => plain.push(' '),
            _ => {}
        }
    }
    plain
}
