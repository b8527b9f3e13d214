//! The types that a parameter can have.

use std::path::PathBuf;

use super::{Bounds, Domain, ParamType};
use crate::{
    expr::Formula,
    graph::{Moment, Span},
    value::Value,
};

impl<T: ParamType> ParamType for Option<T> {
    const DOMAIN: Domain = T::DOMAIN;
    const BOUNDS: Bounds = T::BOUNDS;
    const REQUIRED: bool = false;

    fn read(value: Option<&Value>) -> Option<Self> {
        match value {
            None => Some(None),
            Some(_) => T::read(value).map(Some),
        }
    }
}

/// A file that a generator or a reader takes as a parameter. Its bytes, not its path, are in keys.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InputFile(pub PathBuf);

impl std::str::FromStr for InputFile {
    type Err = std::convert::Infallible;

    fn from_str(path: &str) -> Result<Self, Self::Err> {
        Ok(Self(path.into()))
    }
}

/// A value's text reads back as that value, so every type can be read from it.
macro_rules! param_types {
    ($($type:ty: $domain:ident,)*) => {$(
        impl ParamType for $type {
            const DOMAIN: Domain = Domain::$domain;

            fn read(value: Option<&Value>) -> Option<Self> {
                value?.to_string().parse().ok()
            }
        }
    )*};
}

/// These do without the text, since a solver reads them for each instance of an enumeration.
macro_rules! whole_types {
    ($($type:ty $(where $bounds:expr)?,)*) => {$(
        impl ParamType for $type {
            const DOMAIN: Domain = Domain::Whole;
            $(const BOUNDS: Bounds = $bounds;)?

            fn read(value: Option<&Value>) -> Option<Self> {
                match value? {
                    &Value::Int(whole) => whole.try_into().ok(),
                    other => other.to_string().parse().ok(),
                }
            }
        }
    )*};
}

whole_types! {
    i64,
    u32 where Bounds::at_least(0.0).at_most(u32::MAX as f64),
    u64 where Bounds::at_least(0.0),
    usize where Bounds::at_least(0.0),
}

param_types! {
    bool: Flag,
    f64: Real,
    String: Text,
    Span: Span,
    Moment: Moment,
    Formula: Formula,
    InputFile: File,
}

/// Declares an enum whose variants are a parameter's choices.
///
/// ```
/// tempolab::choice! {
///     enum Order {
///         Forward = "forward",
///         Backward = "backward",
///     }
/// }
///
/// tempolab::params! {
///     struct Scan {
///         /// The order in which contacts are read.
///         order: Order = "forward";
///     }
/// }
/// ```
#[macro_export]
macro_rules! choice {
    (
        $(#[$attribute:meta])*
        $visibility:vis enum $name:ident {$($(#[$doc:meta])* $variant:ident = $text:literal,)*}
    ) => {
        $(#[$attribute])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        $visibility enum $name {$($(#[$doc])* $variant,)*}

        impl $crate::catalog::ParamType for $name {
            const DOMAIN: $crate::catalog::Domain = $crate::catalog::Domain::Choice(&[$($text),*]);

            fn read(value: Option<&$crate::Value>) -> Option<Self> {
                match value?.to_string().as_str() {
                    $($text => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}
