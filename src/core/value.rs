//! The scalar that parameters, metrics and expressions share.

use std::{cmp::Ordering, fmt};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// A parameter's or a metric's value.
///
/// Whole numbers stay exact, since a time stamp in nanoseconds does not fit a float. In JSON the
/// numbers that are not finite are the strings `"inf"`, `"-inf"` and `"nan"`.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Int(i64),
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
            Self::Real(real) => Some(real),
            Self::Text(_) => None,
        }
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
            (_, _, Ok(real)) if numeric => Self::Real(real),
            _ => Self::Text(text.to_owned()),
        }
    }

    /// Compares numbers with numbers and text with text.
    #[doc(hidden)]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Some(a.cmp(b)),
            (Self::Text(a), Self::Text(b)) => Some(a.cmp(b)),
            _ => self.number()?.partial_cmp(&other.number()?),
        }
    }
}

/// Full precision: the text reads back as the same value.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Bool(flag) => flag.fmt(f),
            Self::Int(whole) => whole.fmt(f),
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
    u64 => |whole| i64::try_from(whole).map_or(Value::Real(whole as f64), Value::Int),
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
            _ => text.into(),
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
    fn only_a_numbers_own_spelling_is_a_number() {
        assert_eq!(Value::infer("1e-1"), Value::Real(0.1));
        assert_eq!(Value::infer("-7"), Value::Int(-7));
        for text in ["007", "no", "nan", "Infinity", "+1", ""] {
            assert_eq!(Value::infer(text), text.into());
        }
    }
}
