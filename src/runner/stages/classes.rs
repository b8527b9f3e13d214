//! Solves and checks one instance after another, and sorts them into classes.

use std::{collections::HashSet, ops::ControlFlow};

use hashbrown::HashMap;
use tempolab_core::{
    catalog::{Catalog, Checked, Instance, Maker, Metrics, Solver, Task},
    error::{Result, grouped},
    members::Part,
    value::Value,
};
use tempolab_spec::{CensusCall, Class, InnerRun, results::Status};

/// The most classes of one shard. Each will get ordinary runs.
const MOST_CLASSES: usize = 50_000;

pub(super) struct Classes<'a> {
    call: &'a CensusCall,
    maker: Maker,
    runs: Vec<Run<'a>>,
    /// The facts that the spec reads.
    facts: Vec<&'a str>,
    classes: Vec<Class>,
    /// The place of each class, by its values as bytes.
    places: HashMap<Vec<u8>, usize>,
    /// What serves one instance after another.
    last: Option<Instance>,
    values: Vec<u8>,
    answers: Vec<Answered>,
}

struct Run<'a> {
    solver: &'a Solver,
    inner: &'a InnerRun,
    /// Those of its metrics that the spec reads.
    kept: Vec<&'static str>,
}

/// How a run ended, how far it is checked, and its metrics if it has an answer.
type Answered = (Status, Checked, Option<Metrics>);

impl Run<'_> {
    fn on(&self, instance: Option<&Instance>) -> Answered {
        let task = instance
            .map(|instance| Task::new(instance, &self.inner.args, self.inner.seed.unwrap_or(0)));
        let Some((task, Ok(answer))) = task.map(|task| (task, self.solver.solve(&task))) else {
            return (Status::Unsupported, Checked::No, None);
        };
        match self.solver.verify(&task, &answer) {
            Ok(checked) => (Status::Ok, checked, Some(answer.metrics)),
            Err(_) => (Status::Wrong, Checked::No, None),
        }
    }
}

/// Appends bytes that no other value has, and that no other value's begin with.
fn append(value: Option<&Value>, bytes: &mut Vec<u8>) {
    let (tag, word) = match value {
        None => return bytes.push(0),
        Some(&Value::Bool(flag)) => return bytes.push(1 + u8::from(flag)),
        Some(&Value::Int(whole)) => (3, whole as u64),
        Some(Value::Real(real)) => (4, real.to_bits()),
        // No text has the byte that ends this.
        Some(other) => {
            return bytes.extend([&[5], format!("{other:?}").as_bytes(), &[0xff]].concat());
        }
    };
    bytes.push(tag);
    bytes.extend_from_slice(&word.to_le_bytes());
}

impl<'a> Classes<'a> {
    pub fn new(call: &'a CensusCall, catalog: &'a Catalog) -> Result<Self> {
        let mut runs = Vec::new();
        for (inner, _) in &call.runs {
            let solver = catalog.solver(&inner.solver)?;
            let names = solver.all_metrics().map(|metric| metric.name);
            runs.push(Run {
                solver,
                inner,
                kept: names.filter(|&name| call.kept.contains(name)).collect(),
            });
        }
        let recipe = call.family.recipe(catalog)?;
        let facts = recipe.facts().chain(recipe.kind().facts()).map(|fact| fact.name);
        let facts: HashSet<&str> = facts.chain(["vertices", "edges"]).collect();
        Ok(Self {
            call,
            maker: call.family.maker(catalog)?,
            runs,
            facts: call
                .kept
                .iter()
                .map(String::as_str)
                .filter(|name| facts.contains(name))
                .collect(),
            classes: Vec::new(),
            places: HashMap::new(),
            last: None,
            values: Vec::new(),
            answers: Vec::new(),
        })
    }

    /// Makes the runs on a member, and tells `starting` the number of each. It breaks if there are too
    /// many classes. An instance that cannot be made counts as one that no solver supports.
    pub fn add(&mut self, member: &[Part], starting: impl Fn(usize)) -> ControlFlow<()> {
        starting(0);
        self.last = (self.maker)(member, self.last.take()).ok();
        let instance = self.last.as_ref();
        self.values.clear();
        self.answers.clear();
        for name in &self.facts {
            append(instance.and_then(|instance| instance.fact(name)).as_ref(), &mut self.values);
        }
        for (number, run) in self.runs.iter().enumerate() {
            starting(number);
            let (status, checked, metrics) = run.on(instance);
            self.values.extend([status as u8, checked as u8]);
            for name in &run.kept {
                append(metrics.as_ref().and_then(|metrics| metrics.get(name)), &mut self.values);
            }
            self.answers.push((status, checked, metrics));
        }
        if let Some(&place) = self.places.get(&self.values) {
            self.classes[place].count += 1;
            return ControlFlow::Continue(());
        }
        let facts = instance.map(Instance::facts).unwrap_or_default();
        let digest = |(status, checked, metrics): Answered| {
            self.call.digest(&facts, status, checked, &metrics.unwrap_or_default())
        };
        let mut answers: Vec<_> = self.answers.drain(..).map(digest).collect();
        if answers.is_empty() {
            // Without a solver, its one row has just the facts.
            answers.push(digest((Status::Ok, Checked::No, None)));
        }
        self.places.insert(self.values.clone(), self.classes.len());
        self.classes.push(Class { first: member.to_vec(), count: 1, answers });
        if self.classes.len() > MOST_CLASSES {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    pub fn set_aside(&mut self, member: &[Part]) {
        self.classes.push(Class { first: member.to_vec(), count: 1, answers: Vec::new() });
    }

    pub fn finish(self) -> Result<Vec<Class>> {
        if self.classes.len() <= MOST_CLASSES {
            return Ok(self.classes);
        }
        let names: Vec<_> = self.call.kept.iter().map(|name| format!("`{name}`")).collect();
        Err(format!(
            "a shard has over {} instances that differ in {}, and each would need runs of its own; \
             read fewer metrics, or take a smaller family",
            grouped(MOST_CLASSES),
            names.join(", ")
        )
        .into())
    }
}
