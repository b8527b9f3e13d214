//! A heading as words, from which its role, its unit and its bearing on the time are told alike.

use tempolab_core::graph::Decimal;

/// The spellings of each unit, and its seconds as digits and decimal places. `m` is left out,
/// because it may as well be metres or months.
const UNITS: [(&str, i64, u16); 8] = [
    ("ns nsec nanos nanosecond nanoseconds", 1, 9),
    ("us µs μs usec micros microsecond microseconds", 1, 6),
    ("ms msec msecs millis millisecond milliseconds", 1, 3),
    ("s sec secs second seconds", 1, 0),
    ("min mins minute minutes", 60, 0),
    ("h hr hrs hour hours", 3600, 0),
    ("d day days", 86_400, 0),
    ("w wk wks week weeks", 604_800, 0),
];

/// The parts that a time can be put together from, each with its other spellings.
const PARTS: [&str; 7] = [
    "year yr yyyy",
    "month mon mo mth",
    "day dayofmonth",
    "hour hr hh hourofday",
    "minute min",
    "second sec",
    "ampm meridiem meridian",
];

const DISTANCES: &str = "km kilometres kilometers metres meters mi miles ft feet";

/// The words of headings that give the day or a longer period, and of those that give the time of day.
const DAY_WORDS: &str = "year yr yyyy month mon mo mth day date week weekday dow quarter qtr semester \
    season dayofmonth dayofweek dayofyear";
const CLOCK_WORDS: &str = "hour hr hh hourofday minute min clock";

/// Further words that show a column to be about time, as any unit does.
const TIME_WORDS: &str = "time timestamp ts datetime when years months am pm ampm meridiem meridian tz \
    timezone offset travel traveltime transit dur delay latency lag wait waiting elapsed arrival \
    departure end finish";

/// What a column that is about time may add to a row's time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Bearing {
    Day,
    TimeOfDay,
    Other,
}

fn is_among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

/// The seconds in a unit.
pub(crate) fn seconds_in(unit: &str) -> Option<Decimal> {
    let (_, digits, places) = UNITS.into_iter().find(|(names, ..)| is_among(names, unit))?;
    Some(Decimal { digits, places })
}

/// A heading in lower case, without spaces, punctuation or a unit in brackets. A unit of distance
/// stays, so that `travel (km)` is not taken for a travel time.
pub(super) fn plain(heading: &str) -> String {
    let (before, bracketed) = heading.split_once(['(', '[']).unwrap_or((heading, ""));
    let is_distance = is_among(DISTANCES, &words(bracketed).concat());
    let words = if is_distance { heading } else { before };
    words.chars().filter(|c| c.is_alphanumeric()).take(40).flat_map(char::to_lowercase).collect()
}

/// The unit that a heading gives.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Unit {
    Seconds(Decimal),
    /// What stands in its brackets, which is no unit of time.
    Unknown(String),
}

impl Unit {
    pub fn seconds(&self) -> Option<Decimal> {
        match self {
            Self::Seconds(seconds) => Some(*seconds),
            Self::Unknown(_) => None,
        }
    }
}

/// `travelTime_min`, `travel time in minutes` and `Travel time (mins)` are one heading.
pub struct Heading {
    /// Those before any brackets, in lower case.
    words: Vec<String>,
    bracketed: Vec<String>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let (before, bracketed) = text.split_once(['(', '[']).unwrap_or((text, ""));
        Self { words: words(before), bracketed: words(bracketed) }
    }

    /// The unit in its brackets, or else the one that is its last word.
    pub fn unit(&self) -> Option<Unit> {
        match &self.bracketed[..] {
            [] => seconds_in(self.words.last()?).map(Unit::Seconds),
            words => {
                let unit = words.join(" ");
                let seconds = seconds_in(unit.trim_start_matches("in "));
                Some(seconds.map_or(Unit::Unknown(unit), Unit::Seconds))
            }
        }
    }

    /// Its words before a last one that is a unit, joined. `travel_day` has none: it tells when,
    /// and not how long.
    pub(super) fn before_unit(&self) -> Option<String> {
        let (last, rest) = self.words.split_last()?;
        if seconds_in(last).is_none() || is_among("week day hour minute", last) {
            return None;
        }
        match rest {
            [stem @ .., word] if word == "in" => Some(stem.concat()),
            stem => Some(stem.concat()),
        }
    }

    /// The full name of the part of a time that it names: `year` for `Yr`.
    pub(super) fn part(&self) -> Option<&'static str> {
        let name = self.words.concat();
        PARTS.into_iter().find(|spellings| is_among(spellings, &name))?.split(' ').next()
    }

    pub fn names_a_departure(&self) -> bool {
        self.words.iter().any(|word| word.starts_with("depart") || is_among("dep deptime", word))
    }

    pub fn names_an_onset(&self) -> bool {
        self.words.iter().any(|word| word == "onset")
    }

    pub fn names_dates(&self) -> bool {
        self.words.iter().any(|word| word.contains("date") && !word.contains("update"))
    }

    /// Whether it names days or months, which may be dates or counts.
    pub fn names_days_or_months(&self) -> bool {
        matches!(self.part(), Some("day" | "month"))
    }

    /// How it is about time, if any of its words is. A letter such as `h` counts only if it is all.
    pub(super) fn bearing(&self) -> Option<Bearing> {
        let has_only = |list| self.words.iter().all(|word| word == "of" || is_among(list, word));
        let mut words = self.words.iter().filter(|word| word.len() > 1 || self.words.len() == 1);
        let is_about_time = words.any(|word| {
            seconds_in(word).is_some()
                || word.contains("duration")
                || [DAY_WORDS, CLOCK_WORDS, TIME_WORDS].iter().any(|list| is_among(list, word))
        });
        if !is_about_time || is_among(DISTANCES, &self.bracketed.concat()) {
            None
        } else if has_only(DAY_WORDS) {
            Some(Bearing::Day)
        } else if has_only(CLOCK_WORDS) {
            Some(Bearing::TimeOfDay)
        } else {
            Some(Bearing::Other)
        }
    }
}

/// Splits a text at punctuation, and before a capital that follows a small letter.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for letter in text.chars().take(200) {
        if letter.is_uppercase() && previous.is_lowercase() {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
        previous = letter;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}
