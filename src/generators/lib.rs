//! The generators, topologies, edge models, enumerations and transforms that belong to no one problem.

mod contacts;
mod enumerations;
mod random_simple;
#[cfg(test)]
mod tests;
mod topologies;
mod transforms;
mod travel_time;

/// Enters what this crate declares in a catalog.
pub fn register(catalog: &mut tempolab_core::catalog::Catalog) {
    let code = tempolab_core::code_of_crate!();
    catalog.add(code, [contacts::edge_model(), travel_time::edge_model()]);
    catalog.add(code, [random_simple::generator()]);
    catalog.add(
        code,
        [
            enumerations::contacts::enumeration(),
            enumerations::graphs::enumeration(),
            enumerations::simple::enumeration(),
        ],
    );
    catalog.add(
        code,
        [
            topologies::path_topology(),
            topologies::grid_topology(),
            topologies::series_parallel_topology(),
            topologies::complete_topology(),
            topologies::random_topology(),
        ],
    );
    catalog.add(
        code,
        [
            transforms::coarsen::transform(),
            transforms::shuffle::transform(),
            transforms::window::transform(),
        ],
    );
}
