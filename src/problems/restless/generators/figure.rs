//! The example of Figure 1.

use tempolab_core::{
    catalog::{Args, Generator, Instance, Kind, Rng},
    error::Error,
};

use super::Sketch;
use crate::problem::paper;

pub(crate) fn generator() -> Generator {
    Generator::new(
        "restless-figure",
        "The paper's opening example, for Δ = 2. Its times are this project's, chosen so that it \
         behaves as the text says. The paper's z is `y`.",
        Kind::Contacts,
        build,
    )
    .source(paper!("Figure 1"))
}

fn build(_: &Args, _: &mut Rng) -> Result<Instance, Error> {
    let mut sketch = Sketch::new();
    sketch.path(1, ["a", "s", "b"]);
    sketch.path(2, ["a", "c", "b"]);
    sketch.path(2, ["s", "d"]);
    sketch.path(3, ["c", "d"]);
    sketch.path(4, ["d", "b"]);
    sketch.path(6, ["b", "y"]);
    // s, y, a, b, c, d.
    let positions = vec![(0.0, 1.0), (3.4, 2.0), (0.6, 0.0), (2.2, 2.0), (2.2, 0.0), (1.4, 1.0)];
    Ok(sketch.instance().with_positions(positions))
}
