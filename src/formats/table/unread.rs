//! Whether a column that is not read can change an answer.

use tempolab_core::catalog::Kind;

use super::{
    dates::{is_clock, is_date},
    heading::{Bearing, Heading, plain},
    layout::Layout,
    roles::Role,
};
use crate::options::{Meaning, Options};

/// Whether a column could be the time itself, by its first cell.
pub(super) fn may_be_a_time(layout: &Layout, column: usize) -> bool {
    let cell = layout.first_cell(column);
    let heading = layout.headings.get(column).map_or("", String::as_str);
    let is_index = column == 0 && heading.is_empty();
    !is_index
        && matches!(Role::of(heading), None | Some(Role::Time))
        && (cell.parse::<f64>().is_ok() || is_date(cell) || is_clock(cell.as_bytes()))
}

/// Whether an unread column may be part of the time, or the right one for a role that another has.
pub(super) fn may_matter(
    layout: &Layout,
    options: &Options,
    column: usize,
    first_time: &str,
) -> bool {
    let heading = layout.headings.get(column).map_or("", String::as_str);
    let role = Role::of(heading);
    let has_rival = |role: Role| {
        layout.columns.has(role) && !layout.is_chosen(role) && layout.heading(role) != role.name()
    };
    if layout.columns.kind != Kind::Contacts {
        return role
            .is_some_and(|role| has_rival(role) && role.rank(&plain(heading), false).is_some());
    }
    if !layout.columns.has(Role::Time) && may_be_a_time(layout, column) {
        return true;
    }
    let is_since_1970 = first_time.parse().is_ok_and(|seconds: f64| seconds > 1e8);
    let has_day = is_since_1970 || is_date(first_time.trim_start_matches(['<', '[', '(']));
    let has_clock = is_since_1970 || first_time.contains(':');
    let cell = layout.first_cell(column);
    let is_settled = role == Some(Role::Time) && layout.is_chosen(Role::Time);
    match (Heading::new(heading).bearing(), role) {
        _ if is_settled => false,
        _ if is_clock(cell.as_bytes()) && !has_clock => true,
        _ if is_date(cell) && !has_day => true,
        _ if matches!(plain(cell).as_str(), "am" | "pm") && first_time.contains(':') => true,
        (Some(Bearing::Day), _) => !has_day,
        (Some(Bearing::TimeOfDay), _) => !has_clock,
        (_, Some(Role::Duration | Role::End)) if options.duration == Some(Meaning::Ignored) => {
            false
        }
        (_, Some(Role::Duration | Role::End | Role::Travel | Role::Arrival)) => {
            role.is_some_and(|role| layout.columns.has(role) && !layout.is_chosen(role))
        }
        (_, Some(role)) => has_rival(role),
        (bearing, None) => bearing.is_some(),
    }
}
