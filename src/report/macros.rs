//! The values of a spec's `macros`, in its prose and as LaTeX commands.

use indexmap::IndexMap;
use tempolab_core::value::Value;
use tempolab_spec::{
    Macro,
    analysis::{Group, select},
    macros_in,
    results::Sheet,
};

use super::{latex, number, table::shortfall};

/// What stands for a value that the runs do not give, as in LaTeX.
const MISSING: &str = "??";

pub struct Macros<'s>(IndexMap<&'s str, Computed>);

struct Computed {
    text: Option<String>,
    /// Which of its runs gave no answer, if any.
    shortfall: Option<String>,
}

impl<'s> Macros<'s> {
    pub fn of(sheet: &'s Sheet) -> Self {
        Self(
            sheet
                .experiment
                .macros
                .iter()
                .map(|it| (it.name.as_str(), compute(it, sheet)))
                .collect(),
        )
    }

    /// The names of those that have no value.
    pub fn missing(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter(|(_, it)| it.text.is_none()).map(|(&name, _)| name)
    }

    /// `prose` with each `{{name}}` replaced by its value.
    pub fn fill(&self, prose: &str) -> String {
        let mut filled = prose.to_owned();
        for (name, computed) in &self.0 {
            filled = filled
                .replace(&format!("{{{{{name}}}}}"), computed.text.as_deref().unwrap_or(MISSING));
        }
        filled
    }

    pub fn can_fill(&self, prose: &str) -> bool {
        macros_in(prose).all(|name| self.0.get(name).is_none_or(|it| it.text.is_some()))
    }

    /// `macros.tex`, unless there is no macro.
    pub fn latex(&self) -> Option<String> {
        let mut lines = String::new();
        for (name, Computed { text, shortfall }) in &self.0 {
            let value = text.as_deref().map_or(MISSING.to_owned(), latex::number);
            let remark = shortfall.as_ref().map(|it| format!(" % {it}")).unwrap_or_default();
            lines += &format!("\\newcommand{{\\{name}}}{{{value}}}{remark}\n");
        }
        (!lines.is_empty()).then_some(lines)
    }
}

fn compute(Macro { term, selection, .. }: &Macro, sheet: &Sheet) -> Computed {
    let group = Group::new(select(sheet, selection));
    let factor = number::heading(term, sheet.experiment).1;
    let text = match group.common_value(term) {
        Some(whole @ Value::Int(_)) if factor == 1.0 && term.digits.is_none() => {
            Some(number::value(&whole, 3))
        }
        Some(value) => value.number().filter(|x| !x.is_nan()).map(|x| match term.digits {
            Some(places) => number::fixed(x * factor, places),
            None => number::with_power(&number::real(x * factor, 3)),
        }),
        None => None,
    };
    Computed { text, shortfall: shortfall(&group.rows) }
}
