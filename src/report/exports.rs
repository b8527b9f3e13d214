//! The files of a page's tables and figures.

use tempolab_spec::results::Sheet;

use super::{lines::Stacked, output::Content, table::Grid};

/// The names of an export's format and of its file.
pub(super) type Link = (&'static str, String);

pub(super) struct Exports<'s> {
    is_wanted: bool,
    pub files: Vec<(String, Content<'s>)>,
}

impl<'s> Exports<'s> {
    pub fn new(is_wanted: bool) -> Self {
        Self { is_wanted, files: Vec::new() }
    }

    /// Writes `text` under each of `stems`, and gives the link to the last.
    pub fn add(
        &mut self,
        stems: &[String],
        format: &'static str,
        suffix: &str,
        text: impl FnOnce() -> String,
    ) -> Option<Link> {
        let text = self.is_wanted.then(text)?;
        self.files
            .extend(stems.iter().map(|stem| (format!("{stem}.{suffix}"), text.clone().into())));
        Some((format, format!("{}.{suffix}", stems.last()?)))
    }

    /// Adds a file under a name that a program has chosen, as far as that is plain and free.
    pub fn add_named(&mut self, folder: &str, name: &str, content: Content<'s>) -> String {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "._-".contains(c);
        let mut name = name.replace(|c| !is_plain(c), "_");
        let is_taken = |name: &str| {
            let mut taken = self.files.iter().map(|(file, _)| file.as_str()).chain(["results.csv"]);
            name.starts_with('.')
                || taken.any(|file| file.eq_ignore_ascii_case(&format!("{folder}{name}")))
        };
        while is_taken(&name) {
            name.insert(0, '_');
        }
        self.files.push((format!("{folder}{name}"), content));
        format!("{folder}{name}")
    }

    /// Adds the runs' own tables, and gives their files.
    pub fn lines(&mut self, sheet: &'s Sheet) -> Vec<String> {
        let all = if self.is_wanted { Stacked::all(sheet) } else { Default::default() };
        all.into_iter()
            .map(|(name, it)| self.add_named("", &format!("{name}.csv"), it.content()))
            .collect()
    }

    /// The same as [`table`](Self::table), for one that a program has named.
    pub fn table_named(&mut self, folder: &str, name: &str, grid: &Grid) -> Vec<Link> {
        let forms =
            [("CSV", "csv", Grid::csv as fn(&Grid) -> String), ("LaTeX", "tex", Grid::latex)];
        let wanted = if self.is_wanted { &forms[..] } else { &[] };
        let add = |&(format, suffix, text): &(_, _, fn(&Grid) -> String)| {
            (format, self.add_named(folder, &format!("{name}.{suffix}"), text(grid).into()))
        };
        wanted.iter().map(add).collect()
    }

    pub fn table(&mut self, stems: &[String], grid: &Grid) -> Vec<Link> {
        let links = [
            self.add(stems, "CSV", "csv", || grid.csv()),
            self.add(stems, "LaTeX", "tex", || grid.latex()),
        ];
        links.into_iter().flatten().collect()
    }
}
