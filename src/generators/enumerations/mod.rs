//! The enumerations of small graphs. Where one has a source and a target, those are the vertices 0
//! and 1, and no renaming moves them.

pub(crate) mod contacts;
pub(crate) mod graphs;
pub(crate) mod simple;
#[cfg(test)]
mod tests;

use tempolab_core::{
    catalog::{Instance, Maker, Network},
    graph::{Contact, Contacts, Edge, Graph, Vertex},
    members::Part,
};

/// The most vertices of any enumeration. A set of arcs is then one word.
const MOST_VERTICES: usize = 8;

#[derive(Clone, Copy)]
struct Vertices {
    count: usize,
    has_terminals: bool,
    directed: bool,
}

impl Vertices {
    /// The pairs that can be edges, in order.
    fn pairs(self) -> Vec<[u8; 2]> {
        let all = (0..self.count as u8).flat_map(|u| (0..self.count as u8).map(move |v| [u, v]));
        all.filter(|[u, v]| if self.directed { u != v } else { u < v }).collect()
    }

    fn renamings(self) -> Vec<Vec<u8>> {
        tempolab_core::members::renamings(self.count, if self.has_terminals { 2 } else { 0 })
    }

    fn rename(self, renaming: &[u8], [u, v, time]: Part) -> Part {
        let [u, v] = [u, v].map(|vertex| renaming[usize::from(vertex)]);
        if self.directed { [u, v, time] } else { [u.min(v), u.max(v), time] }
    }

    /// The names that [`Instance::numbered`] gives.
    fn name(self, vertex: u8) -> String {
        match vertex {
            0 if self.has_terminals => "s".to_owned(),
            1 if self.has_terminals => "y".to_owned(),
            _ => format!("v{vertex}"),
        }
    }

    fn spell_edge(self, [u, v, _]: Part) -> String {
        format!("{}{}{}", self.name(u), if self.directed { '>' } else { '-' }, self.name(v))
    }

    fn spell_contact(self, part @ [.., time]: Part) -> String {
        format!("{}@{time}", self.spell_edge(part))
    }

    /// Makes instances of members whose parts are contacts, as `[u, v, time]`.
    fn contacts_maker(self) -> Maker {
        Box::new(move |member, last| {
            let network = Network::Contacts(self.contacts(member));
            if let Some(mut instance) = last {
                instance.replace_network(network);
                return Ok(instance);
            }
            let names = (0..self.count as u8).map(|vertex| self.name(vertex)).collect();
            let instance = Instance::new(network, names);
            if self.has_terminals {
                return Ok(instance.between(Vertex::new(0), Vertex::new(1)));
            }
            Ok(instance)
        })
    }

    /// The edges are numbered in the order of their first contacts, which takes no sorting.
    fn contacts(self, member: &[Part]) -> Contacts {
        let mut numbers = [[u8::MAX; MOST_VERTICES]; MOST_VERTICES];
        let mut ends = Vec::with_capacity(member.len());
        let contacts = member.iter().map(|&[u, v, time]| {
            let number = &mut numbers[usize::from(u)][usize::from(v)];
            let [u, v] = [u, v].map(|vertex| Vertex::new(vertex.into()));
            if *number == u8::MAX {
                *number = ends.len() as u8;
                ends.push((u, v));
            }
            Contact { time: time.into(), edge: Edge::new((*number).into()), u, v }
        });
        let contacts = contacts.collect();
        Contacts::sorted(Graph::new(self.count, ends, self.directed), contacts)
    }
}
