//! The random temporal multigraph of Appendix A, alone and two side by side.

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Rng, choice},
    error::Error,
    graph::random,
    params,
};

use super::{Draft, circle};

params! {
    struct Multigraph {
        /// The number of vertices (n).
        vertices: usize = 15 => Bounds::at_least(2.0).at_most(1e4);
        /// The most edges between two vertices (Edmax). Their number is uniform from 0 to this.
        parallel: u32 = 5 => Bounds::at_least(1.0);
        /// The number of times that are drawn for each edge (nT).
        times: u32 = 1 => Bounds::at_least(1.0);
        /// The last time (Tmax). Times are whole, and uniform from 0 to this.
        lifetime: u32 = 20 => Bounds::at_least(0.0).at_most(1e6);
        /// A factor on every time (λ), to six decimal places.
        stretch: f64 = 1 => Bounds::at_least(1e-6).at_most(1e3);
        /// Sets the weights: an edge whose first drawn time is t has the weight growth^t, where t is
        /// taken before `stretch`. Above 1, later edges are shorter, so that a short path and an
        /// early one are at odds.
        growth: f64 = 1 => Bounds::above(0.0);
        /// A seed that replaces the instance's own, so that instances which differ only in `stretch`
        /// or `part` have the same edges.
        draw: Option<u64>;
    }
}

impl Multigraph {
    fn validate(args: &Args) -> Result<(), String> {
        let Self { vertices, parallel, times, .. } = args.read();
        let pairs = (vertices * (vertices - 1) / 2) as f64;
        let expected = pairs * f64::from(parallel) / 2.0 * f64::from(times);
        if expected > 5e7 {
            return Err(format!("these sizes give about {expected:.0} contacts; the limit is 5e7"));
        }
        Ok(())
    }

    fn rng(&self, own: &Rng) -> Rng {
        self.draw.map_or_else(|| own.clone(), random::seeded)
    }

    /// Draws the edges. Vertices other than the terminals get their number plus `shift`.
    fn draw_into(&self, draft: &mut Draft, shift: usize, rng: &mut Rng) {
        let number = |vertex| if vertex < 2 { vertex } else { vertex + shift };
        for u in 0..self.vertices {
            for v in u + 1..self.vertices {
                for _ in 0..rng.random_range(0..=self.parallel) {
                    let draws = (0..self.times).map(|_| rng.random_range(0..=self.lifetime));
                    let times: Vec<_> = draws.map(f64::from).collect();
                    let weight = libm::pow(self.growth, times[0]);
                    let stretched = times.iter().map(|time| self.stretch * time);
                    draft.edge((number(u), number(v)), weight, stretched);
                }
            }
        }
    }
}

pub(crate) fn random_generator() -> Generator {
    Generator::new(
        "modulus-random",
        "A random multigraph with a random number of edges on each pair, at random times. The \
         defaults are those of Example 8.",
        Kind::Contacts,
        single,
    )
    .source("Mikheev, Modulus on temporal graphs, Example 8 and Appendix A")
    .params::<Multigraph>()
    .validate(Multigraph::validate)
    .random()
}

fn single(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let params: Multigraph = args.read();
    let mut draft = Draft::default();
    params.draw_into(&mut draft, 0, &mut params.rng(rng));
    Ok(draft.finish(params.vertices)?.with_positions(circle(params.vertices)))
}

choice! {
    enum Part {
        First = "first",
        Second = "second",
        Both = "both",
    }
}

params! {
    struct Glued {
        /// Which of the two graphs keep their edges.
        part: Part = "both";
    }
}

pub(crate) fn glued_generator() -> Generator {
    Generator::new(
        "modulus-glued",
        "Two graphs of `modulus-random` that share only the source and the target.",
        Kind::Contacts,
        glued,
    )
    .source("Mikheev, Modulus on temporal graphs, Theorem 9")
    .params::<Multigraph>()
    .params::<Glued>()
    .validate(Multigraph::validate)
    .random()
}

fn glued(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let params: Multigraph = args.read();
    let Glued { part } = args.read();
    let mut rng = params.rng(rng);
    let inner = params.vertices - 2;
    let mut kept = Draft::default();
    let mut left_out = Draft::default();
    for (shift, half) in [(0, Part::First), (inner, Part::Second)] {
        let draft = if part == half || part == Part::Both { &mut kept } else { &mut left_out };
        params.draw_into(draft, shift, &mut rng);
    }
    kept.finish(2 + 2 * inner)
}
