//! The reduction from satisfiability: Theorem 5 and Corollary 7.

use super::{
    SOLVABLE, Sketch, Waiting,
    formula::{Cnf, Literal, MAX_VARIABLES},
};
use crate::{
    catalog::{
        Args, Bounds, Generator, InputFile, Instance, Kind, Metric, Rng, admit_instance, builtin,
        choice,
    },
    error::Error,
    graph::Time,
    params,
    problems::restless::problem::paper,
};

/// The almost complete variant has about the square of this many contacts.
const MAX_COMPLETED: usize = 5000;

choice! {
    enum Variant {
        Plain = "plain",
        DegreeSix = "degree-six",
        AlmostComplete = "almost-complete",
    }
}

params! {
    struct Formula {
        /// A formula in DIMACS format, in place of a random one.
        cnf: Option<InputFile>;
        /// The variables of a random formula.
        variables: Option<usize> => Bounds::at_least(1.0).at_most(MAX_VARIABLES as f64);
        /// The clauses of a random formula. By default 4.26 for each variable, where those of
        /// width 3 are hardest.
        clauses: Option<usize> => Bounds::at_least(0.0).at_most(1e7);
        /// The literals in each random clause.
        width: usize = 3 => Bounds::at_least(1.0).at_most(10.0);
        /// `degree-six` first splits clauses of more than three literals. `almost-complete` adds
        /// every edge but the one from source to target, at times when no path can use them.
        variant: Variant = "plain";
    }
}

params! {
    struct Effort {
        /// The most decisions, beyond one for each variable, that the SAT solver may take to find
        /// `solvable`. A formula that needs more is refused.
        max_decisions: u64 = 100_000 => Bounds::at_least(1.0).at_most(1e15);
    }
}

/// An occurrence of a literal becomes a named vertex with three contacts.
const BYTES_PER_LITERAL: f64 = 300.0;

const VARIABLES: Metric = Metric::new("variables", "The variables of the formula.");
const CLAUSES: Metric = Metric::new("clauses", "Its clauses.");
const LITERALS: Metric = Metric::new("literals", "The literals of all its clauses.");
const MAX_DEGREE: Metric = Metric::new("max_degree", "The largest degree in the underlying graph.");

builtin!(
    Generator::new(
        "restless-sat",
        "A graph of three layers with a restless path just if a formula is satisfiable. The paper \
         omits its gadget, so this one is this project's. `solvable` comes from a SAT solver.",
        Kind::Contacts,
        build,
    )
    .source(paper!("Theorem 5 and Corollary 7"))
    .params::<Formula>()
    .params::<Effort>()
    .params::<Waiting>()
    .metrics(&[SOLVABLE, VARIABLES, CLAUSES, LITERALS, MAX_DEGREE])
    .random()
    .validate(|args| match args.read() {
        Formula { cnf: Some(_), variables: None, clauses: None, .. } => Ok(()),
        Formula { cnf: None, variables: Some(variables), width, .. } if width > variables => {
            Err(format!("a clause of width {width} needs {width} variables, not {variables}"))
        }
        Formula { cnf: None, variables: Some(variables), clauses, width, .. } => {
            let literals = clauses.unwrap_or(hardest_clauses(variables)) * width;
            admit_instance(BYTES_PER_LITERAL * literals as f64)
        }
        _ => Err("give either `cnf`, or the `variables` and `clauses` of a random formula".into()),
    })
);

fn hardest_clauses(variables: usize) -> usize {
    (426 * variables + 50) / 100
}

fn build(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let (Formula { cnf, variables, clauses, width, variant }, Waiting { delta }) =
        (args.read(), args.read());
    let variables = variables.unwrap_or(0);
    let clauses = clauses.unwrap_or(hardest_clauses(variables));
    let mut formula = match cnf {
        Some(file) => Cnf::read(&file)?,
        None => Cnf::random(variables, clauses, width, rng),
    };
    let Effort { max_decisions } = args.read();
    let Some(solvable) = formula.is_satisfiable(max_decisions + formula.variables as u64) else {
        return Err(Error::new(format_args!(
            "the SAT solver has not settled the formula within the limit of {max_decisions} \
             decisions: raise `max_decisions`, or take a smaller formula"
        )));
    };
    if variant == Variant::DegreeSix {
        formula = formula.narrowed();
    }
    let mut sketch = gadget(&formula, delta.into());
    if variant == Variant::AlmostComplete {
        complete(&mut sketch, Time::from(delta) + 2)?;
    }
    let instance = sketch.instance();
    let graph = instance.network().graph();
    let links = graph.neighbours();
    let max_degree = graph.vertices().map(|vertex| links[vertex].len()).max().unwrap_or(0);
    Ok(instance
        .with_fact(SOLVABLE, solvable)
        .with_fact(VARIABLES, formula.variables)
        .with_fact(CLAUSES, formula.clauses.len())
        .with_fact(LITERALS, formula.clauses.iter().map(Vec::len).sum::<usize>())
        .with_fact(MAX_DEGREE, max_degree))
}

/// At time 1 the path passes, for each variable, through all occurrences of one of its literals,
/// which that makes false. At time Δ + 2 it needs an unused occurrence in each clause. Only the
/// vertex w bridges the wait between the two.
///
/// Its picture has a row for each literal and a column for each clause.
fn gadget(formula: &Cnf, delta: Time) -> Sketch {
    let last = formula.clauses.len();
    let u = |variable| if variable == 0 { "s".to_owned() } else { format!("u{variable}") };
    let c = |clause| if clause == last { "y".to_owned() } else { format!("c{clause}") };
    let name = |Literal { variable, positive }| {
        format!("{}{}", if positive { "x" } else { "not_x" }, variable + 1)
    };
    let mut sketch = Sketch::new();
    let mut occurrences = vec![[Vec::new(), Vec::new()]; formula.variables];
    let across = |clauses: f64| 0.15 + 0.85 * clauses / last.max(1) as f64;
    let down = |variables: f64| 0.75 * variables / formula.variables.max(1) as f64;
    let row = |it: Literal| down(it.variable as f64 + if it.positive { 0.25 } else { 0.75 });
    let mut places = [Vec::new(), Vec::new()];
    for (index, clause) in formula.clauses.iter().enumerate() {
        for &literal in clause {
            let occurrence = format!("{}_in_{}", name(literal), index + 1);
            sketch.path(delta + 2, [&c(index), &occurrence, &c(index + 1)]);
            let place = (across(index as f64 + 0.5), row(literal));
            places[usize::from(literal.positive)].push((occurrence.clone(), place));
            occurrences[literal.variable][usize::from(literal.positive)].push(occurrence);
        }
    }
    for (variable, both) in occurrences.into_iter().enumerate() {
        for (positive, mut through) in [false, true].into_iter().zip(both) {
            if through.is_empty() {
                let literal = Literal { variable, positive };
                through.push(name(literal));
                places[usize::from(positive)].push((name(literal), (across(0.0), row(literal))));
            }
            sketch.path(1, [vec![u(variable)], through, vec![u(variable + 1)]].concat());
        }
    }
    sketch.path(2, [&u(formula.variables), "w"]);
    sketch.path(delta + 2, ["w", &c(0)]);

    let [negative, positive] = places;
    let variables = (0..=formula.variables).map(|at| (u(at), (0.0, down(at as f64))));
    let clauses = (0..=last).map(|at| (c(at), (across(at as f64), 0.9)));
    sketch.place("between two variables, at time 1", true, variables);
    sketch.place("a variable (row) in a clause (column)", false, positive);
    sketch.place("its negation in a clause", false, negative);
    sketch.place("the bridge over the wait", true, [("w".to_owned(), (0.0, 0.9))]);
    sketch.place("between two clauses, at time Δ + 2", true, clauses);
    sketch
}

/// Puts a clique without the source before the `lifetime`, and one without the target after it.
fn complete(sketch: &mut Sketch, lifetime: Time) -> Result<(), String> {
    let count = sketch.names.count();
    if count > MAX_COMPLETED {
        return Err(format!(
            "the gadget has {count} vertices, and `almost-complete` takes at most {MAX_COMPLETED}"
        ));
    }
    sketch.rows.iter_mut().for_each(|(_, _, time)| *time += 1);
    for (name, time) in [("s", 1), ("y", lifetime + 2)] {
        let spared = sketch.names.intern(name).index();
        let pairs = (0..count).flat_map(|v| (0..v).map(move |u| (u, v, time)));
        sketch.rows.extend(pairs.filter(|&(u, v, _)| u != spared && v != spared));
    }
    Ok(())
}
