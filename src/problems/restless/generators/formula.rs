//! Formulas in conjunctive normal form: random ones, DIMACS files, and their true answers.

use std::{cell::Cell, path::Path};

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use rand::RngExt;
use tempolab_core::{
    catalog::Rng,
    error::{Error, counted, excerpt},
    graph::random,
};

pub(super) const MAX_VARIABLES: usize = 1_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Literal {
    /// From 0.
    pub variable: usize,
    pub positive: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Cnf {
    pub variables: usize,
    /// No clause has a literal twice.
    pub clauses: Vec<Vec<Literal>>,
}

impl Cnf {
    /// Each clause has `width` different variables with random signs.
    pub fn random(variables: usize, clauses: usize, width: usize, rng: &mut Rng) -> Self {
        let mut formula = Self { variables, clauses: Vec::with_capacity(clauses) };
        for _ in 0..clauses {
            let chosen = random::distinct(width as u64, variables as u64, rng).into_iter();
            let literals =
                chosen.map(|it| Literal { variable: it as usize, positive: rng.random() });
            formula.clauses.push(literals.collect());
        }
        formula
    }

    /// Reads DIMACS. A line that starts with `%` ends the formula, as in SATLIB's files.
    pub fn parse(path: &Path, lines: &[String]) -> Result<Self, Error> {
        let mut lines = (1..)
            .zip(lines.iter().map(|line| line.trim()))
            .take_while(|(_, line)| !line.starts_with('%'))
            .filter(|(_, line)| !line.is_empty() && !line.starts_with(['c', 'C']));
        let Some((header_line, text)) = lines.next() else {
            return Err(Error::in_file(path, "there is no line `p cnf VARIABLES CLAUSES`"));
        };
        let Header { variables, clauses: promised } =
            header(text).map_err(|cause| Error::at_line(path, header_line, cause))?;

        let mut clauses = Vec::new();
        let mut clause = Vec::new();
        for (number, line) in lines {
            for word in line.split_whitespace() {
                let fault = |cause| Error::at_line(path, number, cause);
                if clauses.len() == promised {
                    let promised = counted(promised, "clause");
                    return Err(fault(format!(
                        "the formula goes on after the header's {promised}"
                    )));
                }
                match literal(word, variables).map_err(fault)? {
                    Some(literal) => clause.push(literal),
                    None => clauses.push(std::mem::take(&mut clause)),
                }
            }
        }
        // Many files leave out the last 0.
        if !clause.is_empty() {
            clauses.push(clause);
        }
        if clauses.len() < promised {
            let promised = counted(promised, "clause");
            let found = clauses.len();
            let cause = format!("the header promises {promised}, but the file has {found}");
            return Err(Error::at_line(path, header_line, cause));
        }
        for clause in &mut clauses {
            clause.sort_unstable();
            clause.dedup();
        }
        Ok(Self { variables, clauses })
    }

    /// A formula with the same answer and at most three literals in a clause.
    pub fn narrowed(self) -> Self {
        let mut variables = self.variables;
        let mut clauses = Vec::new();
        for mut clause in self.clauses {
            while clause.len() > 3 {
                let mut split = clause.split_off(clause.len() - 2);
                split.push(Literal { variable: variables, positive: false });
                clause.push(Literal { variable: variables, positive: true });
                clauses.push(split);
                variables += 1;
            }
            clauses.push(clause);
        }
        Self { variables, clauses }
    }

    /// Whether it is satisfiable, unless the solver needs more than `most_decisions` to tell.
    pub fn is_satisfiable(&self, most_decisions: u64) -> Option<bool> {
        let mut solver = BasicSolver::default();
        // The solver asks before each decision whether to stop.
        let decisions = Cell::new(0);
        solver.cb_mut().set_stop(move || decisions.replace(decisions.get() + 1) > most_decisions);
        let variables: Vec<_> = (0..self.variables).map(|_| solver.new_var_default()).collect();
        for clause in &self.clauses {
            let mut literals =
                clause.iter().map(|it| Lit::new(variables[it.variable], it.positive)).collect();
            if !solver.add_clause_reuse(&mut literals) {
                return Some(false);
            }
        }
        let verdict = solver.solve_limited(&[]);
        if verdict == lbool::UNDEF { None } else { Some(verdict == lbool::TRUE) }
    }
}

/// The numbers that the line `p cnf VARIABLES CLAUSES` promises.
struct Header {
    variables: usize,
    clauses: usize,
}

fn header(line: &str) -> Result<Header, String> {
    let expected = || format!("expected `p cnf VARIABLES CLAUSES`, not `{}`", excerpt(line));
    let lower = line.to_lowercase();
    let ["p", "cnf", variables, clauses] = lower.split_whitespace().collect::<Vec<_>>()[..] else {
        return Err(expected());
    };
    match (variables.parse(), clauses.parse()) {
        (Ok(variables @ ..=MAX_VARIABLES), Ok(clauses)) => Ok(Header { variables, clauses }),
        (Ok(variables), Ok(_)) => {
            Err(format!("{variables} variables are more than the limit of {MAX_VARIABLES}"))
        }
        _ => Err(expected()),
    }
}

/// A literal, or `None` for the 0 that ends a clause.
fn literal(word: &str, variables: usize) -> Result<Option<Literal>, String> {
    let number: isize = word.parse().map_err(|_| {
        format!("expected a literal such as 3 or -3, or 0 to end a clause, not `{}`", excerpt(word))
    })?;
    if number.unsigned_abs() > variables {
        let declared = counted(variables, "variable");
        return Err(format!("the literal {number} is beyond the header's {declared}"));
    }
    let variable = number.unsigned_abs().checked_sub(1);
    Ok(variable.map(|variable| Literal { variable, positive: number > 0 }))
}
