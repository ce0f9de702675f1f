//! A stable sort that is compiled only once, for lists whose sorting takes no noticeable time.
//!
//! Each use of the standard library's sorts compiles to about 7 KB of its own, which adds up in the
//! build time.

use std::cmp::Ordering;

pub(crate) fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |a, b| key(a).cmp(&key(b)));
}

pub(crate) fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    for (a, b) in sorting_swaps(items.len(), &|a, b| compare(&items[a], &items[b])) {
        items.swap(a, b);
    }
}

/// Returns the swaps that sort `count` items, given a comparison of the items at two indexes.
fn sorting_swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    let mut swaps = Vec::new();
    // Follow each cycle of the permutation. A position that is done becomes its own source.
    for start in 0..count {
        let mut position = start;
        while sources[position] != start {
            let source = std::mem::replace(&mut sources[position], position);
            swaps.push((position, source));
            position = source;
        }
        sources[position] = position;
    }
    swaps
}

#[cfg(test)]
mod tests {
    #[test]
    fn sorting_by_swaps_matches_the_standard_stable_sort() {
        for length in 0..60 {
            let mut items: Vec<_> = (0..length).map(|i| ((i * i * 7 + length) % 11, i)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            super::by_key(&mut items, |item| item.0);
            assert_eq!(items, expected);
        }
    }
}
