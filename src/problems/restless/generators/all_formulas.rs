//! The reduction from satisfiability, for every small formula.

use tempolab_core::{
    catalog::{Args, Bounds, Enumeration, Kind, Maker},
    members::{Members, Part, Subsets},
    params,
};

use super::{
    Waiting,
    formula::{Cnf, Literal},
    sat::{FACTS, Form, gadget, literal_name},
};

/// A clause is a byte of its positive variables, and one of its negative ones.
const MOST_VARIABLES: usize = 8;

params! {
    struct Size {
        /// The number of variables. A formula need not use them all.
        variables: usize => Bounds::at_least(1.0).at_most(MOST_VARIABLES as f64);
        /// The most clauses.
        clauses: usize;
        /// The most literals in a clause.
        width: usize = 3 => Bounds::at_least(1.0).at_most(MOST_VARIABLES as f64);
    }
}

pub(crate) fn enumeration() -> Enumeration {
    Enumeration::new(
        "restless-sat",
        "The gadget of the generator `restless-sat`, for every set of clauses on some variables. \
         No clause is empty or has a variable twice. `solvable` comes from trying all assignments.",
        Kind::Contacts,
        members,
        maker,
    )
    .params::<Size>()
    .params::<Form>()
    .params::<Waiting>()
    .metrics(FACTS)
}

fn sets_of(variables: usize) -> impl Iterator<Item = u8> {
    0..=u8::MAX >> (MOST_VARIABLES - variables)
}

fn members(args: &Args) -> Box<dyn Members> {
    let Size { variables, clauses: most, width } = args.read();
    let with = |positive| sets_of(variables).map(move |negative| [positive, negative, 0]);
    let mut clauses: Vec<Part> = sets_of(variables).flat_map(with).collect();
    clauses.retain(|&clause @ [positive, negative, _]| {
        positive & negative == 0 && (1..=width).contains(&literals(clause).len())
    });
    clauses.sort_by_key(|&clause| literals(clause).len());
    Box::new(Subsets::new(clauses, most, |clause| {
        literals(clause).into_iter().map(literal_name).collect::<Vec<_>>().join("|")
    }))
}

fn literals([positive, negative, _]: Part) -> Vec<Literal> {
    let used = (0..MOST_VARIABLES).filter(|variable| (positive | negative) >> variable & 1 == 1);
    used.map(|variable| Literal { variable, positive: positive >> variable & 1 == 1 }).collect()
}

fn maker(args: &Args) -> Maker {
    let Size { variables, .. } = args.read();
    let args = args.clone();
    Box::new(move |member, _| {
        let satisfies = |trues: u8| {
            member.iter().all(|[positive, negative, _]| positive & trues | negative & !trues != 0)
        };
        let formula = Cnf { variables, clauses: member.iter().copied().map(literals).collect() };
        gadget(formula, sets_of(variables).any(satisfies), &args)
    })
}
