//! The values given for some parameters.

use std::collections::BTreeMap;

use super::{Param, Params};
use crate::value::Value;

/// The validated values of some parameters, with defaults filled in.
#[derive(Debug, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Args(BTreeMap<String, Value>);

impl Args {
    /// Validates `name = text` pairs against `params`.
    pub(crate) fn parse<'a>(
        params: &[Param],
        pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self, String> {
        let mut args = Self::default();
        for (name, text) in pairs {
            args.set(name, Param::find(params, name)?.parse(text)?);
        }
        args.complete(params)
    }

    /// Fills in defaults, and checks that no required parameter is left out.
    pub(crate) fn complete(mut self, params: &[Param]) -> Result<Self, String> {
        for param in params {
            match &param.default {
                _ if self.0.contains_key(param.name) => {}
                Some(default) => self.set(param.name, default.clone()),
                None if param.required => {
                    return Err(format!("`{}` is missing: {}", param.name, param.help));
                }
                None => {}
            }
        }
        Ok(self)
    }

    /// The values as their [`params!`](crate::params) struct.
    pub fn read<P: Params>(&self) -> P {
        P::read(self)
    }

    /// One value.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }

    pub(crate) fn set(&mut self, name: &str, value: Value) {
        self.0.insert(name.to_owned(), value);
    }

    /// These values, and for the names that they lack, those of `others`.
    #[must_use]
    pub(crate) fn over(self, others: &Self) -> Self {
        Self(others.0.clone().into_iter().chain(self.0).collect())
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(&str) -> bool) {
        self.0.retain(|name, _| keep(name));
    }

    /// The values, in order of name.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }
}
