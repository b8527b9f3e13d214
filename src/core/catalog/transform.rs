//! A step that makes one instance of another.

use super::{About, Args, Instance, Kind, Rng, about_builders};
use crate::{error::Error, graph::random};

/// Changes an instance before it is solved: a window in time, or a null model.
///
/// It gives an instance of the kind that it takes. A source or target is found again by its name.
///
/// ```
/// use tempolab::Error;
/// use tempolab::catalog::{Args, Catalog, Instance, Kind, Network, Rng, Transform};
///
/// fn every_other(instance: &Instance, _: &Args, _: &mut Rng) -> Result<Instance, Error> {
///     let Network::Contacts(network) = instance.network() else {
///         return Err(Error::new("expected contacts"));
///     };
///     let thinned = network.with_contacts(network.rows().step_by(2));
///     Ok(instance.with_network(Network::Contacts(thinned)))
/// }
///
/// let thin = Transform::new("thin", "Keeps every other contact.", Kind::Contacts, every_other);
/// let catalog = Catalog::builtin().with_transform(thin);
/// ```
pub struct Transform {
    #[doc(hidden)]
    pub about: About,
    #[doc(hidden)]
    pub kind: Kind,
    #[doc(hidden)]
    pub apply: fn(&Instance, &Args, &mut Rng) -> Result<Instance, Error>,
}

about_builders!(Transform);

impl Transform {
    /// A transform of instances of this kind. The first sentence of `help` is its summary.
    pub fn new(
        name: &'static str,
        help: &'static str,
        kind: Kind,
        apply: fn(&Instance, &Args, &mut Rng) -> Result<Instance, Error>,
    ) -> Self {
        Self { about: About::new(name, help), kind, apply }
    }

    /// Says why it cannot take an instance of this kind, if it cannot.
    #[doc(hidden)]
    pub fn accepts(&self, kind: Kind) -> Result<(), Error> {
        if kind == self.kind {
            return Ok(());
        }
        Err(Error::new(format_args!(
            "`{}` takes {}, but the instance has {kind}",
            self.about.name, self.kind
        )))
    }

    #[doc(hidden)]
    pub fn run(&self, instance: &Instance, args: &Args, seed: u64) -> Result<Instance, Error> {
        self.accepts(instance.network().kind())?;
        let mut made = (self.apply)(instance, args, &mut random::seeded(seed))?;
        if made.timetable().is_none() {
            instance.refuse_timetable(format_args!("`{}`", self.about.name))?;
        }
        if made.zones.is_empty() {
            let names = instance.zones.iter().map(|&zone| &instance.names()[zone]);
            made.zones = names.filter_map(|name| made.names().find(name)).collect();
            made.zones.sort_unstable();
        }
        Ok(made)
    }
}
