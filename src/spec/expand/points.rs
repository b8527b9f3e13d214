//! The points of a sweep, and the typed values of each.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use tempolab_core::{
    catalog::{Args, Param},
    expr::Name,
    value::Value,
};

use crate::{
    MAX_RUNS,
    parse::{Axis, Binding, Case, Given, Sweep, yaml},
    source::{Source, Spanned, all},
};

/// One combination of a sweep's values.
#[derive(Clone)]
pub(crate) struct SweepPoint<'a> {
    sweep: &'a Sweep,
    pub case: Option<&'a str>,
    pub values: Vec<(&'a Spanned<String>, &'a Given)>,
}

impl<'a> SweepPoint<'a> {
    pub fn get(&self, name: &str) -> Option<&'a Given> {
        self.values.iter().find(|(key, _)| key.value == name).map(|&(_, given)| given)
    }

    /// A parameter's text as far as it chooses a recipe: one that is bound is given, but has none yet.
    pub fn text_for_recipe(&self, name: &str) -> Option<&'a str> {
        if self.sweep.is_free(name) {
            return None;
        }
        let is_bound = self.sweep.bindings.iter().any(|binding| binding.name.value == name);
        self.get(name).map(|given| given.text.as_str()).or(is_bound.then_some(""))
    }
}

impl Sweep {
    /// The axes of one case under one profile. A later one replaces an earlier one of its name.
    fn axes_of<'a>(&'a self, case: &'a Case, profile: Option<&str>) -> Vec<&'a Axis> {
        let overlay = profile.and_then(|name| self.by_profile.get(name)).into_iter().flatten();
        let axes = self.axes.iter().chain(overlay).chain(&case.axes);
        let by_name: IndexMap<_, _> = axes.map(|axis| (&axis.name.value, axis)).collect();
        by_name.into_values().collect()
    }

    /// Every combination, with the last axis changing fastest, or `None` if they are too many.
    pub(super) fn points(&self, profile: Option<&str>) -> Option<Vec<SweepPoint<'_>>> {
        let mut points = Vec::new();
        for case in self.cases.iter().filter(|case| case.profiles.admit(profile)) {
            let axes = self.axes_of(case, profile);
            let size = axes.iter().map(|axis| axis.values.len()).fold(1, usize::saturating_mul);
            if size.saturating_add(points.len()) > MAX_RUNS {
                return None;
            }
            points.extend((0..size).map(|number| self.point(case, &axes, number)));
        }
        Some(points)
    }

    fn point<'a>(&'a self, case: &'a Case, axes: &[&'a Axis], mut number: usize) -> SweepPoint<'a> {
        let mut values = Vec::with_capacity(axes.len());
        for axis in axes.iter().rev() {
            values.push((&axis.name, &axis.values[number % axis.values.len()]));
            number /= axis.values.len();
        }
        values.reverse();
        SweepPoint { sweep: self, case: case.name.as_deref(), values }
    }

    /// Few points, among which each word occurs that the sweep has under any of `profiles`.
    pub fn samples(&self, profiles: &[String]) -> Vec<SweepPoint<'_>> {
        let mut samples = Vec::new();
        for profile in [None].into_iter().chain(profiles.iter().map(|name| Some(name.as_str()))) {
            for case in self.cases.iter().filter(|case| case.profiles.admit(profile)) {
                let axes = self.axes_of(case, profile);
                if axes.iter().any(|axis| axis.values.is_empty()) {
                    continue;
                }
                let first = self.point(case, &axes, 0);
                for (at, axis) in axes.iter().enumerate() {
                    for word in axis.values.iter().filter(|it| it.untyped.number().is_none()) {
                        let mut sample = first.clone();
                        sample.values[at].1 = word;
                        samples.push(sample);
                    }
                }
                samples.push(first);
            }
        }
        samples
    }
}

/// The typed values of a point.
#[derive(Debug, Clone, Default)]
pub(super) struct Values {
    /// Those of declared parameters.
    pub declared: Args,
    /// Those of free variables, and of a command's own parameters.
    pub undeclared: Args,
    /// How the undeclared ones were typed.
    pub spellings: BTreeMap<String, String>,
}

impl Values {
    pub fn all(&self) -> Args {
        let mut all = self.declared.clone();
        for (name, value) in self.undeclared.iter() {
            all.set(name, value.clone());
        }
        all
    }
}

/// What a name outside a sweep stands for in its `bind`.
pub(super) enum Outer {
    Value(Value),
    /// A fact of an instance that has yet to be made.
    Pending,
    Unknown,
}

/// Why `bind` gave no values.
pub(super) enum Unbound {
    Pending,
    /// The mistake has been reported.
    Mistaken,
}

/// Gives types to the values of one sweep.
pub(super) struct Typer<'a> {
    pub source: &'a Source,
    pub sweep: &'a Sweep,
    pub params: &'a [Param],
    /// Whether it takes parameters that no one declares, as a command does.
    pub is_open: bool,
}

impl Typer<'_> {
    pub fn values(&self, point: &SweepPoint) -> Option<Values> {
        let mut values = Values::default();
        all(point.values.iter().map(|(name, given)| self.set(&mut values, name, given)))?;
        Some(values)
    }

    fn set(&self, values: &mut Values, name: &Spanned<String>, given: &Given) -> Option<()> {
        let is_free = self.sweep.is_free(&name.value);
        match Param::find(self.params, &name.value) {
            Ok(param) if is_free => {
                let message = format!("`{}` is a parameter; give it under `with`", param.name);
                return self.source.fail(name.span.clone(), message);
            }
            Ok(param) => {
                let value = self.source.at(&given.span, yaml::typed(&given.text, param))?;
                values.declared.set(param.name, value);
            }
            Err(_) if is_free || self.is_open => {
                values.undeclared.set(&name.value, given.untyped.clone());
                values.spellings.insert(name.value.clone(), given.text.clone());
            }
            Err(_) if self.params.is_empty() => {
                let message = format!(
                    "there is no parameter `{}`; a free variable goes under `let`",
                    name.value
                );
                return self.source.fail(name.span.clone(), message);
            }
            Err(unknown) => return self.source.fail(name.span.clone(), unknown),
        }
        Some(())
    }

    /// Adds the bound parameters, which may read `outer`, `values` and the defaults.
    pub fn bind(&self, values: &mut Values, outer: &dyn Fn(&Name) -> Outer) -> Result<(), Unbound> {
        for binding in &self.sweep.bindings {
            let value = self.evaluate(binding, values, outer)?;
            let given =
                Given::new(value.to_string(), value.number().is_none(), &binding.term.place.span);
            self.set(values, &binding.name, &given).ok_or(Unbound::Mistaken)?;
        }
        Ok(())
    }

    fn evaluate(
        &self,
        binding: &Binding,
        values: &Values,
        outer: &dyn Fn(&Name) -> Outer,
    ) -> Result<Value, Unbound> {
        let expr = &binding.term.expr;
        let scope = |name: &Name| match outer(name) {
            Outer::Value(value) => Some(value),
            _ if name.owner.is_none() => self.own_value(values, &name.name).cloned(),
            _ => None,
        };
        if let Some(value) = expr.eval(&scope) {
            return Ok(value);
        }
        let cause = match expr.names().find(|(name, _)| scope(name).is_none()) {
            Some((name, _)) if matches!(outer(name), Outer::Pending) => {
                return Err(Unbound::Pending);
            }
            Some((name, _)) => format!("there is no parameter or fact `{name}` here"),
            None => "this has no value".to_owned(),
        };
        self.source.report(binding.term.place.span.clone(), cause);
        Err(Unbound::Mistaken)
    }

    fn own_value<'v>(&'v self, values: &'v Values, name: &str) -> Option<&'v Value> {
        let given = values.declared.get(name).or_else(|| values.undeclared.get(name));
        given.or_else(|| self.params.iter().find(|param| param.name == name)?.default.as_ref())
    }
}
