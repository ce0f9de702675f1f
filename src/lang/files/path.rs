//! Resolves the file name that a script writes to a relative path, the same way on every system.

const MAX_NAME_BYTES: usize = 1024;

/// Why a file name is rejected before the host is asked for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BadName {
    Empty,
    TooLong,
    /// The name starts at the root of a disk or a network, or is a web address.
    Absolute,
    Outside,
    Character(char),
    /// The name is a Windows device, such as `CON` or `NUL`.
    Device,
    /// Windows drops a final dot or space, so the name would be another file's there.
    TrailingDotOrSpace,
}

/// Returns the path that `name` means in the file whose own path is `from`.
pub(crate) fn resolve(from: &str, name: &str) -> Result<String, BadName> {
    let has_scheme = name.split_once(':').is_some_and(|(start, rest)| {
        start.chars().all(|it| it.is_ascii_alphabetic())
            && (start.len() == 1 || rest.starts_with("//"))
    });
    if name.is_empty() {
        return Err(BadName::Empty);
    } else if name.len() > MAX_NAME_BYTES {
        return Err(BadName::TooLong);
    } else if name.starts_with(['/', '\\']) || name.starts_with("~/") || has_scheme {
        return Err(BadName::Absolute);
    }
    let mut parts = Vec::new();
    for part in split(from).0.split('/').chain(name.split(['/', '\\'])) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop().ok_or(BadName::Outside)?),
            _ => parts.push(part),
        }
    }
    name.split(['/', '\\'])
        .filter(|part| !matches!(*part, "." | ".."))
        .try_for_each(check_component)?;
    Ok(parts.join("/"))
}

/// Strips the quotes from the string of a `use`. It has no escapes, so that `"lib\new.scan"` works.
pub(crate) fn unquoted(string: &str) -> &str {
    let mut inside = string.chars();
    inside.next();
    inside.next_back();
    inside.as_str()
}

/// Splits a path into its folder and its last component.
pub(crate) fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

fn check_component(part: &str) -> Result<(), BadName> {
    // `nul.png` and `COM1 .txt` are devices too.
    let stem = part.split(['.', ':']).next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    if matches!(&*stem, "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
        || port.is_some_and(|it| it.chars().count() == 1 && "0123456789¹²³".contains(it))
    {
        Err(BadName::Device)
    } else if let Some(forbidden) =
        part.chars().find(|&it| it.is_control() || "<>:\"|?*".contains(it))
    {
        Err(BadName::Character(forbidden))
    } else if part.ends_with(['.', ' ']) {
        Err(BadName::TrailingDotOrSpace)
    } else {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn file_names_are_relative_to_the_script_that_writes_them() {
        for (from, name, path) in [
            ("main.scan", "a.png", "a.png"),
            ("", r".\art\\a.png", "art/a.png"),
            ("lab/main.scan", "../art/./a.png", "art/a.png"),
            ("lab/main.scan", "art/../console.png", "lab/console.png"),
            ("main.scan", "com10.png", "com10.png"),
        ] {
            assert_eq!(resolve(from, name).as_deref(), Ok(path));
        }
    }

    #[test]
    fn file_names_that_escape_the_folder_on_any_system_are_rejected() {
        let absolute = ["/a", r"\a", r"C:\a", "c:a", r"\\host\share\a", r"\\?\C:\a", "ftp://h/a"];
        for (names, why) in [
            (&absolute[..], BadName::Absolute),
            (&["..", r"..\a", "a/../../a", "../lab/a"], BadName::Outside),
            (&["CON", "nul.png", "art/Com1 .txt", "LPT²", "conin$", "aux/a"], BadName::Device),
            (&["a.png:stream"], BadName::Character(':')),
            (&["a\0.png"], BadName::Character('\0')),
            (&["a.png.", "a.png ", ".. /a", ".../a"], BadName::TrailingDotOrSpace),
        ] {
            for name in names {
                assert_eq!(resolve("main.scan", name), Err(why), "{name}");
            }
        }
    }
}
