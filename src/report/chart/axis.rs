//! An axis: its range, and ticks that a person would have chosen.

use crate::number;

/// No value of a greater size has a place, since the length of an axis would overflow.
const LARGEST: f64 = 1e306;

#[derive(Debug, Clone, Default)]
pub(crate) struct Axis {
    pub title: String,
    pub log: bool,
    /// The names at 0, 1, 2, …, for an axis of values that are no numbers.
    pub categories: Option<Vec<String>>,
    /// The range that the spec gives it.
    pub fixed: Option<(f64, f64)>,
    /// Values that it has to take in besides the data.
    pub included: Vec<f64>,
    pub range: (f64, f64),
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    pub fn new(title: impl Into<String>, log: bool) -> Self {
        Self { title: title.into(), log, ..Self::default() }
    }

    pub fn of_categories(title: impl Into<String>, names: Vec<String>) -> Self {
        Self { categories: Some(names), ..Self::new(title, false) }
    }

    /// The least and the greatest value that has a place on its kind of scale.
    fn domain(&self) -> (f64, f64) {
        (if self.log { 1.0 / LARGEST } else { -LARGEST }, LARGEST)
    }

    /// Those that it can come to show.
    pub fn limits(&self) -> (f64, f64) {
        self.fixed.unwrap_or(self.domain())
    }

    pub fn can_place(&self, value: f64) -> bool {
        (self.domain().0..=self.domain().1).contains(&value)
    }

    pub fn can_show(&self, value: f64) -> bool {
        (self.limits().0..=self.limits().1).contains(&value)
    }

    /// Whether it does show a value, once it is fitted.
    pub fn contains(&self, value: f64) -> bool {
        (self.range.0..=self.range.1).contains(&value)
    }

    /// A value with no place counts as lying very far off.
    fn scaled(&self, value: f64) -> f64 {
        let value = value.clamp(self.domain().0, self.domain().1);
        if self.log { value.log10() } else { value }
    }

    fn unscaled(&self, scaled: f64) -> f64 {
        let value = if self.log { 10_f64.powf(scaled) } else { scaled };
        value.clamp(self.domain().0, self.domain().1)
    }

    /// How far along the way between two values a third lies, from 0 to 1.
    pub fn share(&self, (from, to): (f64, f64), value: f64) -> f64 {
        let length = self.scaled(to) - self.scaled(from);
        if length == 0.0 { 0.0 } else { (self.scaled(value) - self.scaled(from)) / length }
    }

    /// The value that lies a `share` of the way between two others.
    pub fn between(&self, (from, to): (f64, f64), share: f64) -> f64 {
        match share {
            _ if from == to => from,
            0.0 => from,
            1.0 => to,
            _ => self.unscaled(self.scaled(from) + share * (self.scaled(to) - self.scaled(from))),
        }
    }

    /// Where a value lies, from 0 at the low end to 1 at the high end.
    pub fn place(&self, value: f64) -> f64 {
        self.share(self.range, value)
    }

    /// Sets the range and the ticks for these values.
    pub fn fit(&mut self, values: &[f64]) {
        const MOST_NAMES: usize = 24;
        if let Some(names) = &self.categories {
            self.range = (-0.5, names.len().max(1) as f64 - 0.5);
            let named = names.iter().enumerate().step_by(names.len().div_ceil(MOST_NAMES).max(1));
            self.ticks = named.map(|(at, name)| (at as f64, name.clone())).collect();
            return;
        }
        let mut values: Vec<f64> =
            values.iter().copied().filter(|&value| self.can_show(value)).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        let ends = values
            .first()
            .zip(values.last())
            .map(|(&low, &high)| (self.scaled(low), self.scaled(high)));
        let (low, high) = ends.unwrap_or((0.0, 1.0));
        let size = low.abs().max(high.abs());
        let margin = match high - low {
            span if span > size * 1e-12 && span > 1.0 / LARGEST => span * 0.04,
            _ if self.log || size < 1.0 / LARGEST => 0.5,
            _ => size * 0.1,
        };
        // Bars stand on zero, and so does an axis whose values come close to it.
        let low = if !self.log && (0.0..=high * 0.1).contains(&low) && high > 0.0 {
            -margin / 2.0
        } else {
            low - margin
        };
        self.range = self.fixed.unwrap_or((self.unscaled(low), self.unscaled(high + margin)));
        let (low, high) = (self.scaled(self.range.0), self.scaled(self.range.1));

        let whole = !values.is_empty()
            && high - low >= 1.0
            && values.iter().all(|value| value.fract() == 0.0);
        let gaps = values.windows(2).map(|pair| self.place(pair[1]) - self.place(pair[0]));
        let short = values.iter().all(|&value| number::real(value, 6).len() <= 5);
        self.ticks = match self.log {
            // The few values of a sweep make the best ticks.
            true if (2..=8).contains(&values.len()) && short && gaps.fold(1.0, f64::min) > 0.11 => {
                values.iter().map(|&value| (value, number::real(value, 6))).collect()
            }
            true if high - low >= 1.05 => decades(low, high),
            _ => even(self.range, whole),
        };
        let (low, high) = self.range;
        self.ticks.retain(|(value, _)| (low..=high).contains(value));
    }
}

/// Multiples of 1, 2 or 5 times a power of ten.
fn even((low, high): (f64, f64), whole: bool) -> Vec<(f64, String)> {
    let size = low.abs().max(high.abs());
    // Long labels need more room each.
    let most = if size / (high - low) > 300.0 { 3.5 } else { 6.5 };
    let power = 10_f64.powf(((high - low) / most).log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .map(|it| it * power)
        .into_iter()
        .find(|step| (high - low) / step <= most)
        .unwrap_or(10.0 * power);
    // One tick alone would give no scale.
    let is_alone = (high / step).floor() <= (low / step).ceil();
    let step = step
        / if !is_alone {
            1.0
        } else if step == 5.0 * power {
            2.5
        } else {
            2.0
        };
    let step = if whole { step.max(1.0) } else { step };
    let places = (-(step * 1.001).log10().floor()).max(0.0) as usize;
    let digits = ((size.log10().floor() - (step * 1.001).log10().floor()).max(0.0)) as usize;
    let label = |value: f64| match () {
        () if value == 0.0 => "0".to_owned(),
        () if (1e-3..1e6).contains(&size) || digits > 3 && (1e-3..1e15).contains(&size) => {
            format!("{value:.places$}")
        }
        () => format!("{value:.digits$e}"),
    };
    // Three steps of 0.1 must not pass an end at 0.3.
    let rounded = |value: f64| format!("{value:.14e}").parse().unwrap_or(value);
    let first = rounded(low / step).ceil();
    let values = (0..12)
        .map(|at| rounded((first + f64::from(at)) * step))
        .take_while(|&value| value <= high);
    values.map(|value| (value, label(value).replace('-', "−"))).collect()
}

/// Powers of ten between two logarithms, with some multiples of them if there is room.
fn decades(low: f64, high: f64) -> Vec<(f64, String)> {
    let multiples: &[u8] = match high - low {
        ..2.2 => &[1, 2, 5],
        ..3.2 => &[1, 3],
        _ => &[1],
    };
    let stride = ((high - low) / 7.0).ceil() as i32;
    let is_plain = low > -4.0 && high < 5.0;
    let raised = |power: i32| -> String {
        let digit = |c: char| {
            c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻')
        };
        power.to_string().chars().map(digit).collect()
    };
    let tick = |power: i32, multiple: u8| {
        let value: f64 = format!("{multiple}e{power}").parse().expect("a number");
        let label = match multiple {
            _ if is_plain => value.to_string(),
            1 => format!("10{}", raised(power)),
            _ => format!("{multiple}×10{}", raised(power)),
        };
        (low..=high).contains(&value.log10()).then_some((value, label))
    };
    let powers = (low.floor() as i32..=high.ceil() as i32).filter(|power| power % stride == 0);
    powers
        .flat_map(|power| multiples.iter().filter_map(move |&multiple| tick(power, multiple)))
        .collect()
}
