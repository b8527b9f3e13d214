//! The transforms of contacts. They keep all vertices, and drop an edge that is left with no contact.

pub(crate) mod coarsen;
pub(crate) mod shuffle;
#[cfg(test)]
mod tests;
pub(crate) mod window;

use tempolab_core::{
    catalog::{Instance, Network},
    error::Error,
    graph::Contacts,
};

fn contacts(instance: &Instance) -> Result<&Contacts, Error> {
    match instance.network() {
        Network::Contacts(network) => Ok(network),
        other => Err(Error::new(format_args!("expected contacts, not {}", other.kind()))),
    }
}
