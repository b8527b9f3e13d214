//! Expected times to absorption in a Markov chain, however rare its transitions are.

mod components;
mod system;

use self::system::{Equation, Solution, System};
use super::Unsupported;

pub(super) type State = usize;

/// The absorbing state.
pub(super) const ARRIVED: State = 0;

/// A state's successors with their probabilities. A successor may be listed more than once.
pub(super) type Row = Vec<(State, f64)>;

pub(super) struct Absorption {
    /// For each state, the expected steps to [`ARRIVED`]: infinite if it may never get there.
    pub days: Vec<f64>,
    /// A bound on their relative error, round-off aside.
    pub error: f64,
}

/// Solves one strongly connected component at a time, each after all that it leads to.
pub(super) fn absorption_times(rows: &[Row]) -> Result<Absorption, Unsupported> {
    let mut days = vec![f64::INFINITY; rows.len()];
    days[ARRIVED] = 0.0;
    let mut error = 0.0;
    let mut places = vec![None; rows.len()];
    for component in components::sinks_first(rows) {
        component.iter().enumerate().for_each(|(place, &state)| places[state] = Some(place));
        if let Some(system) = equations(&component, rows, &places, &days) {
            let Solution { values, error: residual } = system.solve()?;
            error = residual.max(error);
            for (&state, value) in component.iter().zip(values) {
                days[state] = Unsupported::unless_finite(value)?;
            }
        }
        component.iter().for_each(|&state| places[state] = None);
    }
    Ok(Absorption { days, error })
}

/// The equations of a component's states. `places` numbers those states, and `days` has the
/// solution for the states that they lead to. Returns `None` if the chain may never be absorbed from
/// here: the component has no way out, or it leads to a state whose time is infinite.
fn equations(
    component: &[State],
    rows: &[Row],
    places: &[Option<usize>],
    days: &[f64],
) -> Option<System> {
    let mut has_exit = false;
    let mut equations = Vec::with_capacity(component.len());
    for &state in component {
        let mut equation = Equation { cost: 1.0, exit: 0.0, moves: Vec::new() };
        for &(next, probability) in rows[state].iter().filter(|&&(next, _)| next != state) {
            match places[next] {
                Some(place) => equation.moves.push((place, probability)),
                None if days[next].is_infinite() => return None,
                None => {
                    has_exit = true;
                    equation.exit += probability;
                    equation.cost += probability * days[next];
                }
            }
        }
        equations.push(equation);
    }
    if has_exit { Some(System(equations)) } else { None }
}
