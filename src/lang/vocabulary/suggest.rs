//! "Did you mean", and lists of words for messages.

/// The candidate that `typed` is most likely a slip for.
pub(crate) fn closest<'a>(
    typed: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let length = typed.chars().count();
    if length > 40 {
        return None;
    }
    // One slip turns any short word into another, so those must match but for letter case.
    let allowed = match length {
        0..=2 => 0,
        3..=5 => 1,
        6..=9 => 2,
        _ => 3,
    };
    let typed = typed.to_lowercase();
    let rank = |candidate: &'a str| {
        let lower = (candidate.len() <= 160).then(|| candidate.to_lowercase())?;
        let slips = strsim::osa_distance(&typed, &lower);
        let shared = typed.chars().zip(lower.chars()).take_while(|(a, b)| a == b).count();
        // `rectangle` for `rect`, or `bres` for `bresenham`.
        let shortened = shared >= 4 && (typed.starts_with(&lower) || lower.starts_with(&typed));
        // Letters are left out or doubled more often than replaced: `gren` is `green`, not `grey`.
        let same_ending = typed.chars().last() == lower.chars().last();
        // Two slips at the start make another word, as `descending` is to `ascending`.
        let is_near = slips <= allowed && (slips < 2 || shared > 0);
        (is_near || shortened).then_some((slips, !same_ending, usize::MAX - shared, candidate))
    };
    candidates.into_iter().filter_map(rank).min().map(|(.., candidate)| candidate)
}

/// Words in backticks, as in "`a`, `b` or `c`".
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
    fn slips_are_matched_and_strangers_are_not() {
        let words = ["circle", "rect", "grey", "green", "r", "line"];
        let typed = ["cirlce", "rectangle", "gren", "R", "x", "banana"];
        assert_eq!(
            typed.map(|typed| closest(typed, words)),
            [Some("circle"), Some("rect"), Some("green"), Some("r"), None, None]
        );
    }
}
