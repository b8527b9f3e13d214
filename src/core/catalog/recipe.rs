//! Resolves a generator's name and given parameters to the declarations that build the instance.

use super::{
    About, Args, Catalog, EdgeModel, Generator, Instance, Kind, Metric, Param, Params, ReadLines,
    Terminals, Topology, admit_instance,
};
use crate::{
    error::{Error, unknown},
    graph::{Graph, random},
    params,
};

params! {
    struct Orientation {
        /// Whether edges are arcs that lead away from the source.
        directed: bool = false;
    }
}

params! {
    #[expect(dead_code, reason = "the topology is read before the parameters are known")]
    struct ChosenTopology {
        /// The topology to put the edges on. Give its parameters beside those of the edge model.
        topology: String = "random";
    }
}

/// How to generate an instance.
#[derive(Clone, Copy)]
pub enum Recipe<'a> {
    Whole(&'a Generator),
    Combined {
        topology: &'a Topology,
        model: &'a EdgeModel,
        /// Whether it was named by its model, which makes `topology` a parameter.
        by_model: bool,
    },
}

impl Catalog {
    /// The recipe that `name` stands for, when `given` yields the text of each given parameter.
    #[doc(hidden)]
    pub fn recipe<'a>(
        &self,
        name: &str,
        given: impl Fn(&str) -> Option<&'a str>,
    ) -> Result<Recipe<'_>, String> {
        if let Some(generator) = self.generators.iter().find(|it| it.about.name == name) {
            return Ok(Recipe::Whole(generator));
        }
        if let Some(model) = self.edge_models.iter().find(|it| it.about.name == name) {
            let name = given("topology").unwrap_or("random");
            let names = self.topologies.iter().map(|it| it.about.name);
            let topology = self.topology(name).ok_or_else(|| unknown("topology", name, names))?;
            return Ok(Recipe::Combined { topology, model, by_model: true });
        }
        let topology = self
            .topology(name)
            .ok_or_else(|| unknown("generator", name, self.generator_names()))?;
        let model = self.selected_model(name, |key| given(key).is_some())?;
        Ok(Recipe::Combined { topology, model, by_model: false })
    }

    /// The edge model that the parameters of the topology `name` select.
    pub(super) fn selected_model(
        &self,
        name: &str,
        is_given: impl Fn(&str) -> bool,
    ) -> Result<&EdgeModel, String> {
        let selected =
            self.edge_models.iter().filter(|model| model.selectors.iter().any(|key| is_given(key)));
        match selected.collect::<Vec<_>>()[..] {
            [model] => Ok(model),
            [] => {
                let keys = self.edge_models.iter().flat_map(|model| model.selectors);
                let keys: Vec<_> = keys.map(|key| format!("`{key}`")).collect();
                Err(format!("`{name}` needs an edge model: give one of {}", keys.join(", ")))
            }
            [first, second, ..] => Err(format!(
                "`{name}` takes one edge model, but has parameters of both {} and {}",
                first.about.name, second.about.name
            )),
        }
    }

    fn topology(&self, name: &str) -> Option<&Topology> {
        self.topologies.iter().find(|it| it.about.name == name)
    }
}

impl<'a> Recipe<'a> {
    /// The declarations that it is made of.
    pub fn parts(self) -> Vec<&'a About> {
        match self {
            Self::Whole(generator) => vec![&generator.about],
            Self::Combined { topology, model, .. } => vec![&topology.about, &model.about],
        }
    }

    pub fn part_names(self) -> Vec<&'static str> {
        self.parts().iter().map(|about| about.name).collect()
    }

    /// The parameters on which the generated network depends. The others only choose the topology,
    /// or the source and the target.
    pub fn shaping_params(self) -> Vec<Param> {
        let mut params = self.params_of_parts();
        if let Self::Combined { .. } = self {
            params.extend(Orientation::declare());
        }
        params
    }

    fn params_of_parts(self) -> Vec<Param> {
        self.parts().iter().flat_map(|about| about.params.clone()).collect()
    }

    /// The parameters of a combination that belong to neither its topology nor its edge model:
    /// `directed`, and `topology` if the combination is named by its model.
    pub fn joining_params(by_model: bool) -> Vec<Param> {
        let chosen = if by_model { ChosenTopology::declare() } else { Vec::new() };
        [chosen, Orientation::declare()].concat()
    }

    pub fn params(self) -> Vec<Param> {
        let mut params = self.params_of_parts();
        if let Self::Combined { by_model, .. } = self {
            params.extend(Self::joining_params(by_model));
        }
        params.extend(Terminals::declare());
        params
    }

    pub fn kind(self) -> Kind {
        match self {
            Self::Whole(generator) => generator.kind,
            Self::Combined { model, .. } => model.kind,
        }
    }

    /// The metrics that its instances carry.
    pub fn facts(self) -> impl Iterator<Item = &'static Metric> + use<'a> {
        self.parts().into_iter().flat_map(|about| about.metrics)
    }

    pub fn is_random(self) -> bool {
        self.parts().iter().any(|about| about.random)
    }

    pub fn validate(self, args: &Args) -> Result<(), String> {
        /// An edge's share of the graph, and of its vertices' names and positions.
        const BARE_EDGE: f64 = 40.0;
        self.parts().iter().try_for_each(|about| (about.validate)(args))?;
        let Self::Combined { topology, model, .. } = self else { return Ok(()) };
        admit_instance((topology.edges)(args) * (BARE_EDGE + (model.bytes_per_edge)(args)))
    }

    /// The instance with the question of `args` put to it.
    pub fn build(self, args: &Args, seed: u64, read: ReadLines) -> Result<Instance, Error> {
        self.make(args, seed, read)?.asked(&args.read(), seed).map_err(Error::new)
    }

    /// The instance with its own source and target.
    pub fn make(self, args: &Args, seed: u64, read: ReadLines) -> Result<Instance, Error> {
        let args = &args.with_lines(&self.params_of_parts(), read)?;
        let mut rng = random::seeded(seed);
        let instance = match self {
            Self::Whole(generator) => (generator.build)(args, &mut rng)?,
            Self::Combined { topology, model, .. } => {
                let mut shape = (topology.build)(args, &mut rng);
                if args.read::<Orientation>().directed {
                    let arcs = shape.graph.edges().map(|(_, u, v)| (u, v)).collect();
                    shape.graph = Graph::new(shape.graph.vertex_count(), arcs, true);
                }
                (model.build)(&shape, args, &mut rng)?
            }
        };
        Ok(instance)
    }
}
