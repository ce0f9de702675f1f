//! "Did you mean", and lists of words for messages.

/// Returns the candidate that `lexeme` is most likely a typo for, by edit distance.
pub(crate) fn closest<'a>(
    lexeme: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let length = lexeme.chars().count();
    if length > 40 {
        return None;
    }
    // One edit turns any short word into another, so those must match but for letter case.
    let allowed = match length {
        0..=2 => 0,
        3..=5 => 1,
        6..=9 => 2,
        _ => 3,
    };
    let lexeme = lexeme.to_lowercase();
    let rank = |candidate: &'a str| {
        let lower = (candidate.len() <= 160).then(|| candidate.to_lowercase())?;
        let distance = strsim::osa_distance(&lexeme, &lower);
        let shared = lexeme.chars().zip(lower.chars()).take_while(|(a, b)| a == b).count();
        // `rectangle` for `rect`, or `bres` for `bresenham`.
        let shortened = shared >= 4 && (lexeme.starts_with(&lower) || lower.starts_with(&lexeme));
        // Letters are left out or doubled more often than replaced: `gren` is `green`, not `grey`.
        let same_ending = lexeme.chars().last() == lower.chars().last();
        // Two edits at the start make another word, as `descending` is to `ascending`.
        let is_near = distance <= allowed && (distance < 2 || shared > 0);
        (is_near || shortened).then_some((distance, !same_ending, usize::MAX - shared, candidate))
    };
    candidates.into_iter().filter_map(rank).min().map(|(.., candidate)| candidate)
}

/// Lists words in backticks, as in "`a`, `b` or `c`".
pub(crate) fn list_of<'a>(words: impl IntoIterator<Item = &'a str>, conjunction: &str) -> String {
    let words: Vec<String> = words.into_iter().map(|word| format!("`{word}`")).collect();
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => words.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn closest_matches_typos_and_not_unrelated_words() {
        let words = ["circle", "rect", "grey", "green", "r", "line"];
        let lexeme = ["cirlce", "rectangle", "gren", "R", "x", "banana"];
        assert_eq!(
            lexeme.map(|lexeme| closest(lexeme, words)),
            [Some("circle"), Some("rect"), Some("green"), Some("r"), None, None]
        );
    }
}
