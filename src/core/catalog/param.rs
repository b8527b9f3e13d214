//! Parameters: one declaration gives the type, default, bounds and help.

use super::{Args, Bounds};
use crate::{
    error::{excerpt, unknown},
    expr::Formula,
    graph::{Moment, Span},
    value::Value,
};

/// Declares a struct of parameters. A field's doc comment is its help, and its type says which
/// values it takes. A field with no default is required, unless it is an `Option`.
///
/// ```
/// use tempolab::{catalog::Bounds, params};
///
/// params! {
///     struct Sampling {
///         /// How many samples to draw.
///         samples: u64 = 1000 => Bounds::at_least(1.0);
///         /// The relative error at which to stop early.
///         epsilon: Option<f64> => Bounds::above(0.0).below(1.0);
///         /// Whether to pair each sample with its mirror image.
///         antithetic: bool = false;
///     }
/// }
/// ```
#[macro_export]
macro_rules! params {
    (
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident {$(
            $(#[doc = $help:literal])+
            $field:ident: $type:ty $(= $default:literal)? $(=> $bounds:expr)?;
        )*}
    ) => {
        $(#[$attribute])*
        $visibility struct $name {$(
            $(#[doc = $help])+
            pub $field: $type,
        )*}

        impl $crate::catalog::Params for $name {
            fn declare() -> Vec<$crate::catalog::Param> {
                vec![$(
                    $crate::catalog::Param::new::<$type>(stringify!($field), concat!($($help),+))
                        $(.within($bounds))?
                        $(.default(&$default.to_string()))?
                ),*]
            }

            fn read(args: &$crate::catalog::Args) -> Self {
                Self {$(
                    $field: $crate::catalog::ParamType::read(args.get(stringify!($field)))
                        .expect(concat!("`", stringify!($field), "` is declared and validated")),
                )*}
            }
        }
    };
}

/// A struct of parameters. [`params!`](crate::params) implements it.
pub trait Params {
    #[doc(hidden)]
    fn declare() -> Vec<Param>;
    #[doc(hidden)]
    fn read(args: &Args) -> Self;
}

/// No parameters.
impl Params for () {
    fn declare() -> Vec<Param> {
        Vec::new()
    }

    fn read(_: &Args) {}
}

/// A type that a parameter can have: `bool`, `u32`, `u64`, `usize`, `i64`, `f64`, `String`,
/// [`Span`], [`Formula`], an enum of [`choice!`](crate::choice), or an `Option` of one.
pub trait ParamType: Sized {
    #[doc(hidden)]
    const DOMAIN: Domain;
    #[doc(hidden)]
    const BOUNDS: Bounds = Bounds::FINITE;
    #[doc(hidden)]
    const REQUIRED: bool = true;
    #[doc(hidden)]
    fn read(value: Option<&Value>) -> Option<Self>;
}

/// The values of a [`ParamType`].
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    Flag,
    Whole,
    Real,
    Text,
    Choice(&'static [&'static str]),
    Span,
    Moment,
    Formula,
    /// A path, whose file's bytes stand for it in a key.
    File,
}

/// The declaration of one parameter. [`params!`](crate::params) makes these.
#[derive(Debug, Clone, PartialEq)]
pub struct Param {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub help: &'static str,
    #[doc(hidden)]
    pub domain: Domain,
    #[doc(hidden)]
    pub bounds: Bounds,
    #[doc(hidden)]
    pub default: Option<Value>,
    #[doc(hidden)]
    pub required: bool,
}

impl Param {
    #[doc(hidden)]
    pub fn new<T: ParamType>(name: &'static str, help: &'static str) -> Self {
        Self {
            name,
            help: help.trim(),
            domain: T::DOMAIN,
            bounds: T::BOUNDS,
            default: None,
            required: T::REQUIRED,
        }
    }

    /// Narrows the type's own bounds.
    #[doc(hidden)]
    #[must_use]
    pub fn within(self, bounds: Bounds) -> Self {
        let high =
            if self.bounds.high.value < bounds.high.value { self.bounds.high } else { bounds.high };
        Self { bounds: Bounds { high, ..bounds }, ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn default(self, text: &str) -> Self {
        let default = self.parse(text).expect("a default is a valid value");
        Self { default: Some(default), required: false, ..self }
    }

    /// Reads a value by the declared type, so that `1e-1`, `0.10` and `1/10` are one value.
    #[doc(hidden)]
    pub fn parse(&self, text: &str) -> Result<Value, String> {
        let value = match self.domain {
            Domain::Flag => match text.to_lowercase().as_str() {
                "true" | "yes" | "on" => Ok(true.into()),
                "false" | "no" | "off" => Ok(false.into()),
                _ => Err(self.expected()),
            },
            Domain::Whole => self.bounded(whole(text).map(Value::Int)),
            Domain::Real => self.bounded(real(text).map(Value::Real)),
            Domain::Text | Domain::File => Ok(text.into()),
            Domain::Choice(choices) if choices.contains(&text) => Ok(text.into()),
            Domain::Choice(choices) => return Err(unknown(self.name, text, choices)),
            Domain::Span => text.parse().map(Span::value),
            Domain::Moment => text.parse().map(Moment::value).map_err(String::from),
            Domain::Formula => text.parse().map(|formula: Formula| formula.to_string().into()),
        };
        value.map_err(|cause| format!("`{}` cannot be `{}`: {cause}", self.name, excerpt(text)))
    }

    /// The `value`, if there is one and it is a number within the bounds.
    fn bounded(&self, value: Option<Value>) -> Result<Value, String> {
        match value {
            Some(value) if value.number().is_some_and(|x| self.bounds.contain(x)) => Ok(value),
            _ => Err(self.expected()),
        }
    }

    fn expected(&self) -> String {
        format!("expected {}", self.values())
    }

    /// The values that it takes, in words.
    #[doc(hidden)]
    pub fn values(&self) -> String {
        match self.domain {
            Domain::Flag => "true or false".to_owned(),
            Domain::Whole | Domain::Real => {
                let noun = if self.domain == Domain::Whole { "whole number" } else { "number" };
                match self.bounds {
                    Bounds::FINITE => format!("a {noun}"),
                    bounds => format!("a {noun} {bounds}"),
                }
            }
            Domain::Text => "text".to_owned(),
            Domain::Choice(choices) => format!("one of {}", choices.join(", ")),
            Domain::Span => "a length of time".to_owned(),
            Domain::Moment => "a time stamp, or a date with its offset".to_owned(),
            Domain::Formula => "an expression in t".to_owned(),
            Domain::File => "a file".to_owned(),
        }
    }

    /// The one of `params` with this name.
    #[doc(hidden)]
    pub fn find<'a>(params: &'a [Self], name: &str) -> Result<&'a Self, String> {
        let found = params.iter().find(|param| param.name == name);
        found.ok_or_else(|| unknown("parameter", name, params.iter().map(|param| param.name)))
    }
}

/// Reads a number that may have underscores, or be YAML's `.inf`.
fn number(text: &str) -> Option<f64> {
    text.trim().replace(".inf", "inf").replace('_', "").parse().ok()
}

/// Reads a number or a fraction.
fn real(text: &str) -> Option<f64> {
    let real: f64 = match text.split_once('/') {
        Some((numerator, denominator)) => number(numerator)? / number(denominator)?,
        None => number(text)?,
    };
    // Adding zero turns -0 into 0, which would otherwise be a second value.
    Some(real + 0.0)
}

/// Reads a whole number, which may also be spelt like `1e3` if a float holds it exactly.
fn whole(text: &str) -> Option<i64> {
    if let Ok(whole) = text.parse() {
        return Some(whole);
    }
    let real = real(text)?;
    if real.fract() == 0.0 && real.abs() < 9e15 { Some(real as i64) } else { None }
}
