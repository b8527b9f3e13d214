//! Colours, markers and dashes. The colours are Okabe and Ito's and Paul Tol's, made to stay apart
//! under colour blindness, and a marker or a dash repeats what a colour says.

use tempolab_core::catalog::{Catalog, Domain};
use tempolab_spec::{Experiment, Method, SolverEntry};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Colour(pub u32);

/// The style sheet knows these four by their values, and swaps them on a dark page.
impl Colour {
    pub const INK: Self = Self(0x22272e);
    pub const GUIDE: Self = Self(0x6e7781);
    pub const FAINT: Self = Self(0xb4bcc6);
    pub const GRID: Self = Self(0xe3e6ea);

    const SOLVERS: [u32; 8] =
        [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x8c6bb1, 0x999933];
    const GROUPS: [u32; 8] =
        [0x4477aa, 0xee6677, 0x228833, 0xccbb44, 0x66ccee, 0xaa3377, 0xee7733, 0x999999];

    pub fn accent(number: usize) -> Self {
        Self(Self::SOLVERS[number % Self::SOLVERS.len()])
    }

    /// A step on a scale from pale, at 0, to dark, at 1.
    pub fn shade(share: f64) -> Self {
        const STOPS: [u32; 4] = [0xf4f9c8, 0x7fcdbb, 0x2c8fbd, 0x1f3a8a];
        let place = share.clamp(0.0, 1.0) * (STOPS.len() - 1) as f64;
        let [from, to] =
            [place.floor(), place.ceil()].map(|stop| Self(STOPS[stop as usize]).channels());
        let mix = |at: usize| {
            (f64::from(from[at]) + (f64::from(to[at]) - f64::from(from[at])) * place.fract()) as u8
        };
        Self(u32::from_be_bytes([0, mix(0), mix(1), mix(2)]))
    }

    pub fn channels(self) -> [u8; 3] {
        let [_, red, green, blue] = self.0.to_be_bytes();
        [red, green, blue]
    }
}

impl std::fmt::Display for Colour {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{:06X}", self.0)
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Look {
    pub colour: Colour,
    pub marker: usize,
    /// 0 is a solid line.
    pub dash: usize,
    /// Of a line, in pixels.
    pub width: f64,
    /// The factor by which it is drawn larger, because other series cover it.
    pub size: f64,
}

impl Default for Look {
    fn default() -> Self {
        Self { colour: Colour::INK, marker: 0, dash: 0, width: 2.0, size: 1.0 }
    }
}

impl Look {
    /// A bar cannot be dashed, so its group shows as a paler fill.
    pub fn opacity(self) -> f64 {
        [1.0, 0.6, 0.35, 0.8, 0.2][self.dash % 5]
    }

    /// The look of a bound, a fit or a diagonal.
    pub fn guide(number: usize) -> Self {
        Self { colour: Colour::GUIDE, dash: 1 + number % 3, width: 1.5, ..Self::default() }
    }

    /// The look of one of a single solver's groups.
    pub fn group(number: usize) -> Self {
        let count = Colour::GROUPS.len();
        Self {
            colour: Colour(Colour::GROUPS[number % count]),
            marker: number,
            dash: number / count,
            ..Self::default()
        }
    }
}

/// The look of each solver of an experiment.
pub(crate) struct Palette(Vec<usize>);

impl Palette {
    /// So that it looks the same on every page, a solver takes its place among its problem's
    /// solvers, and a variant of it, which has some option changed, a place by its label.
    pub fn new(experiment: &Experiment, catalog: &Catalog) -> Self {
        let wish = |(at, entry): (usize, &SolverEntry)| {
            let Method::Solver(name) = &entry.method else { return None };
            let solver = catalog.solver(name).ok()?;
            let kin = catalog.solvers().iter().filter(|it| it.problem.name == solver.problem.name);
            let args = &experiment.runs.iter().find(|run| run.solver == at)?.args;
            let mut options = solver.about.params.iter().skip((solver.problem.params)().len());
            let is_variant = options.any(|option| {
                matches!(option.domain, Domain::Choice(_) | Domain::Flag)
                    && args.get(option.name) != option.default.as_ref()
            });
            let spare = Colour::SOLVERS.len().saturating_sub(kin.clone().count()).max(1);
            let by_label = entry.label.bytes().map(usize::from).sum::<usize>() % spare;
            let count = Colour::SOLVERS.len();
            Some(match is_variant {
                true => (0..spare).map(|step| count - 1 - (by_label + step) % spare).collect(),
                false => vec![kin.clone().position(|it| it.about.name == name)?],
            })
        };
        let mut places: Vec<Option<usize>> = Vec::new();
        for wishes in experiment.solvers.iter().enumerate().map(wish) {
            places.push(wishes.into_iter().flatten().find(|place| !places.contains(&Some(*place))));
        }
        let taken = places.clone();
        let mut free = (0..).filter(|place| !taken.contains(&Some(*place)));
        Self(places.into_iter().filter_map(|place| place.or_else(|| free.next())).collect())
    }

    pub fn look(&self, solver: usize) -> Look {
        let place = self.0[solver];
        Look {
            colour: Colour::accent(place),
            marker: place + place / Colour::SOLVERS.len(),
            ..Look::default()
        }
    }
}
