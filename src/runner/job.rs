//! A run as a worker is told of it: whole in itself, with no spec behind it.

use std::{path::absolute, sync::Arc};

use serde::{Deserialize, Serialize};

use crate::{
    catalog::{Args, Catalog, Domain, Instance, Param, Recipe},
    error::{Error, Result},
    formats,
    spec::{InstancePoint, Limits, Method, Origin, Planned},
    value::Value,
};

/// How to get an instance.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Input {
    pub(super) origin: Origin,
    pub(super) args: Arc<Args>,
    /// Present only if it is used.
    pub(super) seed: Option<u64>,
    pub(super) repeat: usize,
}

impl Input {
    pub fn of(point: &InstancePoint) -> Self {
        // A cluster's node starts elsewhere, and a program in its spec's folder.
        let origin = match &point.origin {
            Origin::File(path) => Origin::File(absolute(path).unwrap_or_else(|_| path.clone())),
            other => other.clone(),
        };
        Self {
            origin,
            args: point.resolved.clone(),
            seed: point.random.then_some(point.seed),
            repeat: point.repeat,
        }
    }

    pub(super) fn recipe<'c>(&self, name: &str, catalog: &'c Catalog) -> Result<Recipe<'c>> {
        let given = |key: &str| {
            self.args
                .get(key)
                .map(|value| if let Value::Text(text) = value { text.as_str() } else { "" })
        };
        Ok(catalog.recipe(name, given)?)
    }

    pub fn build(&self, catalog: &Catalog) -> Result<Instance> {
        let seed = self.seed.unwrap_or(0);
        match &self.origin {
            Origin::Generator(name) => self.recipe(name, catalog)?.build(&self.args, seed),
            Origin::File(path) => Ok(formats::read_asked(path, &self.args, seed)?.instance),
            Origin::Missing(reason) => Err(Error::new(reason)),
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Job {
    pub input: Input,
    pub method: Method,
    pub args: Arc<Args>,
    /// The solver's own seed, present only if it is used.
    pub seed: Option<u64>,
    pub threads: usize,
    pub limits: Limits,
}

impl Job {
    pub fn of(planned: Planned, catalog: &Catalog) -> Self {
        let Planned { run, instance, solver } = planned;
        let random = match &solver.method {
            Method::Solver(name) => catalog.solver(name).is_ok_and(|solver| solver.about.random),
            Method::Program(program) => program.placeholders().iter().any(|name| name == "seed"),
        };
        let seed = random.then(|| instance.solver_seed());
        let (method, args) = (solver.method.clone(), run.args.clone());
        Self {
            input: Input::of(instance),
            method,
            args,
            seed,
            threads: solver.threads,
            limits: solver.limits,
        }
    }

    /// The value of a placeholder that is known before the instance is.
    pub fn placeholder(&self, name: &str) -> Option<String> {
        match name {
            "seed" => self.seed.map(|seed| seed.to_string()),
            "repeat" => Some(self.input.repeat.to_string()),
            "threads" => Some(self.threads.to_string()),
            "instance" | "source" | "target" | "directed" => None,
            _ => self.args.get(name).or(self.input.args.get(name)).map(Value::to_string),
        }
    }
}

/// The names of the parameters that are files.
pub(super) fn file_params(params: &[Param]) -> Vec<&'static str> {
    params.iter().filter(|param| param.domain == Domain::File).map(|param| param.name).collect()
}
