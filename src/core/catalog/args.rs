//! The values given for some parameters.

use std::{
    collections::BTreeMap,
    hash::{Hash, Hasher},
};

use super::{Domain, InputFile, Param, ParamType, Params};
use crate::{
    error::Error,
    value::{Exact, Value},
};

/// Reads a file for a generator, which does no input or output itself.
pub type ReadLines = fn(&InputFile) -> Result<Vec<String>, Error>;

/// The validated values of some parameters, with defaults filled in.
#[derive(Debug, Clone, Default, serde::Serialize, serde::Deserialize)]
#[serde(transparent)]
pub struct Args {
    values: BTreeMap<String, Value>,
    /// The lines of the files that a generator's parameters name, while it is at work.
    #[serde(skip)]
    lines: Vec<(InputFile, Vec<String>)>,
}

impl Args {
    /// Validates `name = text` pairs against `params`.
    #[doc(hidden)]
    pub fn parse<'a>(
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
    #[doc(hidden)]
    pub fn complete(mut self, params: &[Param]) -> Result<Self, String> {
        for param in params {
            match &param.default {
                _ if self.values.contains_key(param.name) => {}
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
        self.values.get(name)
    }

    #[doc(hidden)]
    pub fn set(&mut self, name: &str, value: Value) {
        self.values.insert(name.to_owned(), value);
    }

    /// These values, and for the names that they lack, those of `others`.
    #[must_use]
    #[doc(hidden)]
    pub fn over(self, others: &Self) -> Self {
        Self { values: others.values.clone().into_iter().chain(self.values).collect(), ..self }
    }

    #[doc(hidden)]
    pub fn retain(&mut self, keep: impl Fn(&str) -> bool) {
        self.values.retain(|name, _| keep(name));
    }

    /// The same values, with the lines of each file that one of `params` names.
    pub(super) fn with_lines(&self, params: &[Param], read: ReadLines) -> Result<Self, Error> {
        let mut lines = Vec::new();
        for param in params.iter().filter(|param| param.domain == Domain::File) {
            if let Some(file) = InputFile::read(self.get(param.name)) {
                lines.push((file.clone(), read(&file)?));
            }
        }
        Ok(Self { values: self.values.clone(), lines })
    }

    /// The lines of a file that one of a generator's parameters names.
    #[doc(hidden)]
    pub fn lines(&self, file: &InputFile) -> &[String] {
        let found = self.lines.iter().find(|(other, _)| other == file);
        &found.expect("a generator's files are read before it is called").1
    }

    /// The values, in order of name.
    #[doc(hidden)]
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.values.iter().map(|(name, value)| (name.as_str(), value))
    }

    fn exact(&self) -> impl Iterator<Item = (&str, Exact<'_>)> {
        self.iter().map(|(name, value)| (name, value.exact()))
    }
}

/// Two are equal if they would give one key. So unlike numbers, NaN equals itself.
impl PartialEq for Args {
    fn eq(&self, other: &Self) -> bool {
        self.exact().eq(other.exact())
    }
}

impl Eq for Args {}

impl Hash for Args {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.exact().for_each(|entry| entry.hash(state));
    }
}
