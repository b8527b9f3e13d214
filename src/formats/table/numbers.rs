//! Numbers as people write them: decimal commas, grouped digits, fractions and percentages.

use tempolab_core::graph::Decimal;

use crate::options::Mark;

/// Why a cell has no value.
#[derive(Debug)]
pub(crate) enum Fault {
    NotANumber,
    Bad(String),
    InDoubt(&'static Ambiguity),
}

/// Two readings of a cell, between which another cell or a parameter decides.
#[derive(Debug)]
pub(crate) struct Ambiguity {
    pub advice: &'static str,
    pub parameter: &'static str,
    pub proposal: &'static str,
    /// The value of the parameter that a cell proves, if it proves one.
    pub evidence: fn(&str) -> Option<&'static str>,
}

static MARK: Ambiguity = Ambiguity {
    advice: "may have a decimal mark or grouped digits; give decimal=comma or decimal=point",
    parameter: "decimal",
    proposal: "comma",
    evidence: |cell| evidence(cell).map(|mark| if mark == Mark::Comma { "comma" } else { "point" }),
};

impl From<&str> for Fault {
    fn from(cause: &str) -> Self {
        Self::Bad(cause.to_owned())
    }
}

const GROUPING: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\'', '’', '_'];

/// Whether `digits` is split by `separator` into thousands, as in 12,345,678.
fn is_grouped(digits: &str, separator: &[char]) -> bool {
    let mut groups = digits.trim_start_matches(['-', '+']).split(separator);
    let numeric = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads =
        |first: &str| (1..=3).contains(&first.len()) && numeric(first) && !first.starts_with('0');
    digits.contains(separator)
        && groups.next().is_some_and(leads)
        && groups.all(|it| it.len() == 3 && numeric(it))
}

/// The decimal mark that a cell proves, if it proves one.
fn evidence(cell: &str) -> Option<Mark> {
    let last = cell.rfind([',', '.'])?;
    let (mark, other) = if cell[last..].starts_with(',') {
        (Mark::Comma, Mark::Point)
    } else {
        (Mark::Point, Mark::Comma)
    };
    let mark_char = if mark == Mark::Comma { ',' } else { '.' };
    match (is_grouped(cell, &[mark_char]), cell.matches(mark_char).count()) {
        (true, 1) => None,
        (true, _) => Some(other),
        (false, _) => Some(mark),
    }
}

/// The number in a cell that has just digits, and too few of them to overflow.
#[inline(always)]
pub(crate) fn count(cell: &str) -> Option<i64> {
    if !(1..=18).contains(&cell.len()) {
        return None;
    }
    cell.bytes().try_fold(0, |number, byte| {
        byte.is_ascii_digit().then(|| 10 * number + i64::from(byte - b'0'))
    })
}

/// Reads the numbers of one column.
#[derive(Debug, Clone, Default)]
pub(crate) struct Numbers {
    given: Option<Mark>,
    /// The mark of the cells so far.
    seen: Option<Mark>,
    /// Whether 1.234 is in doubt as 1,234 always is. It is where semicolons hint at decimal commas.
    doubts_points: bool,
    /// Whether the heading makes all numbers percentages.
    in_percent: bool,
}

impl Numbers {
    pub(super) fn new(given: Option<Mark>, doubts_points: bool, in_percent: bool) -> Self {
        Self { given, seen: None, doubts_points, in_percent }
    }

    /// The cell with a decimal point, an ASCII minus and no grouping.
    fn plain(&mut self, cell: &str) -> Result<String, Fault> {
        let cell = cell.replace('−', "-");
        let mark = match (self.given, evidence(&cell)) {
            (Some(given), _) => given,
            (None, None) if !cell.contains([',', '.']) => Mark::Point,
            (None, None) if let Some(seen) = self.seen => seen,
            (None, None) if cell.contains(',') || self.doubts_points => {
                return Err(Fault::InDoubt(&MARK));
            }
            (None, proven) => {
                let mark = proven.unwrap_or(Mark::Point);
                if self.seen.replace(mark).is_some_and(|before| before != mark) {
                    return Err("differs in its decimal mark from the cells above; give decimal=point or decimal=comma".into());
                }
                mark
            }
        };
        let (mark, grouping) = if mark == Mark::Comma { (',', '.') } else { ('.', ',') };
        let (whole, fraction) = cell.split_once(mark).map_or((&*cell, None), |(a, b)| (a, Some(b)));
        let whole = match is_grouped(whole, &GROUPING) || is_grouped(whole, &[grouping]) {
            true => whole.replace(GROUPING, "").replace(grouping, ""),
            false => whole.to_owned(),
        };
        Ok(fraction.map_or(whole.clone(), |fraction| format!("{whole}.{fraction}")))
    }

    /// A finite number.
    #[inline(always)]
    pub fn real(&mut self, cell: &str) -> Result<f64, Fault> {
        let has_points = self.given.or(self.seen) == Some(Mark::Point);
        if !self.in_percent
            && !has_points
            && let Some(whole) = count(cell)
        {
            return Ok(whole as f64);
        }
        if !self.in_percent
            && let Ok(real) = cell.parse::<f64>()
            && real.is_finite()
            && (has_points || !cell.contains('.'))
        {
            return Ok(real);
        }
        self.written_real(cell)
    }

    /// The same in any of the forms that people write.
    fn written_real(&mut self, cell: &str) -> Result<f64, Fault> {
        let percent = cell.strip_suffix('%').or(self.in_percent.then_some(cell));
        let mut part = |text: &str, exponent: &str| {
            let plain = self.plain(text.trim())?;
            let scaled = if plain.contains(['e', 'E']) && !exponent.is_empty() {
                plain.parse().map(|percent: f64| percent / 100.0)
            } else {
                // Moving the point, unlike dividing, gives 7% the very bits of 0.07.
                (plain + exponent).parse()
            };
            scaled.map_err(|_| Fault::NotANumber)
        };
        let real = match (percent, cell.split_once('/')) {
            (Some(percent), _) => part(percent, "e-2")?,
            (None, Some((numerator, denominator))) => part(numerator, "")? / part(denominator, "")?,
            (None, None) => part(cell, "")?,
        };
        if real.is_finite() { Ok(real) } else { Err("is not a finite number".into()) }
    }

    /// The same with every digit kept.
    #[inline]
    pub fn decimal(&mut self, cell: &str) -> Result<Decimal, Fault> {
        if let Some(digits) = count(cell).or_else(|| cell.parse().ok()) {
            return Ok(Decimal { digits, places: 0 });
        }
        // Past 17 significant digits, a fraction is a float that was printed too finely.
        let exact = |it: &Decimal| {
            it.places == 0
                || it.digits.unsigned_abs() < 10_u64.pow(17)
                || !cell.contains(['e', 'E'])
        };
        match Decimal::parse(&self.plain(cell)?).filter(exact) {
            Some(decimal) => Ok(decimal),
            None => Decimal::of(self.real(cell)?).ok_or_else(|| "is too large".into()),
        }
    }
}
