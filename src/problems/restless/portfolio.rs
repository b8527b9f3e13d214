//! `restless`: prunes, settles the easy cases, and picks a method for the rest.

use std::ops::ControlFlow;

use hashbrown::HashSet;
use tempolab_core::{
    catalog::{Answer, Refusal, Rng, Solver, Task},
    graph::{Contacts, Step, Vertex, search::DisjointSets},
};

use super::{
    Accuracy, Finding, Limits, Method, Query, Reach, TooLarge, answer,
    expansion::Expansion,
    feedback_edge::{self, MAX_FEEDBACK_EDGES, feedback_edge_number},
    metrics::{DOUBTFUL, FALSE_NO, IN_DOUBT, METHOD, PARAMETER, REACHED, WORK},
    priced::{self, Rounds},
    problem::{PATHS, paper},
    question,
    reach::Returns,
    search::Search,
    sieve,
    timed_feedback::{guesses, set},
    timetable::Timetable,
    underlying::Underlying,
};

/// The passes over the steps that measuring the parameters is worth.
const MEASURING_PASSES: f64 = 64.0;
/// The search with prices joins in if no other method promises to end within this many passes.
const PRICING_PASSES: f64 = 262_144.0;
/// Beyond this size, the bound of Algorithm 6.1 is out of reach on any graph.
const MAX_FEEDBACK_SET: usize = 10;

/// A restless path, by whichever method suits the instance.
///
/// A shortest walk settles most queries in linear time, and all those of Observation 4. Otherwise
/// it keeps the steps of walks to the target, and applies Lemma 2 if they form a forest. Then it
/// searches, but only for as long as the best bound of Theorems 9, 18 and 21 (Casteigts et al.)
/// allows, and then runs that theorem's method. If that bound is large, or none is within
/// reach, a second search with a price on each vertex takes turns with the first. Only the sieve uses `rng`.
///
/// ```
/// use rand::SeedableRng;
/// use tempolab::{catalog::Rng, graph::{Contacts, Vertex}, problems::restless::*};
///
/// // A walk can pass the time at vertex 1 by stepping out to vertex 3. A path cannot.
/// let network = Contacts::new(4, [(0, 1, 1), (1, 3, 2), (1, 2, 3)], false);
/// let query = Query::new(Vertex::new(0), Vertex::new(2), Limits::waiting(1));
/// let finding = restless_path(&network, query, &mut Rng::seed_from_u64(1));
/// assert_eq!((finding.route, finding.method), (None, Method::Forest));
/// ```
pub fn restless_path(network: &Contacts, query: Query, rng: &mut Rng) -> Finding {
    settle(&Expansion::of(network, query.source, query.limits), query, rng)
}

/// A restless path from `source` to every vertex that has one.
///
/// One breadth-first search finds most of them. Each other vertex that a walk reaches costs one
/// [`restless_path`].
///
/// ```
/// use rand::SeedableRng;
/// use tempolab::{catalog::Rng, graph::{Contacts, Vertex}, problems::restless::*};
///
/// let network = Contacts::new(4, [(0, 1, 1), (1, 3, 2), (1, 2, 3)], false);
/// let rng = &mut Rng::seed_from_u64(1);
/// let reach = restless_reach(&network, Vertex::new(0), Limits::waiting(1), rng);
/// assert_eq!((reach.reached(), reach.route(Vertex::new(2))), (3, None));
/// ```
pub fn restless_reach(network: &Contacts, source: Vertex, limits: Limits, rng: &mut Rng) -> Reach {
    reach_all(network, source, limits, rng, &|_, _| {})
}

/// Before each long search, `on_progress` is told what is reached and which vertices are in doubt.
fn reach_all(
    network: &Contacts,
    source: Vertex,
    limits: Limits,
    rng: &mut Rng,
    on_progress: &dyn Fn(&Reach, &[Vertex]),
) -> Reach {
    let expansion = Expansion::of(network, source, limits);
    let mut reach = Reach::explore(&expansion, limits.length, Returns::Forbidden);
    if reach.reached() == expansion.vertex_count {
        return reach;
    }
    let walked = expansion.steps_of_walks(limits.length, |_, _, _| true);
    let expansion = Expansion::new(&walked, source, limits);
    let is_walked_to = walked.entered();
    let mut doubtful: Vec<_> = network.graph().vertices().collect();
    doubtful.retain(|&vertex| is_walked_to[vertex] && !reach.contains(vertex));
    on_progress(&reach, &doubtful);

    // The easy vertices go first, so that a run which is cut short has settled most of them.
    doubtful.retain(|&target| {
        if reach.contains(target) {
            return false;
        }
        match settle_quickly(&expansion, Query::new(source, target, limits)) {
            Attempt::Settled(finding) => reach.add(&finding.route.unwrap_or_default()),
            Attempt::Open(_) => return true,
        }
        false
    });
    loop {
        doubtful.retain(|&vertex| !reach.contains(vertex));
        let Some(&target) = doubtful.first() else { return reach };
        on_progress(&reach, &doubtful);
        let finding = settle(&expansion, Query::new(source, target, limits), rng);
        reach.add(&finding.route.unwrap_or_default());
        reach.false_no += finding.false_no;
        doubtful.remove(0);
    }
}

fn settle(expansion: &Expansion, query: Query, rng: &mut Rng) -> Finding {
    match settle_quickly(expansion, query) {
        Attempt::Settled(finding) => finding,
        Attempt::Open(open) => {
            let finding = search_or_fall_back(*open, query, rng);
            Finding { work: expansion.size() + finding.work, ..finding }
        }
    }
}

enum Attempt {
    Settled(Finding),
    Open(Box<OpenQuery>),
}

/// The steps that matter to a query, and a search among them that has not ended.
struct OpenQuery {
    timetable: Timetable,
    search: Search,
}

/// Tries the methods that take linear time, and a search for about as long.
fn settle_quickly(expansion: &Expansion, query: Query) -> Attempt {
    // If Δ is 0 or spans the lifetime, a loop can be cut out, so a shortest walk has none.
    let walk = expansion.shortest_walk(query.target, query.limits.length);
    if walk.as_deref().is_none_or(is_path) {
        return Attempt::Settled(Finding::new(Method::Walk, walk, expansion.size()));
    }
    let to_target = expansion.hops_to(|vertex| vertex == query.target);
    let timetable = expansion.prune(&to_target, query.limits.length);
    let finding = if is_forest(&timetable) {
        let finding = feedback_edge::find(&Underlying::new(&timetable), query);
        Finding { method: Method::Forest, ..finding.expect("a forest has no feedback edge") }
    } else {
        let mut search = Search::new(&timetable, query);
        match search.run(work_of(MEASURING_PASSES, &timetable)) {
            Some(finding) => finding,
            None => return Attempt::Open(Box::new(OpenQuery { timetable, search })),
        }
    };
    Attempt::Settled(Finding { work: expansion.size() + finding.work, ..finding })
}

fn work_of(passes: f64, timetable: &Timetable) -> u64 {
    (passes * timetable.steps.len() as f64) as u64
}

fn is_path(walk: &[Step]) -> bool {
    let mut visited = HashSet::new();
    walk.iter().all(|step| visited.insert(step.to))
}

fn is_forest(timetable: &Timetable) -> bool {
    let mut trees = DisjointSets::new(timetable.vertex_count);
    let mut edges = HashSet::new();
    timetable.steps.iter().all(|&Step { from, to, .. }| {
        !edges.insert((from.min(to), from.max(to))) || trees.join(from, to)
    })
}

fn search_or_fall_back(open: OpenQuery, query: Query, rng: &mut Rng) -> Finding {
    let OpenQuery { timetable, mut search } = open;
    let underlying = Underlying::new(&timetable);
    let fallbacks = Fallback::all(&timetable, &underlying, query);
    let best = fallbacks.into_iter().min_by(|a, b| a.passes().total_cmp(&b.passes()));
    let passes = best.as_ref().map_or(f64::INFINITY, Fallback::passes);
    let budget = work_of(passes, &timetable);
    let priced = if passes > PRICING_PASSES { priced::start(&timetable, query) } else { None };
    let found = match priced {
        Some(priced) => take_turns(&mut search, priced, budget),
        None => search.run(budget),
    };
    if let Some(finding) = found {
        return finding;
    }
    let spent = search.work();
    drop(search);
    let best = best.expect("no search lasts for 2⁶⁴ steps");
    let finding = best.run(&timetable, &underlying, query, rng).expect("it is within reach");
    Finding { work: spent + finding.work, ..finding }
}

/// Lets both searches go on until one settles the query, or their work reaches `budget`.
fn take_turns(search: &mut Search, mut priced: Box<dyn Rounds>, budget: u64) -> Option<Finding> {
    while search.work() + priced.work() < budget {
        if let ControlFlow::Break(route) = priced.advance() {
            return Some(Finding::new(Method::Prices, route, search.work() + priced.work()));
        }
        if let Some(finding) = search.run(priced.work() / 4) {
            return Some(Finding { work: finding.work + priced.work(), ..finding });
        }
    }
    None
}

/// A method with a bound, and its parameter. Representative families are never one, since the
/// sieve has the same parameter and a better bound.
pub(super) enum Fallback {
    Sieve(u32),
    FeedbackEdge(usize),
    TimedFeedback(set::FeedbackSet),
}

impl Fallback {
    /// Those whose parameter is within reach.
    pub fn all(timetable: &Timetable, underlying: &Underlying, query: Query) -> Vec<Self> {
        let length = timetable.longest_path(query.limits.length);
        let edges = feedback_edge_number(underlying, query.source);
        let set = set::find(underlying, Accuracy::Approximate, MAX_FEEDBACK_SET);
        let all = [
            (length as usize <= sieve::MAX_LENGTH).then_some(Self::Sieve(length)),
            (edges <= MAX_FEEDBACK_EDGES).then_some(Self::FeedbackEdge(edges)),
            set.ok().map(Self::TimedFeedback),
        ];
        all.into_iter().flatten().collect()
    }

    /// Its time, as a rough number of passes over the steps.
    fn passes(&self) -> f64 {
        match self {
            // A step is in few layers, and one pass serves a whole vector of subsets.
            Self::Sieve(length) => 2_f64.powi(*length as i32) / 4.0,
            Self::FeedbackEdge(edges) => 2_f64.powi(*edges as i32),
            Self::TimedFeedback(set) => {
                (1..=set.appearances.len()).map(|x| 6.0 * x as f64).product()
            }
        }
    }

    pub fn run(
        self,
        timetable: &Timetable,
        underlying: &Underlying,
        query: Query,
        rng: &mut Rng,
    ) -> Result<Finding, TooLarge> {
        match self {
            Self::Sieve(_) => sieve::find(timetable, query, rng),
            Self::FeedbackEdge(_) => feedback_edge::find(underlying, query),
            Self::TimedFeedback(set) => Ok(guesses::find(underlying, query, &set.appearances)),
        }
    }
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "restless",
        "A restless path, by the method that suits the instance. It tries walks, forests and \
         search, with the sieve or a structural method behind them. Without a target, all that \
         paths reach.",
        &PATHS,
        solve,
    )
    .source(paper!("Observation 4, Lemma 2, and Theorems 9, 18 and 21"))
    .metrics(&[METHOD, PARAMETER, WORK, FALSE_NO, IN_DOUBT, DOUBTFUL])
    .effort(&[PARAMETER, WORK, FALSE_NO, IN_DOUBT])
    .random()
    .picture(answer::picture)
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let network = task.contacts()?;
    let rng = &mut task.rng();
    if question::target(task).is_some() {
        return Ok(restless_path(network, question::query(task)?, rng).answer());
    }
    let on_progress = |reach: &Reach, doubtful: &[Vertex]| report_progress(task, reach, doubtful);
    let reach = reach_all(network, task.source()?, question::limits(task)?, rng, &on_progress);
    Ok(reach.answer().with(FALSE_NO, reach.false_no()).with(IN_DOUBT, 0))
}

fn report_progress(task: &Task, reach: &Reach, doubtful: &[Vertex]) {
    let names = task.instance().names();
    let first: Vec<_> = doubtful.iter().take(100).map(|&vertex| &names[vertex]).collect();
    let counts = Answer::new().with(REACHED, reach.reached()).with(IN_DOUBT, doubtful.len());
    task.report_progress(counts.with(DOUBTFUL, first.join(", ")));
}
