//! Verifies a policy's table of values against Bellman's equation.
//!
//! If the equation holds at every listed state, then always moving to the least value attains the
//! values, and no policy that keeps to the listed states and edges does better. The policy is a
//! best one if the states and edges that are left out cannot lead to the target.

use hashbrown::{DefaultHashBuilder, HashMap};
use serde::Deserialize;
use serde_json::Value as Json;
use tempolab_core::{
    catalog::{Checked, Task},
    graph::{Adjacency, Edge, RandomEdges, Vertex, search::breadth_first},
};

use super::{
    SLACK,
    bounds::{KnownRange, can_return, hops_to},
};

type IndexSet<T> = indexmap::IndexSet<T, DefaultHashBuilder>;

/// The round-off that the equation may have, as a share of the values that it compares.
const ROUND_OFF: f64 = 1e-9;

/// The histories of the watched edges on the next day.
#[derive(Clone)]
enum Next {
    /// The table has them, under this number.
    Listed(usize),
    /// The table lacks them.
    Unlisted(Vec<usize>),
}

/// A state of the traveller: a vertex, and the number of a combination of histories.
type State = (Vertex, usize);

/// For each combination of histories met so far, each vertex's fewest hops to the target over the
/// edges that can still return.
type HopsByHistories = HashMap<Vec<usize>, Vec<f64>>;

/// The most watched edges whose outcomes on one day the checker lists.
const MOST_UNCERTAIN: usize = 18;

#[derive(Deserialize)]
struct Written<'a> {
    watched: Vec<usize>,
    #[serde(borrow)]
    values: Vec<(&'a str, &'a str, f64)>,
}

struct Table<'a> {
    network: &'a RandomEdges,
    outgoing: Adjacency,
    incoming: Adjacency,
    target: Vertex,
    /// For each vertex, the fewest edges to the target.
    hops: Vec<f64>,
    watched: IndexSet<Edge>,
    /// The combinations of the watched edges' histories that occur.
    pasts: IndexSet<Vec<usize>>,
    values: HashMap<State, f64>,
}

/// One way to end a day.
struct Choice {
    value: f64,
    /// The chance that it is on offer.
    chance: f64,
    is_another_state: bool,
}

/// How well a state meets the equation.
struct Balance {
    /// One day plus the expected change of value, which should be 0.
    residual: f64,
    /// The size of the values whose round-off is in the residual.
    scale: f64,
    /// Whether a choice that the table leaves out might lead to the target.
    overlooks: bool,
}

pub(super) fn check(task: &Task, json: &Json, stated: f64) -> Result<Checked, String> {
    let network = task.random_edges()?;
    let source = task.source()?;
    let names = task.instance().names();
    let (table, states) = Table::read(task, json)?;
    let initial: Vec<_> = table.watched.iter().map(|&edge| network.law(edge).history()).collect();
    let start = match table.pasts.get_index_of(&initial) {
        _ if source == table.target => 0.0,
        past => past.map_or(f64::INFINITY, |past| table.value(source, past)),
    };
    if !KnownRange::exactly(start).pin(stated) {
        return Err(format!("the witness gives the source the value {start}, not {stated}"));
    }

    let is_memoryless = network.memory() == 0;
    let mut known_hops = HopsByHistories::new();
    let mut is_precise = true;
    let mut is_complete = true;
    let mut futures = vec![None; table.pasts.len()];
    for (vertex, past) in states.into_iter().filter(|&(vertex, _)| vertex != table.target) {
        // Without memory, a vertex may be left out only if it has no route to the target.
        if is_memoryless && let Some(neighbour) = table.missing_neighbour(vertex, past) {
            return Err(format!("the witness has no value for {}", &names[neighbour]));
        }
        let future = futures[past].get_or_insert_with(|| table.future(past));
        let balance = future.as_ref().map(|it| table.balance(vertex, past, it, &mut known_hops));
        let Some(balance) = balance.filter(Balance::holds) else {
            let name = &names[vertex];
            let value = table.value(vertex, past);
            return Err(format!("the value {value} at {name} breaks Bellman's equation"));
        };
        // The values are off by at most the greatest residual, as a share of themselves.
        is_precise &= balance.residual.abs() <= SLACK;
        is_complete &= !balance.overlooks;
    }
    Ok(match (is_precise, is_complete) {
        (true, true) => Checked::Optimal,
        (true, false) => Checked::Feasible,
        (false, _) => Checked::No,
    })
}

impl Balance {
    fn holds(&self) -> bool {
        self.residual.abs() <= SLACK + ROUND_OFF * self.scale
    }
}

impl<'a> Table<'a> {
    /// The table, and its states in the order in which they are written.
    fn read(task: &Task<'a>, json: &Json) -> Result<(Self, Vec<State>), String> {
        let network = task.random_edges()?;
        let written = Written::deserialize(json)
            .map_err(|cause| format!("the witness is no table of values: {cause}"))?;
        let mut watched = IndexSet::default();
        for &number in &written.watched {
            if number >= network.graph().edge_count() {
                return Err(format!("the witness watches edge {number}, which does not exist"));
            }
            watched.insert(Edge::new(number));
        }
        let target = task.target()?;
        let mut pasts = IndexSet::default();
        let mut values = HashMap::new();
        let mut states = Vec::new();
        for (name, text, value) in written.values {
            let past = parse_histories(text, &watched, network)
                .ok_or("the witness has histories that do not fit its watched edges")?;
            let state = (task.instance().vertex(name)?, pasts.insert_full(past).0);
            if state.0 == target && value != 0.0 {
                return Err(format!("the witness gives the target the value {value}, not 0"));
            }
            if values.insert(state, value).is_some_and(|earlier| earlier != value) {
                return Err(format!("the witness gives a state at {name} two values"));
            }
            states.push(state);
        }
        let outgoing = network.graph().outgoing();
        let incoming = network.graph().incoming();
        let hops = hops_to(target, network);
        Ok((Self { network, outgoing, incoming, target, hops, watched, pasts, values }, states))
    }

    fn value(&self, vertex: Vertex, past: usize) -> f64 {
        match self.values.get(&(vertex, past)) {
            _ if vertex == self.target => 0.0,
            value => value.copied().unwrap_or(f64::INFINITY),
        }
    }

    /// A neighbour of `vertex` that has a route to the target, but no value. Edges must be
    /// memoryless.
    fn missing_neighbour(&self, vertex: Vertex, past: usize) -> Option<Vertex> {
        let missing = self.outgoing[vertex].iter().find(|link| {
            self.hops[link.vertex].is_finite()
                && self.network.law(link.edge).table()[0] > 0.0
                && self.value(link.vertex, past).is_infinite()
        });
        missing.map(|link| link.vertex)
    }

    /// The histories that can follow `past`, with their probabilities, unless they are too many.
    fn future(&self, past: usize) -> Option<Vec<(Next, f64)>> {
        let laws = self.watched.iter().map(|&edge| self.network.law(edge));
        let mut histories = Vec::new();
        let mut uncertain = Vec::new();
        for (law, &history) in laws.zip(&self.pasts[past]) {
            let chance = law.table()[history];
            if 0.0 < chance && chance < 1.0 && law.memory() > 0 {
                uncertain.push((histories.len(), chance));
            }
            histories.push(law.advance(history, chance == 1.0));
        }
        if uncertain.len() > MOST_UNCERTAIN {
            return None;
        }
        let mut future = Vec::with_capacity(1 << uncertain.len());
        // A snapshot has a bit for each uncertain edge, which says whether it is there.
        for mut snapshot in 0..1_usize << uncertain.len() {
            let mut weight = 1.0;
            for &(place, chance) in &uncertain {
                histories[place] = histories[place] & !1 | snapshot & 1;
                weight *= if snapshot & 1 == 1 { chance } else { 1.0 - chance };
                snapshot >>= 1;
            }
            let next = match self.pasts.get_index_of(&histories) {
                Some(number) => Next::Listed(number),
                None => Next::Unlisted(histories.clone()),
            };
            future.push((next, weight));
        }
        Some(future)
    }

    /// Whether there is any chance to get from `vertex` to the target after these histories.
    fn can_reach_target(
        &self,
        vertex: Vertex,
        histories: &[usize],
        known_hops: &mut HopsByHistories,
    ) -> bool {
        self.hops[vertex].is_finite()
            && known_hops.entry_ref(histories).or_insert_with(|| self.hops_after(histories))[vertex]
                .is_finite()
    }

    /// Each vertex's fewest hops to the target, over the edges that can return after these histories.
    fn hops_after(&self, histories: &[usize]) -> Vec<f64> {
        let tree = breadth_first(&self.incoming, self.target, |edge| {
            let law = self.network.law(edge);
            let place = self.watched.get_index_of(&edge);
            can_return(law, place.map_or(law.history(), |place| histories[place]))
        });
        tree.distance
    }

    /// The chance that an edge is there on the day that ends these histories, if the table tells.
    fn chance(&self, edge: Edge, histories: &[usize]) -> Option<f64> {
        let law = self.network.law(edge);
        let table = law.table();
        match self.watched.get_index_of(&edge) {
            Some(place) if law.memory() > 0 => Some((histories[place] & 1) as f64),
            _ if table.iter().all(|&chance| chance == table[0]) => Some(table[0]),
            _ if !can_return(law, law.history()) => Some(0.0),
            _ => None,
        }
    }

    /// Evaluates Bellman's equation at one state. It holds if the best choices of the next day lower
    /// the value by exactly one day on average.
    fn balance(
        &self,
        vertex: Vertex,
        past: usize,
        future: &[(Next, f64)],
        known_hops: &mut HopsByHistories,
    ) -> Balance {
        let own = self.value(vertex, past);
        let mut balance = Balance { residual: 1.0, scale: 0.0, overlooks: false };
        let mut choices = Vec::new();
        for (next, weight) in future {
            let (number, histories) = match next {
                Next::Listed(number) => (*number, &self.pasts[*number]),
                Next::Unlisted(histories) => (self.pasts.len(), histories),
            };
            let moves = self.outgoing[vertex].iter().filter(|link| link.vertex != vertex);
            let moves = moves.map(|link| (link.vertex, self.chance(link.edge, histories)));
            choices.clear();
            for (to, chance) in moves.chain([(vertex, Some(1.0))]) {
                let value = self.value(to, number);
                let is_left_out = chance.is_none_or(|chance| chance > 0.0 && value.is_infinite());
                balance.overlooks |= is_left_out
                    && (to == self.target || self.can_reach_target(to, histories, known_hops));
                let is_another_state = to != vertex || number != past;
                choices.push(Choice { value, chance: chance.unwrap_or(0.0), is_another_state });
            }
            choices.sort_by(|a, b| a.value.total_cmp(&b.value));
            let mut undecided = *weight;
            for &Choice { value, chance, is_another_state } in &choices {
                if undecided * chance > 0.0 {
                    balance.residual += undecided * chance * (value - own);
                    balance.scale += undecided * chance * own * f64::from(is_another_state);
                }
                undecided *= 1.0 - chance;
            }
        }
        balance
    }
}

/// Reads a history in bits for each watched edge. Returns `None` if there are too many or too few,
/// or if one is longer than its edge's memory.
fn parse_histories(
    text: &str,
    watched: &IndexSet<Edge>,
    network: &RandomEdges,
) -> Option<Vec<usize>> {
    let words = text.split_whitespace();
    let histories: Vec<_> =
        words.map(|bits| usize::from_str_radix(bits, 2).ok()).collect::<Option<_>>()?;
    let fits = histories.len() == watched.len()
        && histories
            .iter()
            .zip(watched)
            .all(|(&history, &edge)| history < network.law(edge).table().len());
    if fits { Some(histories) } else { None }
}
