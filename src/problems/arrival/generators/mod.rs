//! The paper's edge models, graphs and reductions.

pub(crate) mod edge_model;
mod formula;
pub(crate) mod gadgets;
pub(crate) mod parallel_paths;

/// The items of a parameter that holds a list. A YAML list would be a sweep.
fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split([' ', ',']).filter(|item| !item.is_empty())
}
