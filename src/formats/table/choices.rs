//! The parameter `columns`: how it is read, and how a doubt proposes another.

use tempolab_core::error::{excerpt, unknown};

use super::{
    heading::{Heading, plain},
    layout::{Layout, Origin},
    roles::Role,
};

/// A role that the user gives to the column with this heading, or with `_` to none.
#[derive(Debug, Clone)]
pub(super) struct Choice {
    /// `None` leaves the column unread.
    pub role: Option<Role>,
    pub heading: String,
}

pub(super) enum Given {
    InOrder(Vec<String>),
    ByHeading(Vec<Choice>),
}

impl Given {
    pub fn parse(columns: Option<&str>) -> Result<Self, String> {
        let entries: Vec<&str> =
            columns.iter().flat_map(|it| it.split(',')).map(str::trim).collect();
        if entries.is_empty() || entries.iter().any(|entry| entry.contains('=')) {
            return entries.into_iter().map(choice).collect::<Result<_, _>>().map(Self::ByHeading);
        }
        let is_known = |entry: &str| {
            entry == "_" || Role::of(entry).is_some() || Heading::new(entry).part().is_some()
        };
        match (entries.iter().find(|entry| !is_known(entry)), &entries[..]) {
            (None, _) => Ok(Self::InOrder(entries.into_iter().map(str::to_owned).collect())),
            (Some(_), &[u, v, t]) if !entries.contains(&"_") => {
                let chosen = [(Role::U, u), (Role::V, v), (Role::Time, t)];
                let chosen = chosen
                    .map(|(role, heading)| Choice { role: Some(role), heading: heading.into() });
                Ok(Self::ByHeading(chosen.into()))
            }
            (Some(entry), _) => Err(unknown("column", entry, Role::all().map(Role::name))),
        }
    }
}

/// Reads `t=when` or `_=comment`.
fn choice(entry: &str) -> Result<Choice, String> {
    let (name, heading) = entry.split_once('=').ok_or_else(|| {
        format!("`{}` in `columns` must be like t=HEADING, as the others are", excerpt(entry))
    })?;
    let role = Role::of(name);
    if role.is_none() && name.trim() != "_" {
        return Err(unknown("column", name, Role::all().map(Role::name)));
    }
    Ok(Choice { role, heading: heading.trim().to_owned() })
}

impl Choice {
    /// The columns that it names: one by its heading or its number, or several as in `house+member`.
    pub fn columns(&self, headings: &[String]) -> Option<Vec<usize>> {
        let find = |wanted: &str| {
            let exact = headings.iter().position(|heading| heading == wanted);
            let alike = || headings.iter().position(|heading| plain(heading) == plain(wanted));
            let numbered =
                || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&it| it < headings.len());
            exact.or_else(alike).or_else(numbered)
        };
        match find(&self.heading) {
            Some(column) => Some(vec![column]),
            None => self.heading.split('+').map(|part| find(part.trim())).collect(),
        }
    }
}

impl Layout {
    /// The parameter `columns` that reads the table as now, but gives `columns` this role or none.
    pub fn columns_with(
        &self,
        role: Option<Role>,
        columns: impl IntoIterator<Item = usize>,
    ) -> String {
        let columns: Vec<usize> = columns.into_iter().collect();
        match (self.origin, role) {
            (Origin::Line(_), Some(role)) => self.columns_by_heading(&[(Some(role), columns)]),
            (Origin::Line(_), None) => self.columns_by_heading(&Vec::from_iter(
                columns.into_iter().map(|it| (None, vec![it])),
            )),
            _ => {
                let mut entries = self.headings.clone();
                if let Some(former) = role.and_then(|role| self.columns.of(role)) {
                    entries[former] = "_".to_owned();
                }
                for column in columns {
                    entries.resize(entries.len().max(column + 1), "_".to_owned());
                    entries[column] = role.map_or("_", Role::name).to_owned();
                }
                entries.join(",")
            }
        }
    }

    /// The user's choices, with these in addition.
    pub fn columns_by_heading(&self, further: &[(Option<Role>, Vec<usize>)]) -> String {
        let entry = |role: Option<Role>, heading: &str| {
            format!("{}={heading}", role.map_or("_", Role::name))
        };
        let is_kept = |choice: &&Choice| {
            choice.role.is_none() || further.iter().all(|(role, _)| *role != choice.role)
        };
        let mut entries: Vec<_> =
            self.choices.iter().filter(is_kept).map(|it| entry(it.role, &it.heading)).collect();
        for (role, columns) in further {
            let headings: Vec<_> = columns.iter().map(|&column| self.spelling(column)).collect();
            entries.push(entry(*role, &headings.join("+")));
        }
        entries.join(",")
    }

    /// A column's heading, or its number if that would be hard to type or is not its own.
    fn spelling(&self, column: usize) -> String {
        let heading = self.headings.get(column).map_or("", String::as_str);
        let is_plain = heading.chars().all(|c| c.is_alphanumeric() || " _.-()".contains(c));
        if is_plain
            && !matches!(heading, "" | "_")
            && !self.headings[..column].iter().any(|it| it == heading)
        {
            return heading.to_owned();
        }
        (column + 1).to_string()
    }
}
