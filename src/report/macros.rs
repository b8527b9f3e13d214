//! The values of a spec's `macros`, in its prose and as LaTeX commands.

use indexmap::IndexMap;
use tempolab_core::{expr::Gap, value::Value};
use tempolab_spec::{Term, analysis::Judged, macros_in, results::Sheet};

use super::{latex, number};

/// What stands for a value that the runs do not settle, as in LaTeX.
const MISSING: &str = "??";

/// Each macro's value as text, or else why it has none.
pub struct Macros<'s>(IndexMap<&'s str, Result<String, String>>);

impl<'s> Macros<'s> {
    pub fn of(Judged { sheet, macros: values, .. }: &Judged<'s>) -> Self {
        let macros = sheet.experiment.macros.iter().zip(values).map(|(it, value)| {
            let text = match value {
                Ok(value) => text(value, &it.term, sheet).ok_or_else(|| "it is text".to_owned()),
                Err(Gap::Inapplicable) => {
                    Err("it needs rows, and an aggregate if they differ".to_owned())
                }
                Err(gap) => Err(format!("its rows do not settle it ({gap})")),
            };
            (it.name.as_str(), text)
        });
        Self(macros.collect())
    }

    /// A sentence on each that has no value.
    pub fn missing(&self) -> impl Iterator<Item = String> {
        let causes = self.0.iter().filter_map(|(name, text)| Some((name, text.as_ref().err()?)));
        causes.map(|(name, cause)| format!("the macro `{name}` has no one number: {cause}"))
    }

    /// `prose` with each `{{name}}` replaced by its value.
    pub fn fill(&self, prose: &str) -> String {
        let mut filled = prose.to_owned();
        for (name, text) in &self.0 {
            filled = filled.replace(&format!("{{{{{name}}}}}"), text.as_deref().unwrap_or(MISSING));
        }
        filled
    }

    pub fn can_fill(&self, prose: &str) -> bool {
        macros_in(prose).all(|name| self.0.get(name).is_none_or(Result::is_ok))
    }

    /// `macros.tex`, unless there is no macro.
    pub fn latex(&self) -> Option<String> {
        let mut lines = String::new();
        for (name, text) in &self.0 {
            let value = text.as_deref().map_or(MISSING.to_owned(), latex::number);
            let remark = text.as_ref().err().map(|cause| format!(" % {cause}")).unwrap_or_default();
            lines += &format!("\\newcommand{{\\{name}}}{{{value}}}{remark}\n");
        }
        (!lines.is_empty()).then_some(lines)
    }
}

fn text(value: &Value, term: &Term, sheet: &Sheet) -> Option<String> {
    let factor = number::heading(term, sheet).1;
    let scaled = value.number()? * factor;
    Some(match (value, term.digits) {
        (Value::Int(_) | Value::Big(_), None | Some(0)) if factor == 1.0 => {
            number::with_power(&number::value(value, 3))
        }
        (_, Some(places)) => number::fixed(scaled, places),
        (_, None) => number::with_power(&number::real(scaled, 3)),
    })
}
