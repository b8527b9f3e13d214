//! The best density and the best plan so far, whose bounds enclose the modulus.
//!
//! The solvers work in scaled units, x(e) = ρ(e) / unit(e), with two properties: the energy is a
//! power of the plain p-norm of x, whatever the weights; and under x = 1 the shortest path has
//! length 1, however large φ is. The second divides the usage matrix by its least row sum.

use tempolab_core::graph::Edge;

use super::{
    Family, ModulusError, Path,
    family::Route,
    oracle::{Found, Search},
};

/// When to stop.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Precision {
    /// The relative gap between the bounds, 1 − lower / upper, that is close enough.
    pub tolerance: f64,
    /// The most paths to generate on the way.
    pub max_paths: usize,
}

impl Precision {
    /// This tolerance, within 100,000 paths.
    pub const fn new(tolerance: f64) -> Self {
        Self { tolerance, max_paths: 100_000 }
    }
}

/// A p-modulus between two proven bounds.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Modulus {
    /// The bound that the plan proves (Theorems 2 and 3). It is usually the nearer one.
    pub lower: f64,
    /// The energy of the density.
    pub upper: f64,
    /// Whether the bounds are within the tolerance of each other.
    pub converged: bool,
    /// An admissible density (ρ), by edge.
    pub density: Vec<f64>,
    /// The transport plan (μ), heaviest first. Its masses add up to 1, unless there is no path.
    pub plan: Vec<Shipment>,
    /// The expected usage of each edge under the plan (η).
    pub usage: Vec<f64>,
    /// The paths that were generated on the way.
    pub generated: usize,
}

/// A share of the plan's mass, and the path that it takes.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Shipment {
    /// The share.
    pub mass: f64,
    /// The path.
    pub path: Path,
}

impl Modulus {
    /// The modulus of a family without a path.
    pub(super) fn zero(family: &Family) -> Self {
        let zeros = vec![0.0; family.graph().edge_count()];
        let density = zeros.clone();
        let usage = zeros;
        let plan = Vec::new();
        Self { lower: 0.0, upper: 0.0, converged: true, density, plan, usage, generated: 0 }
    }
}

/// A route's constraint in scaled units, `entries · x ≥ need`, whose largest entry is 1.
pub(super) struct Row {
    pub route: Route,
    pub entries: Vec<(Edge, f64)>,
    pub need: f64,
}

impl Row {
    pub fn dot(&self, x: &[f64]) -> f64 {
        self.entries.iter().map(|&(edge, entry)| entry * x[edge]).sum()
    }

    /// Adds `factor` times the row to `x`.
    pub fn add_to(&self, x: &mut [f64], factor: f64) {
        for &(edge, entry) in &self.entries {
            x[edge] += factor * entry;
        }
    }

    /// Moves `x` to the nearest point that meets the constraint.
    pub fn satisfy(&self, x: &mut [f64]) {
        let square: f64 = self.entries.iter().map(|(_, entry)| entry * entry).sum();
        self.add_to(x, (self.need - self.dot(x)).max(0.0) / square);
    }
}

/// The most hops over all generated paths, which keeps a plan within a gigabyte.
const MAX_HOPS: usize = 5_000_000;

/// Is told the lower and the upper bound on the modulus as they close in.
pub(super) type OnProgress<'a> = &'a dyn Fn(f64, f64);

pub(super) struct Bracket<'a> {
    pub family: &'a Family<'a>,
    pub p: f64,
    pub precision: Precision,
    /// The density for which x is 1.
    unit: Vec<f64>,
    /// A shortest route under `unit`, with its length before `unit` was divided by it.
    nearest: Found,
    /// Bounds on the least p-norm of an admissible x.
    lower: f64,
    upper: f64,
    density: Vec<f64>,
    plan: Vec<(f64, Route)>,
    generated: usize,
    hops: usize,
    on_progress: OnProgress<'a>,
    /// The spread at which `on_progress` was last told.
    told_spread: f64,
}

impl<'a> Bracket<'a> {
    /// A bracket from 0 to infinity, or `None` if the family has no path.
    pub fn open(
        family: &'a Family<'a>,
        p: f64,
        precision: Precision,
        search: &mut dyn Search,
        on_progress: OnProgress<'a>,
    ) -> Result<Option<Self>, ModulusError> {
        if p.is_nan() || p < 1.0 {
            return Err(ModulusError::Exponent(p));
        } else if !(precision.tolerance > 0.0 && precision.tolerance < 1.0) {
            return Err(ModulusError::Tolerance(precision.tolerance));
        }
        let weights = family.graph().edges().map(|(edge, ..)| family.network.weight(edge));
        let mut unit: Vec<_> = weights.map(|weight| libm::pow(weight, -1.0 / power(p))).collect();
        let Some(nearest) = family.shortest(search, &unit) else {
            return family.confirm_empty(search).map(|()| None);
        };
        if nearest.length == 0.0 && !family.is_static {
            let arrival = family.network.clock().real(family.arrival(&nearest.route));
            return Err(ModulusError::FreePath { arrival });
        }
        unit.iter_mut().for_each(|unit| *unit /= nearest.length);
        if !nearest.length.is_normal() {
            let log10 = -power(p) * libm::log10(nearest.length.min(f64::MAX));
            return Err(ModulusError::OutOfRange { log10 });
        } else if !unit.iter().all(|unit| unit.is_normal()) {
            return Err(ModulusError::DensityOutOfRange);
        }
        Ok(Some(Self {
            family,
            p,
            precision,
            unit,
            nearest,
            lower: 0.0,
            upper: f64::INFINITY,
            density: Vec::new(),
            plan: Vec::new(),
            generated: 0,
            hops: 0,
            on_progress,
            told_spread: f64::INFINITY,
        }))
    }

    pub fn edge_count(&self) -> usize {
        self.unit.len()
    }

    /// The modulus as a power of the norm: p, or 1 at p = ∞.
    pub fn power(&self) -> f64 {
        power(self.p)
    }

    /// The conjugate exponent.
    pub fn q(&self) -> f64 {
        if self.p.is_finite() { self.p / (self.p - 1.0) } else { 1.0 }
    }

    /// The least p-norm of an admissible x so far.
    pub fn upper(&self) -> f64 {
        self.upper
    }

    /// The logarithm of the ratio of the two bounds on the modulus.
    pub fn spread(&self) -> f64 {
        self.power() * libm::log(self.upper / self.lower)
    }

    /// The relative gap between them.
    pub fn gap(&self) -> f64 {
        -libm::expm1(-self.spread())
    }

    pub fn is_closed(&self) -> bool {
        self.gap() <= self.precision.tolerance
    }

    /// Whether another path may be generated.
    pub fn has_room(&self) -> bool {
        self.generated < self.precision.max_paths && self.hops < MAX_HOPS
    }

    /// The density that `x` stands for.
    pub fn unscale(&self, x: &[f64]) -> Vec<f64> {
        x.iter().zip(&self.unit).map(|(x, unit)| x * unit).collect()
    }

    pub fn row(&self, route: Route) -> Row {
        let scaled = |(edge, usage): (Edge, f64)| (edge, usage * self.unit[edge]);
        let mut entries: Vec<_> = self.family.usage(&route).map(scaled).collect();
        let need = entries.iter().map(|&(_, entry)| entry).fold(0.0, f64::max).recip();
        entries.iter_mut().for_each(|(_, entry)| *entry *= need);
        Row { route, entries, need }
    }

    /// Counts a row towards the budget of paths.
    pub fn count(&mut self, row: &Row) {
        self.generated += 1;
        self.hops += row.route.len();
    }

    /// The rows of the best plan so far.
    pub fn plan_rows(&self) -> Vec<Row> {
        self.plan.iter().map(|(_, route)| self.row(route.clone())).collect()
    }

    /// Tries x = 1 and the plan that takes its shortest route alone. At p = ∞ both are optimal.
    pub fn offer_uniform(&mut self) {
        self.keep_density(&vec![1.0; self.edge_count()], 1.0);
        self.offer_plan(&[self.row(self.nearest.route.clone())], &[1.0]);
    }

    /// Gives a method that has stopped short a witness to show: x = 1 if its own density is worse,
    /// and that density's shortest route only if it has no plan at all.
    pub fn make_presentable(&mut self) {
        if self.plan.is_empty() {
            self.offer_uniform();
        } else {
            self.keep_density(&vec![1.0; self.edge_count()], 1.0);
        }
    }

    /// Tries the multiple of `x` that is just admissible. Returns the shortest route under `x`.
    pub fn offer_density(&mut self, search: &mut dyn Search, x: &[f64]) -> Option<Found> {
        let shortest = self.family.shortest(search, &self.unscale(x))?;
        self.keep_density(x, shortest.length);
        Some(shortest)
    }

    fn keep_density(&mut self, x: &[f64], shortest: f64) {
        let bound = norm(x, self.p) / shortest;
        if bound < self.upper {
            self.upper = bound;
            self.density = self.unscale(x).iter().map(|density| density / shortest).collect();
            self.tell_progress();
        }
    }

    /// Tries the plan that these multipliers of the rows stand for. Hölder's inequality is its bound.
    pub fn offer_plan(&mut self, rows: &[Row], multipliers: &[f64]) {
        let used = || rows.iter().zip(multipliers).filter(|&(row, factor)| row.need * factor > 0.0);
        let mut usage = vec![0.0; self.edge_count()];
        used().for_each(|(row, &factor)| row.add_to(&mut usage, factor));
        let total: f64 = used().map(|(row, factor)| row.need * factor).sum();
        let bound = total / norm(&usage, self.q());
        if bound > self.lower && bound.is_finite() {
            self.lower = bound;
            self.plan =
                used().map(|(row, it)| (row.need * it / total, row.route.clone())).collect();
            self.tell_progress();
        }
    }

    /// The lower and the upper bound on the modulus.
    fn bounds(&self) -> [f64; 2] {
        let norms = [self.lower.min(self.upper), self.upper];
        norms.map(|norm| libm::pow(norm / self.nearest.length, self.power()))
    }

    /// Tells the bounds whenever they have closed in by a hundredth.
    fn tell_progress(&mut self) {
        let [lower, upper] = self.bounds();
        if self.spread() < 0.99 * self.told_spread && lower.is_normal() && upper.is_normal() {
            self.told_spread = self.spread().max(0.0);
            (self.on_progress)(lower, upper);
        }
    }

    pub fn finish(mut self) -> Result<Modulus, ModulusError> {
        let family = self.family;
        let converged = self.is_closed();
        let [lower, upper] = self.bounds();
        if !(lower.is_normal() && upper.is_normal()) {
            let log10 = self.power() * libm::log10(self.upper / self.nearest.length);
            return Err(ModulusError::OutOfRange { log10 });
        }
        self.plan.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut usage = vec![0.0; self.edge_count()];
        let mut plan = Vec::new();
        for (mass, route) in self.plan {
            family.usage(&route).for_each(|(edge, amount)| usage[edge] += mass * amount);
            plan.push(Shipment { mass, path: family.path(&route) });
        }
        let Self { density, generated, .. } = self;
        Ok(Modulus { lower, upper, converged, density, plan, usage, generated })
    }
}

fn power(p: f64) -> f64 {
    if p.is_finite() { p } else { 1.0 }
}

/// The p-norm of numbers that are not negative, without overflow.
fn norm(x: &[f64], p: f64) -> f64 {
    let largest = x.iter().copied().fold(0.0, f64::max);
    if p.is_infinite() || largest == 0.0 {
        return largest;
    }
    let powers = x.iter().filter(|&&x| x > 0.0).map(|x| libm::pow(x / largest, p));
    largest * libm::pow(powers.sum(), p.recip())
}
