//! Operators and functions on values. Whole numbers stay exact wherever the result is whole too.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Euclid, Signed, ToPrimitive, Zero};

use super::{Evaluated, Function, Gap, Operator, number};
use crate::value::{MOST_DIGITS, Value};

/// A longer result is a real number, so that no chain of products takes for ever.
const MOST_BITS: u64 = 3 * MOST_DIGITS as u64;

impl Operator {
    /// The result of an operator that neither compares nor connects.
    pub fn apply(self, left: &Value, right: &Value) -> Evaluated {
        let short = match (self, left, right) {
            (_, Value::Real(a), Value::Real(b)) => return Ok(self.of(*a, *b).into()),
            (Self::Add, Value::Int(a), Value::Int(b)) => a.checked_add(*b),
            (Self::Subtract, Value::Int(a), Value::Int(b)) => a.checked_sub(*b),
            (Self::Multiply, Value::Int(a), Value::Int(b)) => a.checked_mul(*b),
            _ => None,
        };
        let long = || Some(self.of_wholes(left.whole()?, right.whole()?)?.into());
        match short.map(Value::Int).or_else(long) {
            Some(whole) => Ok(whole),
            None => Ok(self.of(number(left)?, number(right)?).into()),
        }
    }

    fn of_wholes(self, a: BigInt, b: BigInt) -> Option<BigInt> {
        match self {
            Self::Add => Some(a + b),
            Self::Subtract => Some(a - b),
            Self::Multiply if a.bits() + b.bits() <= MOST_BITS => Some(a * b),
            Self::Remainder if !b.is_zero() => Some(a.rem_euclid(&b)),
            Self::Power => {
                let power = b.to_u32()?;
                (a.bits() * u64::from(power) <= MOST_BITS).then(|| a.pow(power))
            }
            _ => None,
        }
    }
}

impl Function {
    /// The result of a function that reads no more than its arguments, all of which are numbers.
    pub(super) fn apply(self, arguments: &[Value]) -> Evaluated {
        let first = &arguments[0];
        let real = || match arguments {
            [only] => Ok(self.of(&[number(only)?])),
            _ => Ok(self.of(&arguments.iter().map(number).collect::<Evaluated<Vec<_>>>()?)),
        };
        match (self, first.whole()) {
            (Self::Min | Self::Max, _) => {
                let wanted = if self == Self::Min { Ordering::Less } else { Ordering::Greater };
                let best = extreme(wanted, arguments.iter().cloned())?;
                Ok(best.whole().map_or(best, Value::from))
            }
            (Self::Abs, Some(whole)) => Ok(whole.abs().into()),
            (Self::Floor | Self::Ceil | Self::Round, Some(whole)) => Ok(whole.into()),
            (Self::Finite, Some(_)) => Ok(true.into()),
            (Self::Close, Some(a)) if let Some(b) = arguments[1].whole() => {
                let size = |whole: BigInt| number(&whole.abs().into());
                let (gap, larger) = (size(&a - &b)?, size(a)?.max(size(b)?));
                Ok((gap == 0.0 || gap / larger <= number(&arguments[2])?).into())
            }
            (Self::Close | Self::Finite, _) => real().map(|flag| (flag != 0.0).into()),
            _ => real().map(Value::Real),
        }
    }
}

/// The least or the greatest of some values.
pub fn extreme(wanted: Ordering, values: impl IntoIterator<Item = Value>) -> Evaluated {
    let mut values = values.into_iter();
    let first = values.next().ok_or(Gap::TooFew)?;
    values.try_fold(first, |best, value| match value.compare(&best) {
        Some(order) => Ok(if order == wanted { value } else { best }),
        None if value.is_number() && best.is_number() => Err(Gap::Rounded),
        None => Err(Gap::NaN),
    })
}
