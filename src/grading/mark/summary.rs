//! Says what all of a submission's failures share. Each statement is checked against every case.

use super::canvas::CaseCanvas;
use super::cases::{Case, Cases};
use super::mistake::Mistake;
use super::pixels::WrongPixels;
use super::properties::{self, Properties, Property};
use crate::base::geometry::Pixel;
use crate::lang::diagnostic::counted;

/// The most properties in one condition. Three can name an octant.
const MAX_PROPERTIES: usize = 3;
/// A few cases share much by chance. So it takes this many to justify more than one property.
const MIN_CASES_FOR_SEVERAL: usize = 3;
/// How many cases it takes to justify properties of different arguments.
const MIN_CASES_FOR_SEVERAL_SUBJECTS: usize = 6;
/// How many cases a second or third property must rule out.
const MIN_RULED_OUT_BY_LATER: usize = 4;
/// How many cases must fit a condition for each that is an exception to it.
const MIN_CASES_PER_EXCEPTION: usize = 10;

/// What is known of all the cases that a submission has failed.
#[derive(Default)]
pub(super) struct Summary {
    /// The indices of the failed cases.
    failed: Vec<usize>,
    /// The descriptions that fit every failure, the most specific first.
    symptoms: Vec<String>,
    /// The totals over the cases that have wrong pixels.
    key_pixels: usize,
    right_pixels: usize,
    extra_pixels: usize,
}

impl Summary {
    /// Adds the failure of the case with this index, whose pixels are still on `canvas`.
    pub fn add(
        &mut self,
        cases: &Cases,
        index: usize,
        mistake: &Mistake,
        wrong: &WrongPixels,
        canvas: &CaseCanvas,
    ) {
        let case = &cases.all[index];
        let symptoms = || match mistake {
            Mistake::Pixels { .. } => pixel_symptoms(case, &cases.parameters, wrong, canvas),
            Mistake::Color { .. } => {
                vec!["it paints the right pixels, and only colours are wrong".into()]
            }
            Mistake::Error(error) => vec![format!("the error is the same: {}", error.message())],
            Mistake::NoValue { .. } => vec!["it returns nothing".into()],
            _ => Vec::new(),
        };
        if self.failed.is_empty() {
            self.symptoms = symptoms();
        } else if !self.symptoms.is_empty() {
            let symptoms = symptoms();
            self.symptoms.retain(|symptom| symptoms.contains(symptom));
        }
        self.failed.push(index);
        if wrong.all().next().is_some() {
            self.key_pixels += case.pixels.len();
            // An optional pixel that is left out is not missing, but it is not painted either.
            let not_missing = case.pixels.len() - wrong.missing.len();
            let not_extra = canvas.painted().len() - wrong.extra.len();
            self.right_pixels += not_missing.min(not_extra) - wrong.miscolored.len();
            self.extra_pixels += wrong.extra.len();
        }
    }

    /// Describes the failures. Every case must have been tried.
    pub fn describe(&self, cases: &Cases, properties: &Properties) -> Vec<String> {
        let mut lines = Vec::from_iter(self.describe_cases(cases, properties));
        if let (Some(symptom), 2..) = (self.symptoms.first(), self.failed.len()) {
            lines.push(format!("in every case that fails, {symptom}"));
        }
        if self.right_pixels > 0 {
            let Self { key_pixels, right_pixels, extra_pixels, .. } = *self;
            let extra = match extra_pixels {
                0 => String::new(),
                count => format!(", and paints {}", counted(count as u64, "extra pixel")),
            };
            let scope = if self.failed.len() > 1 { "in the cases with wrong pixels, " } else { "" };
            let expected = counted(key_pixels as u64, "expected pixel");
            lines.push(format!("{scope}it gets {right_pixels} of the {expected} right{extra}"));
        }
        lines
    }

    /// Describes the cases that fail, or those that pass, whichever can be said more exactly.
    fn describe_cases(&self, cases: &Cases, properties: &Properties) -> Option<String> {
        let is_passed = |index: &usize| self.failed.binary_search(index).is_err();
        let passed: Vec<_> = (0..cases.all.len()).filter(is_passed).collect();
        if passed.is_empty() || self.failed.is_empty() {
            return None;
        }
        let groups = [("fails", &self.failed, &passed), ("passes", &passed, &self.failed)];
        let conditions = groups.into_iter().filter_map(|(verb, members, others)| {
            Some((verb, members.len(), Condition::find(properties.of(cases), members, others)?))
        });
        let (verb, count, condition) = conditions.min_by_key(|(.., condition)| {
            let negations = condition.properties.iter().filter(|it| it.is_negated).count();
            (condition.exceptions, condition.properties.len(), negations)
        })?;
        let share = match count + condition.exceptions {
            1 => String::new(),
            total if total == count => format!(", in all {total} such cases"),
            total => format!(", in {count} of the {total} such cases"),
        };
        Some(format!("it {verb} only where {}{share}", condition.describe()))
    }
}

/// Some properties that every member of a group of cases has.
struct Condition<'a> {
    properties: Vec<&'a Property>,
    /// How many cases outside the group have them all too.
    exceptions: usize,
}

impl<'a> Condition<'a> {
    /// Greedily chooses properties of all `members` that few `others` have. Returns `None` if they
    /// tell the two groups apart too poorly to be of use.
    fn find(properties: &'a [Property], members: &[usize], others: &[usize]) -> Option<Self> {
        let is_shared = |property: &&Property| members.iter().all(|&case| property.holds[case]);
        let mut shared: Vec<_> = properties.iter().filter(is_shared).collect();
        let limit = if members.len() < MIN_CASES_FOR_SEVERAL { 1 } else { MAX_PROPERTIES };
        let mut chosen = Vec::new();
        let mut exceptions = others.to_vec();
        while chosen.len() < limit {
            let count = |it: &Property| exceptions.iter().filter(|&&case| it.holds[case]).count();
            let best = *shared.iter().min_by_key(|property| count(property))?;
            // A property that rules out one case, or under a quarter, is likely a coincidence.
            let least = if chosen.is_empty() { 2 } else { MIN_RULED_OUT_BY_LATER };
            if exceptions.len() - count(best) < (exceptions.len() / 4).max(least) {
                break;
            }
            exceptions.retain(|&case| best.holds[case]);
            chosen.push(best);
            if members.len() < MIN_CASES_FOR_SEVERAL_SUBJECTS {
                shared.retain(|property| property.subject == best.subject);
            }
        }
        let is_useful = MIN_CASES_PER_EXCEPTION * exceptions.len() <= members.len()
            && 3 * exceptions.len() <= others.len();
        is_useful.then_some(Self { properties: chosen, exceptions: exceptions.len() })
    }

    fn describe(&self) -> String {
        let mut previous_subject = None;
        let clauses =
            self.properties.iter().map(|Property { subject, predicate, is_negated, .. }| {
                let (verb, predicate) = match predicate.strip_prefix("has ") {
                    Some(object) => (if *is_negated { "does not have" } else { "has" }, object),
                    None => (if *is_negated { "is not" } else { "is" }, predicate.as_str()),
                };
                if previous_subject.replace(subject) == Some(subject) {
                    format!("{verb} {predicate}")
                } else {
                    format!("{subject} {verb} {predicate}")
                }
            });
        clauses.collect::<Vec<_>>().join(" and ")
    }
}

/// Returns all the descriptions that fit a case's wrong shape, the most specific first.
fn pixel_symptoms(
    case: &Case,
    parameters: &[String],
    wrong: &WrongPixels,
    canvas: &CaseCanvas,
) -> Vec<String> {
    let WrongPixels { extra, missing, miscolored } = wrong;
    let only_misses = extra.is_empty() && miscolored.is_empty();
    let only_adds = missing.is_empty() && miscolored.is_empty();
    let mut symptoms = Vec::new();
    if only_misses && let [first, .., last] = &properties::points(case, parameters)[..] {
        let ends = [("last", last), ("first", first)].map(|(which, (name, point))| {
            let pixel = case.call.draw_state.style().pixel_of(*point);
            if *missing == [pixel] {
                symptoms.push(format!("it misses only the {which} pixel, at {name}"));
            }
            pixel
        });
        if missing.iter().all(|pixel| ends.contains(pixel)) {
            symptoms.push(format!("it misses only end pixels, at {} or {}", first.0, last.0));
        }
    }
    if let Some(offset) = offset_from_key(case, canvas) {
        symptoms.push(format!("it paints the right shape, but moved by {offset}"));
    }
    let general = [
        ("it paints nothing", canvas.painted().len() == 0 && canvas.invisible.is_empty()),
        ("it paints nothing that can be seen", canvas.painted().len() == 0),
        (
            "it is wrong only where a line passes exactly between two pixels",
            wrong.all().all(|pixel| case.ties.contains(pixel)),
        ),
        ("it misses only one pixel", only_misses && missing.len() == 1),
        ("it paints only one extra pixel", only_adds && extra.len() == 1),
        ("it misses some pixels, but paints no extra ones", only_misses),
        ("it paints extra pixels, but misses none", only_adds),
    ];
    symptoms.extend(general.into_iter().filter(|&(_, fits)| fits).map(|(text, _)| text.to_owned()));
    symptoms
}

/// Returns the offset that moves the key's pixels onto the submission's, if there is one.
fn offset_from_key(case: &Case, canvas: &CaseCanvas) -> Option<Pixel> {
    let mut expected = case.pixels.iter().map(|&(pixel, _)| pixel);
    let offset = canvas.painted().min()?.minus(expected.clone().min()?);
    let is_painted = |it: Pixel| case.spec.window().contains(it) && canvas.painter(it).is_some();
    let is_same_size = canvas.painted().len() == case.pixels.len();
    (is_same_size && expected.all(|pixel| is_painted(pixel.plus(offset)))).then_some(offset)
}
