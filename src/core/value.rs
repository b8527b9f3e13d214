//! The scalar that parameters, metrics and expressions share.

use std::{cmp::Ordering, fmt};

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// The most digits of a whole number.
pub(crate) const MOST_DIGITS: usize = 4096;

/// Each whole number below this size has a float of its own.
pub const EXACT_BELOW: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// A parameter's or a metric's value.
///
/// Whole numbers stay exact, since a time stamp in nanoseconds does not fit a float. In JSON the
/// numbers that are not finite are the strings `"inf"`, `"-inf"` and `"nan"`, and a whole number past
/// 64 bits is the string of its digits.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// A whole number that does not fit `Int`.
    Big(Box<BigInt>),
    /// A real number, which may be infinite.
    Real(f64),
    /// Any other text.
    Text(String),
}

/// A value as a key of a map.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Exact<'v> {
    Bool(bool),
    Int(i64),
    Big(&'v BigInt),
    /// The bits of a real number.
    Real(u64),
    Text(&'v str),
}

impl Value {
    #[doc(hidden)]
    pub fn exact(&self) -> Exact<'_> {
        match self {
            Self::Bool(flag) => Exact::Bool(*flag),
            Self::Int(whole) => Exact::Int(*whole),
            Self::Big(whole) => Exact::Big(whole),
            Self::Real(real) => Exact::Real(real.to_bits()),
            Self::Text(text) => Exact::Text(text),
        }
    }

    /// The value as a number. `true` is 1 and `false` is 0, so that a mean of flags is a share.
    #[inline]
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Bool(flag) => Some(f64::from(flag)),
            Self::Int(whole) => Some(whole as f64),
            Self::Big(ref whole) => whole.to_f64(),
            Self::Real(real) => Some(real),
            Self::Text(_) => None,
        }
    }

    /// Whether it is a number, and neither a flag nor text.
    #[doc(hidden)]
    pub fn is_number(&self) -> bool {
        !matches!(self, Self::Bool(_) | Self::Text(_))
    }

    /// Whether it is a number or a flag that nothing has rounded.
    #[doc(hidden)]
    pub fn is_whole(&self) -> bool {
        !matches!(self, Self::Real(_) | Self::Text(_))
    }

    pub(crate) fn whole(&self) -> Option<BigInt> {
        match self {
            Self::Bool(flag) => Some(u8::from(*flag).into()),
            Self::Int(whole) => Some((*whole).into()),
            Self::Big(whole) => Some((**whole).clone()),
            Self::Real(_) | Self::Text(_) => None,
        }
    }

    /// The whole number past 64 bits of which `text` is the one spelling.
    fn big(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        let is_plain = (19..=MOST_DIGITS).contains(&digits.len())
            && !digits.starts_with('0')
            && digits.bytes().all(|byte| byte.is_ascii_digit());
        let whole: BigInt = is_plain.then(|| text.parse().ok())??;
        whole.to_i64().is_none().then(|| whole.into())
    }

    /// Reads text of no declared type. Only a number's own spelling makes one: `007` is text.
    #[doc(hidden)]
    pub fn infer(text: &str) -> Self {
        let digits = text.trim_start_matches('-').as_bytes();
        let padded = matches!(digits, [b'0', b'0'..=b'9', ..]);
        let numeric = matches!(digits, [b'0'..=b'9' | b'.', ..] | b"inf") && !padded;
        match (text, text.parse(), text.parse()) {
            ("true" | "false", ..) => Self::Bool(text == "true"),
            (_, Ok(whole), _) if numeric => Self::Int(whole),
            (_, _, Ok(real)) if numeric => Self::big(text).unwrap_or(Self::Real(real)),
            _ => Self::Text(text.to_owned()),
        }
    }

    /// Reads what a program or a paper prints, which may be `NaN`, `+1.5`, `−2` or `1,234,567`. A
    /// leading zero may mean something, and so may the one comma of `1,234`, so those stay text.
    #[doc(hidden)]
    pub fn printed(text: &str) -> Self {
        let signed = text.strip_prefix('+').unwrap_or(text).replace('−', "-");
        let plain = without_groups(&signed).unwrap_or(signed);
        match Self::infer(&plain) {
            Self::Text(_) if !plain.starts_with('0') => {
                plain.parse().map_or(text.into(), Self::Real)
            }
            Self::Text(_) => text.into(),
            value => value,
        }
    }

    /// Compares numbers with numbers and text with text. A whole number has no order with a real
    /// one that it and its neighbours all round to.
    #[doc(hidden)]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Some(a.cmp(b)),
            (Self::Text(a), Self::Text(b)) => Some(a.cmp(b)),
            _ if self.is_whole() && other.is_whole() => Some(self.whole().cmp(&other.whole())),
            _ => {
                let (a, b) = (self.number()?, other.number()?);
                if a == b && a.abs() >= EXACT_BELOW && (self.is_whole() || other.is_whole()) {
                    let finite = |value: &Self| if value.is_whole() { 0.0 } else { a };
                    return finite(self).partial_cmp(&finite(other)).filter(|_| a.is_infinite());
                }
                a.partial_cmp(&b)
            }
        }
    }
}

/// A number whose thousands are set apart, without those marks.
fn without_groups(text: &str) -> Option<String> {
    const MARKS: [char; 5] = [',', '_', '\'', '\u{2009}', '\u{202f}'];
    let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
    let groups: Vec<&str> = whole.trim_start_matches('-').split(MARKS).collect();
    let is_clear = groups.len() > 2 || !fraction.is_empty() || !whole.contains(',');
    let is_grouped = (1..=3).contains(&groups[0].len())
        && groups[1..].iter().all(|group| group.len() == 3)
        && groups.concat().bytes().all(|byte| byte.is_ascii_digit());
    (is_clear && is_grouped).then(|| whole.replace(MARKS, "") + fraction)
}

/// Full precision: the text reads back as the same value.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Bool(flag) => flag.fmt(f),
            Self::Int(whole) => whole.fmt(f),
            Self::Big(ref whole) => whole.fmt(f),
            Self::Real(real) if real.is_nan() => f.pad("nan"),
            Self::Real(real) if real == 0.0 || (1e-5..1e16).contains(&real.abs()) => real.fmt(f),
            Self::Real(real) => fmt::LowerExp::fmt(&real, f),
            Self::Text(ref text) => text.fmt(f),
        }
    }
}

macro_rules! conversions {
    ($($from:ty => $convert:expr,)*) => {$(
        impl From<$from> for Value {
            fn from(value: $from) -> Self {
                $convert(value)
            }
        }
    )*};
}

conversions! {
    bool => Value::Bool,
    i64 => Value::Int,
    f64 => Value::Real,
    String => Value::Text,
    &str => |text: &str| Value::Text(text.to_owned()),
    i32 => |whole| Value::Int(i64::from(whole)),
    u32 => |whole| Value::Int(i64::from(whole)),
    u64 => |whole| i64::try_from(whole).map_or_else(|_| BigInt::from(whole).into(), Value::Int),
    BigInt => |whole: BigInt| whole.to_i64().map_or_else(|| Value::Big(whole.into()), Value::Int),
    usize => |whole| Value::from(whole as u64),
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Bool(flag) => serializer.serialize_bool(flag),
            Self::Int(whole) => serializer.serialize_i64(whole),
            Self::Real(real) if real.is_finite() => serializer.serialize_f64(real),
            _ => serializer.collect_str(self),
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ScalarVisitor)
    }
}

struct ScalarVisitor;

impl de::Visitor<'_> for ScalarVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, a boolean or a string")
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Value, E> {
        Ok(flag.into())
    }

    fn visit_i64<E>(self, whole: i64) -> Result<Value, E> {
        Ok(whole.into())
    }

    fn visit_u64<E>(self, whole: u64) -> Result<Value, E> {
        Ok(whole.into())
    }

    fn visit_f64<E>(self, real: f64) -> Result<Value, E> {
        Ok(real.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(match text {
            "inf" => f64::INFINITY.into(),
            "-inf" => f64::NEG_INFINITY.into(),
            "nan" => f64::NAN.into(),
            _ => Value::big(text).unwrap_or_else(|| text.into()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_keeps_infinity_and_nanoseconds() {
        let values = vec![f64::INFINITY.into(), 1_700_000_000_000_000_001_i64.into(), 0.1.into()];
        let json = serde_json::to_string(&values).unwrap();
        assert_eq!(json, r#"["inf",1700000000000000001,0.1]"#);
        assert_eq!(serde_json::from_str::<Vec<Value>>(&json).unwrap(), values);
    }

    #[test]
    fn json_keeps_a_whole_number_of_any_length() {
        for digits in ["9223372036854775808", "-100000000000000000001", &"7".repeat(400)] {
            let value = Value::infer(digits);
            assert!(matches!(value, Value::Big(_)) && value.to_string() == digits);
            let json = serde_json::to_string(&value).unwrap();
            assert_eq!(serde_json::from_str::<Value>(&json).unwrap(), value);
        }
    }

    #[test]
    fn a_printed_number_may_have_a_sign_and_groups_that_leave_no_doubt() {
        for (text, number) in [
            ("1,234,567", "1234567"),
            ("-1,234.5", "-1234.5"),
            ("1_234", "1234"),
            ("+7", "7"),
            ("−2", "-2"),
        ] {
            assert_eq!(Value::printed(text), Value::infer(number));
        }
        for text in ["1,234", "1,2,3", "007", "12,34,567", "a,bcd,efg", ""] {
            assert_eq!(Value::printed(text), text.into());
        }
    }

    #[test]
    fn only_a_numbers_own_spelling_is_a_number() {
        assert_eq!(Value::infer("1e-1"), Value::Real(0.1));
        assert_eq!(Value::infer("-7"), Value::Int(-7));
        for text in ["007", "no", "nan", "Infinity", "+1", ""] {
            assert_eq!(Value::infer(text), text.into());
        }
    }
}
