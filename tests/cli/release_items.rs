//! Names each public item of release 0.1, so that the tests do not compile if one is lost.

#![expect(dead_code, unused_imports, reason = "it is enough that this compiles")]

/// Asserts that a type has some traits.
macro_rules! implements {
    ($type:ty: $($bounds:tt)*) => {{
        fn has<T: $($bounds)*>() {}
        has::<$type>();
    }};
}

fn catalog() {
    use tempolab::catalog::{
        Answer, Args, Bounds, Catalog, Generator, Instance, Kind, Metric, Network, Param,
        ParamType, Params, Problem, Refusal, Rng, Solver, Task, Witness,
    };

    implements!(Answer: Clone + Default + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (Answer::new, Answer::get, Answer::number, Answer::witness);
    let _ = |metric| {
        Answer::new().with(metric, 1).with_some(metric, Some(1)).with_witness(None).with_remark("")
    };

    implements!(Refusal: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);
    let _ = |it| matches!(it, Refusal::Unsupported { .. } | Refusal::Invalid { .. });

    implements!(Args: Clone + Default + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = Args::get;
    let _ = Args::read::<()>;

    implements!(Bounds: Clone + Copy + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);
    let _ = (Bounds::PROBABILITY, Bounds::at_least, Bounds::above, Bounds::at_most);
    let _ = Bounds::below;

    implements!(Generator: Send + Sync);
    let _ = (Generator::source, Generator::metrics, Generator::random, Generator::validate);
    let _ = Generator::new;
    let _ = Generator::params::<()>;

    implements!(Instance: Clone + Send + Sync + std::fmt::Debug);
    let _ = (Instance::new, Instance::numbered, Instance::between, Instance::with_positions);
    let _ = (Instance::network, Instance::names, Instance::source, Instance::target);
    let _ = Instance::vertex;
    let _ = |instance: Instance, metric| instance.with_fact(metric, 1);

    implements!(Kind: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);
    let _ =
        |it| matches!(it, Kind::Contacts | Kind::RandomEdges | Kind::TravelTimes | Kind::Snapshots);

    implements!(Network: Clone + Send + Sync + std::fmt::Debug);
    let _ = (Network::kind, Network::graph);
    let _ = |it| {
        matches!(
            it,
            Network::Contacts { .. }
                | Network::RandomEdges { .. }
                | Network::TravelTimes { .. }
                | Network::Snapshots { .. }
        )
    };

    implements!(Metric: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (Metric::new, Metric::seconds, Metric::unit);

    implements!(Param: Clone + PartialEq + Send + Sync + std::fmt::Debug);

    implements!(Problem: Send + Sync);
    let _ = (Problem::new, Problem::checker);
    let _ = Problem::params::<()>;

    implements!(Solver: Send + Sync);
    let _ = (Solver::source, Solver::metrics, Solver::random, Solver::validate);
    let _ = Solver::new;
    let _ = Solver::params::<()>;

    implements!(Task: Clone + Copy + Send + Sync + std::fmt::Debug);
    let _ = (Task::instance, Task::seed, Task::rng, Task::source);
    let _ = (Task::target, Task::contacts, Task::random_edges, Task::travel_times);
    let _ = Task::snapshots;
    let _ = Task::params::<()>;

    implements!(Witness: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ =
        |it| matches!(it, Witness::Journey { .. } | Witness::Path { .. } | Witness::Json { .. });

    implements!(Catalog: Default + Send + Sync);
    let _ = (Catalog::builtin, Catalog::with_solver, Catalog::with_generator, Catalog::problem);
}

fn graph() {
    use tempolab::graph::{
        Adjacency, Clock, Contact, Contacts, Distribution, Edge, EdgeLaw, Graph, Link, Names,
        RandomEdges, Snapshots, Span, Step, Time, TravelTimes, Vertex,
    };

    implements!(Contact: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Contact { time, edge, u, v }| (time, edge, u, v);

    implements!(Contacts: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (Contacts::with_weights, Contacts::graph, Contacts::contacts, Contacts::snapshots);
    let _ = (Contacts::at, Contacts::lifetime, Contacts::steps, Contacts::allows);
    let _ = (Contacts::weight, Contacts::clock);
    let _ = |graph| [Contacts::new(0, [], false), Contacts::on_edges(graph, [])];

    implements!(Step: Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Step { from, to, time }| (from, to, time);

    implements!(Distribution: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (
        Distribution::LATEST,
        Distribution::certain,
        Distribution::from_weights,
        Distribution::from_points,
    );
    let _ =
        (Distribution::least, Distribution::greatest, Distribution::masses, Distribution::points);
    let _ = (Distribution::mean, Distribution::variance, Distribution::cdf, Distribution::plus);
    let _ = (Distribution::precedes, Distribution::meet);

    implements!(Edge: Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (Edge::new, Edge::index);

    implements!(Vertex: Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (Vertex::new, Vertex::index);

    implements!(Names: Clone + Default + Send + Sync + std::fmt::Debug);
    let _ = (Names::intern, Names::find, Names::iter, Names::count);

    implements!(EdgeLaw: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (EdgeLaw::MAX_MEMORY, EdgeLaw::new, EdgeLaw::memoryless, EdgeLaw::markovian);
    let _ = (EdgeLaw::memory, EdgeLaw::table, EdgeLaw::history, EdgeLaw::advance);

    implements!(RandomEdges: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (RandomEdges::new, RandomEdges::graph, RandomEdges::law, RandomEdges::memory);

    implements!(Snapshots: Clone + Send + Sync + std::fmt::Debug);
    let _ =
        (Snapshots::of_contacts, Snapshots::with_backbone, Snapshots::graph, Snapshots::lifetime);
    let _ = (Snapshots::backbone, Snapshots::missing);
    let _ = |graph| Snapshots::new(graph, 0, |_, _| {});

    implements!(Adjacency: Clone + Send + Sync + std::fmt::Debug);
    let _ = <Adjacency>::vertex_count;

    implements!(Graph: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (Graph::new, Graph::vertex_count, Graph::edge_count, Graph::is_directed);
    let _ = (Graph::vertices, Graph::edges, Graph::ends, Graph::outgoing);
    let _ = (Graph::incoming, Graph::neighbours);
    let _ = || Graph::from_pairs([], false);

    implements!(Link: Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Link { vertex, edge }| (vertex, edge);

    implements!(Clock: Clone + Default + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (Clock::real, Clock::value, Clock::text, Clock::ticks);

    implements!(Span: Clone + Copy + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);

    implements!(TravelTimes: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (TravelTimes::new, TravelTimes::graph, TravelTimes::time, TravelTimes::cost);
}

fn arrival() {
    use tempolab::problems::arrival::{
        Cutoff, Estimate, ExactArrival, MdpPolicy, MemorylessPolicy, Sampling, TruncatedArrival,
        Unsupported, exact_arrival, mdp_policy, memoryless_policy, path_arrival, sample_arrival,
        series_parallel_arrival,
    };

    implements!(ExactArrival: Clone + Copy + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |ExactArrival { expected_arrival, states, transitions, .. }| {
        (expected_arrival, states, transitions)
    };

    implements!(Estimate: Clone + Copy + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Estimate { expected_arrival, lower, upper, standard_error, samples, .. }| {
        (expected_arrival, lower, upper, standard_error, samples)
    };

    implements!(Sampling: Clone + Copy + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (Sampling::samples, Sampling::until, Sampling::with_confidence);

    implements!(MdpPolicy: Clone + Send + Sync + std::fmt::Debug);
    let _ = MdpPolicy::expected_arrival;
    let _ = |policy: &MdpPolicy, vertex| policy.preferences(vertex, |_| 0).count();

    implements!(MemorylessPolicy: Clone + Send + Sync + std::fmt::Debug);
    let _ = (MemorylessPolicy::expected_arrival, MemorylessPolicy::preferences);

    implements!(Cutoff: Clone + Copy + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |it| matches!(it, Cutoff::Error { .. } | Cutoff::Day { .. });

    implements!(TruncatedArrival: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |TruncatedArrival {
                 lower, upper, horizon, best_path, tail, survival, work, ..
             }| (lower, upper, horizon, best_path, tail, survival, work);

    implements!(Unsupported: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);
    let _ = |it| {
        matches!(
            it,
            Unsupported::Memory { .. }
                | Unsupported::NotAPath
                | Unsupported::NotSeriesParallel { .. }
                | Unsupported::TooLarge { .. }
                | Unsupported::Precision
        )
    };
}

fn exploration() {
    use tempolab::problems::exploration::{
        Backbone, Exploration, Obstacle, RoundaboutRun, SubtreeRun, TupleSearch,
        connectivity_window, exact, greedy, roundabout, roundabout_paper, subtrees,
    };

    implements!(Backbone: Clone + Send + Sync + std::fmt::Debug);
    let _ = (Backbone::recover, Backbone::edges, Backbone::deficiencies);
    let _ = |graph| Backbone::new(graph, []);

    implements!(RoundaboutRun: Clone + Default + Send + Sync + std::fmt::Debug);
    let _ = |RoundaboutRun {
                 exploration, epochs, active, agent_steps, horizon, trials, ..
             }| (exploration, epochs, active, agent_steps, horizon, trials);

    implements!(TupleSearch: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |it| {
        matches!(it, TupleSearch::LasVegas | TupleSearch::Deterministic | TupleSearch::Enumeration)
    };

    implements!(SubtreeRun: Clone + Send + Sync + std::fmt::Debug);
    let _ = |SubtreeRun { exploration, rounds, .. }| (exploration, rounds);

    implements!(Exploration: Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = Exploration::arrival;
    let _ = |Exploration { steps, .. }| (steps,);

    implements!(Obstacle: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);
    let _ = |it| {
        matches!(
            it,
            Obstacle::Disconnected
                | Obstacle::Stranded { .. }
                | Obstacle::NotConnectedWithin { .. }
                | Obstacle::TooFewSnapshots { .. }
                | Obstacle::Unexplorable
                | Obstacle::TooLarge { .. }
        )
    };
}

fn foremost() {
    use tempolab::problems::foremost::{Arrivals, foremost};

    implements!(Arrivals: Clone + Send + Sync + std::fmt::Debug);
    let _ = (Arrivals::time, Arrivals::reached, Arrivals::journey);
}

fn modulus() {
    use tempolab::problems::modulus::{
        Family, Modulus, ModulusError, Oracle, Path, Penalty, Precision, Shipment, ShortestPath,
        modulus, modulus_paper, pareto_dijkstra, static_expansion,
    };

    implements!(Modulus: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Modulus { lower, upper, converged, density, plan, usage, generated, .. }| {
        (lower, upper, converged, density, plan, usage, generated)
    };

    implements!(Precision: Clone + Copy + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = Precision::new;
    let _ = |Precision { tolerance, max_paths, .. }| (tolerance, max_paths);

    implements!(Shipment: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Shipment { mass, path, .. }| (mass, path);

    implements!(ShortestPath: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |ShortestPath { length, path, pareto, nodes, arcs, .. }| {
        (length, path, pareto, nodes, arcs)
    };

    implements!(ModulusError: Clone + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);
    let _ = |it| {
        matches!(
            it,
            ModulusError::SameTerminals
                | ModulusError::Exponent { .. }
                | ModulusError::Tolerance { .. }
                | ModulusError::Density
                | ModulusError::PhiNotFinite { .. }
                | ModulusError::PhiNegative { .. }
                | ModulusError::PhiDecreasing { .. }
                | ModulusError::FreePath { .. }
                | ModulusError::OutOfRange { .. }
                | ModulusError::ExpansionTooLarge { .. }
        )
    };

    implements!(Family: Clone + Send + Sync + std::fmt::Debug);
    let _ = (Family::time_respecting, Family::connecting);
    let _ = |family: Family| family.penalised(Penalty::None, |_| 1.0).is_ok();

    implements!(Path: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Path { edges, times, .. }| (edges, times);

    implements!(Penalty: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |it| {
        matches!(
            it,
            Penalty::None
                | Penalty::EdgeProduct
                | Penalty::PathProduct
                | Penalty::EdgeSum
                | Penalty::PathSum
        )
    };

    implements!(Oracle: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |it| matches!(it, Oracle::Pareto | Oracle::Expansion);
}

fn restless() {
    use tempolab::problems::restless::{
        Accuracy, Appearance, Distances, Expanded, FeedbackSet, Finding, Limits, Method, Query,
        Reach, TooLarge, expanded_walk, feedback_edge_path, representative_path, restless_path,
        restless_reach, search_path, shortest_walk, sieve_distances, sieve_path,
        timed_feedback_path, timed_feedback_set, walk_reach,
    };

    implements!(Appearance: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Appearance { vertex, time }| (vertex, time);

    implements!(Finding: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Finding { route, method, parameter, work, false_no, .. }| {
        (route, method, parameter, work, false_no)
    };

    implements!(Limits: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (Limits::waiting, Limits::with_length);

    implements!(Method: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |it| {
        matches!(
            it,
            Method::Walk
                | Method::Forest
                | Method::Search
                | Method::Sieve
                | Method::Representative
                | Method::FeedbackEdge
                | Method::TimedFeedback
        )
    };

    implements!(Query: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = Query::new;

    implements!(TooLarge: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);
    let _ = |TooLarge { parameter, value, limit, .. }| (parameter, value, limit);

    implements!(Reach: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (Reach::reached, Reach::contains, Reach::route, Reach::false_no);

    implements!(Distances: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Distances { hops, longest, work, false_no, .. }| (hops, longest, work, false_no);

    implements!(Accuracy: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |it| matches!(it, Accuracy::Exact | Accuracy::Approximate);

    implements!(FeedbackSet: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |FeedbackSet { appearances, lower_bound, work, .. }| (appearances, lower_bound, work);

    implements!(Expanded: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Expanded { route, vertices, arcs, .. }| (route, vertices, arcs);
}

fn risk() {
    use tempolab::problems::risk::{
        OnTime, OnTimeQuery, Policy, RiskError, RiskMeasure, Route, Routing, Speedups, TooLarge,
        Work, on_time, on_time_paper, risk_constrained_path, risk_path,
    };

    implements!(RiskMeasure: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = RiskMeasure::of;
    let _ = |it| {
        matches!(
            it,
            RiskMeasure::Mean
                | RiskMeasure::Expected { .. }
                | RiskMeasure::Late { .. }
                | RiskMeasure::ValueAtRisk { .. }
                | RiskMeasure::ConditionalValueAtRisk { .. }
        )
    };

    implements!(OnTime: Clone + Send + Sync + std::fmt::Debug);
    let _ = (OnTime::probability, OnTime::mean_time, OnTime::policy);

    implements!(OnTimeQuery: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = (OnTimeQuery::new, OnTimeQuery::within, OnTimeQuery::with_policy);

    implements!(Policy: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = Policy::arc;

    implements!(Work: Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Work { expansions, updates, improvements, support, .. }| {
        (expansions, updates, improvements, support)
    };

    implements!(Route: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Route { arcs, time, risk, cost, .. }| (arcs, time, risk, cost);

    implements!(Routing: Clone + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Routing { route, labels_created, labels_expanded, .. }| {
        (route, labels_created, labels_expanded)
    };

    implements!(Speedups: Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug);
    let _ = |Speedups { bounds, keys, upper_bounds, dominance, .. }| {
        (bounds, keys, upper_bounds, dominance)
    };

    implements!(TooLarge: Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);

    implements!(RiskError: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);
    let _ = |it| matches!(it, RiskError::Measure { .. } | RiskError::TooLarge { .. });
}

fn top_level() {
    use tempolab::{Error, Formula, Value, main, params};

    implements!(Error: Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);
    let _ = |file| [Error::new(""), Error::in_file(file, ""), Error::at_line(file, 1, "")];

    implements!(Formula: Clone + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);
    let _ = Formula::at;

    implements!(Value: Clone + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display);
    let _ = Value::number;
    let _ = |it| {
        matches!(
            it,
            Value::Bool { .. } | Value::Int { .. } | Value::Real { .. } | Value::Text { .. }
        )
    };
}
