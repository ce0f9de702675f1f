//! Reads the files that a script uses. The compiler reports those that cannot be read.

use crate::base::limits;
use crate::base::span::Span;
use crate::lang::decode::decode;
use crate::lang::files::{ReadError, path};
use crate::lang::source::{Links, Source};
use crate::lang::syntax::ast::StatementKind;
use crate::lang::syntax::{self, last_use};

impl Source {
    /// Returns the script with every file that it uses, directly or not, read afresh. Call it
    /// inside `parallel::with_deep_stack`.
    pub(crate) fn linked(&self) -> Self {
        let script = self.with_file_access(self.store().files());
        let mut links = Links::default();
        let mut next = Some((script.clone(), 0));
        let mut done = 0;
        while let Some((file, start)) = next {
            for (quoted, name) in uses_in(file.text()) {
                let Ok(path) = path::resolve(file.path(), &name) else { continue };
                if (path == script.path() && !path.is_empty()) || links.has(&path) {
                    continue;
                }
                match read(&script, &links, &path) {
                    Ok(imported) => links.add(&script, imported, quoted.moved(start)),
                    Err(refusal) => links.refuse(path, refusal),
                }
            }
            next = links.imports.get(done).map(|it| (it.source.clone(), it.start));
            done += 1;
        }
        script.with_links(links)
    }
}

/// Returns the span of each `use` statement's string, and the name in it.
fn uses_in(script: &str) -> Vec<(Span, String)> {
    let mut found = Vec::new();
    if script.len() <= limits::SCRIPT_BYTES && last_use(script).is_some() {
        let text = syntax::rejoin_words(script);
        syntax::parse(&text, 0, |statements| {
            found.extend(statements.iter().filter_map(|statement| match statement.kind {
                StatementKind::Use(name) => {
                    Some((name, path::unquoted(&text[name.range()]).into()))
                }
                _ => None,
            }));
        });
    }
    found
}

fn read(script: &Source, links: &Links, path: &str) -> Result<Source, ReadError> {
    // Those that are missing count too, as each costs a search for a name like it.
    if links.count() >= limits::USED_FILES {
        let reason = format!("a script may use at most {} others", limits::USED_FILES);
        return Err(ReadError::new(reason, "put more functions into each"));
    }
    let bytes = script.store().bytes(path)?;
    let name = script.store().files()?.name(path);
    let (text, first_guessed_char) = decode(bytes.to_vec()).map_err(|error| {
        let hint = "`use` takes a script, saved as plain text; `load` reads a picture";
        ReadError::new(error.reason("it"), hint)
    })?;
    let imported = Source::decoded(name, text, first_guessed_char);
    if links.next_start(script) + imported.text().len() > limits::SCRIPT_BYTES {
        let limit = limits::SCRIPT_BYTES >> 20;
        let reason = format!("with it, the script is larger than the limit of {limit} MiB");
        return Err(ReadError::new(reason, "the limit counts every file that a script uses"));
    }
    Ok(imported.at_path(path))
}
