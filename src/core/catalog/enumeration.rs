//! Families of small instances that can be gone through in full.

use std::ops::ControlFlow;

use super::{
    About, Args, Catalog, EdgeModel, Instance, Kind, Metric, Param, Shape, about_builders,
};
use crate::{
    digest::Digest,
    error::{Error, unknown},
    graph::random,
    members::{Members, Part, Share},
};

/// The most instances of one family.
const MOST_INSTANCES: f64 = 1e10;

/// Goes once through each instance of a family, in order of size.
pub struct Enumeration {
    pub about: About,
    makes: Makes,
    /// The parameter without which its instances have no source and no target.
    terminals_flag: Option<&'static str>,
    members: fn(&Args) -> Box<dyn Members>,
}

about_builders!(Enumeration);

/// Makes the instance of a member. It is handed the last one that it made, to reuse its memory.
pub type Maker = Box<dyn Fn(&[Part], Option<Instance>) -> Result<Instance, Error>>;

enum Makes {
    Instances(Kind, fn(&Args) -> Maker),
    /// Static graphs, for an edge model.
    Shapes(fn(&Args, &[Part]) -> Shape),
}

impl Enumeration {
    /// One whose members are instances of this kind.
    pub fn new(
        name: &'static str,
        help: &'static str,
        kind: Kind,
        members: fn(&Args) -> Box<dyn Members>,
        maker: fn(&Args) -> Maker,
    ) -> Self {
        let makes = Makes::Instances(kind, maker);
        Self { about: About::new(name, help), makes, terminals_flag: None, members }
    }

    /// One whose members are static graphs, which take any edge model.
    pub fn of_shapes(
        name: &'static str,
        help: &'static str,
        members: fn(&Args) -> Box<dyn Members>,
        shape: fn(&Args, &[Part]) -> Shape,
    ) -> Self {
        let makes = Makes::Shapes(shape);
        Self { about: About::new(name, help), makes, terminals_flag: None, members }
    }

    /// Says that its instances have a source and a target only if this parameter is true.
    #[must_use]
    pub fn terminals_if(self, flag: &'static str) -> Self {
        Self { terminals_flag: Some(flag), ..self }
    }

    /// The kind of its instances, unless an edge model decides that.
    pub fn kind(&self) -> Option<Kind> {
        match self.makes {
            Makes::Instances(kind, _) => Some(kind),
            Makes::Shapes(_) => None,
        }
    }
}

/// An enumeration, with its edge model if it takes one.
#[derive(Clone, Copy)]
pub struct FamilyRecipe<'c> {
    enumeration: &'c Enumeration,
    model: Option<&'c EdgeModel>,
}

impl Catalog {
    pub fn enumerations(&self) -> &[Enumeration] {
        &self.enumerations
    }

    /// What the enumeration `name` stands for, with the parameters that are given.
    pub fn family(
        &self,
        name: &str,
        is_given: impl Fn(&str) -> bool,
    ) -> Result<FamilyRecipe<'_>, String> {
        let names = self.enumerations.iter().map(|known| known.about.name);
        let found = self.enumerations.iter().find(|known| known.about.name == name);
        let enumeration = found.ok_or_else(|| unknown("enumeration", name, names))?;
        let model = match enumeration.makes {
            Makes::Instances(..) => None,
            Makes::Shapes(_) => Some(self.selected_model(name, is_given)?),
        };
        Ok(FamilyRecipe { enumeration, model })
    }
}

impl<'c> FamilyRecipe<'c> {
    /// The declarations that it is made of.
    pub fn parts(self) -> Vec<&'c About> {
        [&self.enumeration.about].into_iter().chain(self.model.map(|model| &model.about)).collect()
    }

    pub fn params(self) -> Vec<Param> {
        self.parts().iter().flat_map(|about| about.params.clone()).collect()
    }

    pub fn kind(self) -> Kind {
        let of_model = self.model.map(|model| model.kind);
        of_model.or(self.enumeration.kind()).expect("shapes have an edge model")
    }

    /// The metrics that its instances carry.
    pub fn facts(self) -> impl Iterator<Item = &'static Metric> + use<'c> {
        self.parts().into_iter().flat_map(|about| about.metrics)
    }

    pub fn is_random(self) -> bool {
        self.parts().iter().any(|about| about.random)
    }

    /// If its instances have no source and no target, the flag that would give them both.
    pub fn lacks_terminals(self, args: &Args) -> Option<&'static str> {
        self.enumeration.terminals_flag.filter(|flag| args.get(flag) != Some(&true.into()))
    }

    /// The family of these parameters, unless they do not go together or it is too large.
    pub fn open(self, args: &Args) -> Result<Family, String> {
        self.parts().iter().try_for_each(|about| (about.validate)(args))?;
        let members = (self.enumeration.members)(args);
        let counts = members.counts();
        let total: f64 = counts.iter().sum();
        if total > MOST_INSTANCES {
            return Err(format!(
                "this family has about {total:.1e} instances, and the limit is {MOST_INSTANCES:e}"
            ));
        }
        Ok(Family { members, counts })
    }

    /// What makes the instances of the family. A random edge model draws anew for each member.
    pub fn maker(self, args: &Args, seed: u64) -> Maker {
        let shape = match self.enumeration.makes {
            Makes::Instances(_, maker) => return maker(args),
            Makes::Shapes(shape) => shape,
        };
        let build = self.model.expect("shapes have an edge model").build;
        let args = args.clone();
        Box::new(move |member, _| {
            let mut rng = random::stream(seed, Digest::of(member.as_flattened()).seed());
            build(&shape(&args, member), &args, &mut rng)
        })
    }
}

/// The members of an enumeration under some parameters.
pub struct Family {
    members: Box<dyn Members>,
    /// About how many there are of each size.
    counts: Vec<f64>,
}

/// Some members of one size. It can be gone through without the others.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Shard {
    pub size: usize,
    pub share: Share,
}

/// How many instances a family has.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Count {
    pub instances: f64,
    pub is_exact: bool,
}

impl Family {
    /// Its shards, in order of size. Their number grows as the cube root of
    /// the count, so a small family keeps several cores busy and a large one has few records.
    pub fn shards(&self) -> Vec<Shard> {
        let of_size = |size: usize| {
            let of = ((libm::cbrt(self.counts[size]) / 8.0).ceil() as usize).max(1);
            (0..of).map(move |number| Shard { size, share: Share { number, of } })
        };
        self.members.sizes().flat_map(of_size).collect()
    }

    /// About how many members a shard has.
    pub fn estimate(&self, shard: Shard) -> f64 {
        self.counts[shard.size] / shard.share.of as f64
    }

    /// It goes through a small family to count it, unless a formula gives the count.
    pub fn count(&self) -> Count {
        const MOST_WALKED: f64 = 2e5;
        let instances = self.counts.iter().sum();
        if self.members.has_exact_counts() || instances > MOST_WALKED {
            return Count { instances, is_exact: self.members.has_exact_counts() };
        }
        let mut instances = 0.0;
        self.for_each(|_| instances += 1.0);
        Count { instances, is_exact: true }
    }

    /// Shows `visit` each member of a shard, always in the same order, until it breaks.
    pub fn walk(
        &self,
        shard: Shard,
        mut visit: impl FnMut(&[Part]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.members.walk(shard.size, shard.share, &mut visit)
    }

    /// Shows `visit` each member, in order of size.
    pub fn for_each(&self, mut visit: impl FnMut(&[Part])) {
        for size in self.members.sizes() {
            let _ = self.walk(Shard { size, share: Share::ALL }, |member| {
                visit(member);
                ControlFlow::Continue(())
            });
        }
    }

    /// A member in a few words, such as its contacts.
    pub fn spell(&self, member: &[Part]) -> String {
        if member.is_empty() {
            return "empty".to_owned();
        }
        member.iter().map(|&part| self.members.spell(part)).collect::<Vec<_>>().join(" ")
    }
}
