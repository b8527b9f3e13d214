//! The reduction from satisfiability: Theorem 5 and Corollary 7.

use tempolab_core::{
    catalog::{
        Args, Bounds, Generator, InputFile, Instance, Kind, Metric, Rng, admit_instance, choice,
    },
    error::Error,
    graph::Time,
    params,
};

use super::{
    SOLVABLE, Sketch, Waiting,
    formula::{Cnf, Literal, MAX_VARIABLES},
};
use crate::problem::paper;

/// The almost complete variant has about the square of this many contacts.
const MAX_COMPLETED: usize = 5000;

choice! {
    pub(super) enum Variant {
        Plain = "plain",
        DegreeSix = "degree-six",
        AlmostComplete = "almost-complete",
    }
}

params! {
    struct Formula {
        /// A formula in DIMACS format, in place of a random one.
        cnf: Option<InputFile>;
        /// The number of variables of a random formula.
        variables: Option<usize> => Bounds::at_least(1.0).at_most(MAX_VARIABLES as f64);
        /// The number of clauses of a random formula. By default there are 4.26 for each variable,
        /// which is where formulas of width 3 are hardest.
        clauses: Option<usize> => Bounds::at_least(0.0).at_most(1e7);
        /// The number of literals in each random clause.
        width: usize = 3 => Bounds::at_least(1.0).at_most(10.0);
    }
}

params! {
    pub(super) struct Form {
        /// Which form of the gadget to build. `degree-six` first splits clauses of more than three
        /// literals, so that no vertex has more than six neighbours. `almost-complete` adds every
        /// edge but the one from the source to the target, at times when no path can use them.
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
const CLAUSES: Metric = Metric::new("clauses", "The clauses of the formula.");
const LITERALS: Metric = Metric::new("literals", "The literals in all clauses of the formula.");
const MAX_DEGREE: Metric = Metric::new("max_degree", "The largest degree in the underlying graph.");

pub(super) const FACTS: &[Metric] = &[SOLVABLE, VARIABLES, CLAUSES, LITERALS, MAX_DEGREE];

pub(crate) fn generator() -> Generator {
    Generator::new(
        "restless-sat",
        "A graph of three layers, which has a restless path if and only if a formula is \
         satisfiable. The paper omits its gadget, so this one is this project's. `solvable` comes \
         from a SAT solver.",
        Kind::Contacts,
        build,
    )
    .source(paper!("Theorem 5 and Corollary 7"))
    .params::<Formula>()
    .params::<Form>()
    .params::<Effort>()
    .params::<Waiting>()
    .metrics(FACTS)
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
}

fn hardest_clauses(variables: usize) -> usize {
    (426 * variables + 50) / 100
}

fn build(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let Formula { cnf, variables, clauses, width } = args.read();
    let variables = variables.unwrap_or(0);
    let clauses = clauses.unwrap_or(hardest_clauses(variables));
    let formula = match cnf {
        Some(file) => Cnf::parse(&file.0, args.lines(&file))?,
        None => Cnf::random(variables, clauses, width, rng),
    };
    let Effort { max_decisions } = args.read();
    let Some(solvable) = formula.is_satisfiable(max_decisions + formula.variables as u64) else {
        return Err(Error::new(format_args!(
            "the SAT solver has not settled the formula within the limit of {max_decisions} \
             decisions: raise `max_decisions`, or take a smaller formula"
        )));
    };
    gadget(formula, solvable, args)
}

/// The instance of a formula, under the parameters [`Form`] and [`Waiting`].
pub(super) fn gadget(mut formula: Cnf, solvable: bool, args: &Args) -> Result<Instance, Error> {
    let Form { variant } = args.read();
    let Waiting { delta } = args.read();
    if variant == Variant::DegreeSix {
        formula = formula.narrowed();
    }
    let mut sketch = Gadget { formula: &formula }.sketch(delta.into());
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

/// At time 1 the path passes, for each variable, through all occurrences of one of its two literals.
/// That sets the literal to false. At time Δ + 2 the path needs an unused occurrence in each clause.
/// Only the vertex w bridges the wait between the two.
///
/// The picture has a row for each literal and a column for each clause.
struct Gadget<'a> {
    formula: &'a Cnf,
}

impl Gadget<'_> {
    fn sketch(&self, delta: Time) -> Sketch {
        let Cnf { variables, ref clauses } = *self.formula;
        let mut sketch = Sketch::new();
        // Both are indexed by a literal's sign, the negative first.
        let mut occurrences = vec![[Vec::new(), Vec::new()]; variables];
        let mut places = [Vec::new(), Vec::new()];
        for (index, clause) in clauses.iter().enumerate() {
            for &literal in clause {
                let occurrence = format!("{}_in_{}", literal_name(literal), index + 1);
                sketch.path(
                    delta + 2,
                    [&self.before_clause(index), &occurrence, &self.before_clause(index + 1)],
                );
                let place = (self.column(index as f64 + 0.5), self.literal_row(literal));
                places[usize::from(literal.positive)].push((occurrence.clone(), place));
                occurrences[literal.variable][usize::from(literal.positive)].push(occurrence);
            }
        }
        for (variable, both) in occurrences.into_iter().enumerate() {
            for (positive, mut through) in [false, true].into_iter().zip(both) {
                if through.is_empty() {
                    let literal = Literal { variable, positive };
                    through.push(literal_name(literal));
                    let place = (self.column(0.0), self.literal_row(literal));
                    places[usize::from(positive)].push((literal_name(literal), place));
                }
                sketch.path(
                    1,
                    [vec![before_variable(variable)], through, vec![before_variable(variable + 1)]]
                        .concat(),
                );
            }
        }
        sketch.path(2, [&before_variable(variables), "w"]);
        sketch.path(delta + 2, ["w", &self.before_clause(0)]);

        let [negative, positive] = places;
        let variables = (0..=variables).map(|at| (before_variable(at), (0.0, self.row(at as f64))));
        let clauses =
            (0..=clauses.len()).map(|at| (self.before_clause(at), (self.column(at as f64), 0.9)));
        sketch.place("between two variables, at time 1", variables);
        sketch.place("a variable (row) in a clause (column)", positive);
        sketch.place("its negation in a clause", negative);
        sketch.place("the bridge over the wait", [("w".to_owned(), (0.0, 0.9))]);
        sketch.place("between two clauses, at time Δ + 2", clauses);
        sketch
    }

    /// The name of the vertex at which the path stands before a clause. After the last is the target.
    fn before_clause(&self, clause: usize) -> String {
        if clause == self.formula.clauses.len() { "y".to_owned() } else { format!("c{clause}") }
    }

    /// The x that lies so many clauses from the left.
    fn column(&self, clauses: f64) -> f64 {
        0.15 + 0.85 * clauses / self.formula.clauses.len().max(1) as f64
    }

    /// The y that lies so many variables from the top.
    fn row(&self, variables: f64) -> f64 {
        0.75 * variables / self.formula.variables.max(1) as f64
    }

    fn literal_row(&self, literal: Literal) -> f64 {
        self.row(literal.variable as f64 + if literal.positive { 0.25 } else { 0.75 })
    }
}

/// The name of the vertex at which the path stands before a variable. The first is the source.
fn before_variable(variable: usize) -> String {
    if variable == 0 { "s".to_owned() } else { format!("u{variable}") }
}

pub(super) fn literal_name(Literal { variable, positive }: Literal) -> String {
    format!("{}{}", if positive { "x" } else { "not_x" }, variable + 1)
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
