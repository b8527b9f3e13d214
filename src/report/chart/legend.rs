//! The entries of a chart's legend.

use super::{Chart, Look, Series, shapes::Sign};

pub(super) struct Entry {
    pub label: String,
    pub look: Look,
    pub symbol: Symbol,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Symbol {
    Line,
    MarkedLine,
    Mark,
    Block,
    Flag(Sign),
}

impl Chart {
    /// One for each series with a label, and one for each sign that it has.
    pub(super) fn legend(&self) -> Vec<Entry> {
        let mut entries = Vec::new();
        for series in self.series.iter().filter(|series| !series.label.is_empty()) {
            let look = Look { size: series.look.size.min(2.5), ..series.look };
            let symbol = if self.shaded.is_some() { Some(Symbol::Block) } else { series.symbol() };
            entries.extend(symbol.map(|symbol| Entry {
                label: series.label.clone(),
                look,
                symbol,
            }));
        }
        let has_crossed_cells =
            self.shaded.is_some() && self.data().any(|cell| cell.tally.has_unanswered());
        for (sign, label) in
            [(Sign::NoAnswer, "runs with no answer"), (Sign::Beyond, "beyond the frame")]
        {
            let mut flags = self.series.iter().flat_map(|series| &series.shapes.flags);
            if flags.any(|flag| flag.sign == sign) || (sign == Sign::NoAnswer && has_crossed_cells)
            {
                let symbol = Symbol::Flag(sign);
                entries.push(Entry { label: label.to_owned(), look: Look::guide(0), symbol });
            }
        }
        entries
    }
}

impl Series {
    /// It has none if nothing of it is drawn, unless that is because its runs gave no answer.
    fn symbol(&self) -> Option<Symbol> {
        let shapes = &self.shapes;
        Some(match (shapes.lines.is_empty(), shapes.marks.is_empty()) {
            _ if !shapes.blocks.is_empty() => Symbol::Block,
            (false, false) => Symbol::MarkedLine,
            (false, true) => Symbol::Line,
            (true, false) => Symbol::Mark,
            _ if shapes.flags.iter().any(|flag| flag.sign == Sign::Beyond) => {
                Symbol::Flag(Sign::Beyond)
            }
            _ if self.data.iter().any(|datum| datum.tally.has_unanswered()) => {
                Symbol::Flag(Sign::NoAnswer)
            }
            _ => return None,
        })
    }
}
