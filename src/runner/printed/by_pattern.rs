//! A table that a pattern finds in plain text, line by line.
//!
//! A line that the pattern just misses must not make the table shorter in silence. So each other line is
//! held against those that match.

use std::collections::HashSet;

use regex::Match;
use tempolab_core::{
    error::excerpt,
    table::{Table, VERTEX},
    value::Value,
};
use tempolab_spec::{TableSource, without_colours};

use super::Left;

pub(super) fn place(source: &TableSource, number: usize) -> String {
    match &source.file {
        Some(file) => format!("{{outdir}}/{file}:{number}"),
        None => format!("line {number} of the output"),
    }
}

/// The table, and the number of each of its lines in the text. There is none without a pattern, or if
/// that finds nothing in the output.
pub(super) fn read(
    source: &TableSource,
    left: &Left,
) -> Result<Option<(Table, Vec<usize>)>, String> {
    let Some(pattern) = &source.pattern else { return Ok(None) };
    let name = &source.name;
    let text = match &source.file {
        Some(file) => left.files.get(file.as_str()).ok_or_else(|| {
            format!("the table `{name}` is to be in {{outdir}}/{file}, but the program left no such file")
        })?,
        None => left.output,
    };
    let text = without_colours(text.trim_start_matches('\u{feff}'));
    let fault = |number, line: &str, cause: &str| {
        format!(
            "the table `{name}`, {}: `{}` {cause}",
            place(source, number),
            excerpt(&line.replace('\t', "\\t"))
        )
    };

    let regex = pattern.regex();
    let groups = regex.capture_names().enumerate().filter_map(|(at, name)| Some((at, name?)));
    let mut columns: Vec<_> = groups.map(|(at, name)| (at, name, Vec::new())).collect();
    let mut spans = regex.capture_locations();
    let (mut numbers, mut others, mut looks) = (Vec::new(), Vec::new(), Looks::default());
    // A progress bar ends its lines with a carriage return alone.
    let lines = (1..).zip(text.lines());
    for (number, line) in lines.flat_map(|(number, it)| it.split('\r').map(move |it| (number, it)))
    {
        if line.trim().is_empty()
            || source.skip.as_ref().is_some_and(|it| it.regex().is_match(line))
        {
            continue;
        }
        let Some(found) = regex.captures_read(&mut spans, line) else {
            others.push((number, line));
            continue;
        };
        if cuts_a_value(line, found) {
            let cause = format!(
                "matches only as `{}`, which cuts a value; mend the pattern",
                found.as_str()
            );
            return Err(fault(number, line, &cause));
        }
        for (at, heading, cells) in &mut columns {
            let is_id = *heading == VERTEX || source.ids.iter().any(|id| id == heading);
            let cell = spans
                .get(*at)
                .map(|(start, end)| line[start..end].trim())
                .filter(|it| !it.is_empty());
            cells.push(cell.map(|cell| if is_id { cell.into() } else { Value::printed(cell) }));
        }
        looks.learn(line);
        numbers.push(number);
    }

    let is_near = |&&(number, line): &&(usize, &str)| match source.file {
        _ if line.trim_start().starts_with(['#', '%']) => false,
        // After its header, a file of its own has nothing but the table.
        Some(_) => has_digit(line) || numbers.first().is_some_and(|&first| number >= first),
        None => looks.has(line),
    };
    if let Some(&(number, line)) = others.iter().find(is_near) {
        let cause = "nearly matches; mend the pattern, or give `skip` a pattern for such lines";
        return Err(fault(number, line, cause));
    }
    let mut table = Table::new();
    for (_, heading, cells) in columns {
        table.set(heading, cells.into_iter().collect());
    }
    Ok((source.file.is_some() || !numbers.is_empty()).then_some((table, numbers)))
}

/// Whether a match starts or ends within a number, as `[0-9.]+` does in `1e-05`.
fn cuts_a_value(line: &str, found: Match) -> bool {
    let (before, after) = (&line[..found.start()], &line[found.end()..]);
    let starts_with_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let ends_in_digit = |text: &str| text.ends_with(|c: char| c.is_ascii_digit());
    let exponent = after.strip_prefix(['e', 'E']).map(|rest| rest.trim_start_matches(['+', '-']));
    let goes_on = starts_with_digit(exponent.or(after.strip_prefix(['.', ','])).unwrap_or(after));
    let has_begun = ends_in_digit(before) || before.ends_with(['-', '−', '.']);
    (ends_in_digit(found.as_str()) && goes_on) || (starts_with_digit(found.as_str()) && has_begun)
}

fn has_digit(line: &str) -> bool {
    line.contains(|c: char| c.is_ascii_digit())
}

/// What the lines of a table look like.
#[derive(Default)]
struct Looks<'t> {
    starts_with_number: bool,
    /// The first two words that lines start with. If there are two, lines start with a name.
    first_words: HashSet<&'t str>,
    field_counts: HashSet<usize>,
}

fn fields(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',', ';', ':', '=']).filter(|field| !field.is_empty())
}

/// An empty cell counts as a field.
fn count_fields(line: &str) -> usize {
    line.split([',', ';', '\t']).map(|cell| fields(cell).count().max(1)).sum()
}

impl<'t> Looks<'t> {
    fn learn(&mut self, line: &'t str) {
        let first = fields(line).next().unwrap_or_default();
        if first.parse::<f64>().is_ok() {
            self.starts_with_number = true;
            return;
        }
        if self.first_words.len() < 2 {
            self.first_words.insert(first);
        }
        self.field_counts.insert(count_fields(line));
    }

    fn has(&self, line: &str) -> bool {
        let first = fields(line).next().unwrap_or_default();
        let starts_with_name = self.first_words.len() > 1;
        has_digit(line)
            && ((self.starts_with_number && first.parse::<f64>().is_ok())
                || self.first_words.contains(first)
                || (starts_with_name && self.field_counts.contains(&count_fields(line))))
    }
}

#[cfg(test)]
mod tests {
    use indexmap::IndexMap;
    use tempolab_spec::Pattern;

    use super::*;

    /// The number of lines that a pattern finds in some output, or the line that it objects to.
    fn lines(pattern: &str, output: &str) -> Result<usize, String> {
        let pattern = Some(Pattern::new("t", pattern).unwrap());
        let skip = Some(Pattern::new("t", "skipped").unwrap());
        let (key, ids) = Default::default();
        let source = TableSource { name: "t".into(), file: None, pattern, skip, key, ids };
        match read(&source, &Left { output, files: &IndexMap::new() }) {
            Ok(found) => Ok(found.map_or(0, |(table, _)| table.len())),
            Err(message) => Err(message.split('`').nth(3).unwrap().to_owned()),
        }
    }

    #[test]
    fn chatter_is_passed_over_and_a_near_miss_is_not() {
        let pattern = r"^(?<vertex>\d+) (?<score>[0-9.]+)";
        let chatter = "read 75 vertices\r\nvertex score\n1 0.5\r\n# 2 runs\n10%\r2 0.25\n3 skipped\ntook 2 s\n";
        assert_eq!(lines(pattern, chatter), Ok(2));
        for near in ["3\t0.5", " 3 0.5", "3 -0.5", "3 nan", "3", "3,0.5", "3 1e-05", "3 0,5"] {
            for output in [format!("1 0.5\n{near}"), format!("{near}\n1 0.5")] {
                assert_eq!(lines(pattern, &output), Err(near.replace('\t', "\\t")));
            }
        }
        assert_eq!(lines(r"(?<n>\d+)$", "gain -4"), Err("gain -4".to_owned()));
    }

    #[test]
    fn lines_may_start_with_one_word_or_with_names() {
        let pattern = r"^motif (?<i>\d+): (?<count>\d+)$";
        assert_eq!(lines(pattern, "motif counts\nmotif 1: 7\ntook 2 s"), Ok(1));
        assert_eq!(lines(pattern, "motif 1: 7\nmotif 2: 1e9"), Err("motif 2: 1e9".to_owned()));
        let pattern = r"^(?<vertex>[a-z]+) (?<score>\S+)$";
        assert_eq!(lines(pattern, "ana 1\nbo 2\nit took 2 s"), Ok(2));
        assert_eq!(lines(pattern, "ana 1\nbo 2\nÉva 3"), Err("Éva 3".to_owned()));
        assert_eq!(lines(pattern, "ana 1\rbo 2\rcy 3\r"), Ok(3));
        let pattern = r"^(?<id>\w+),(?<n>\d+),(?<score>.+)";
        assert_eq!(lines(pattern, "a,1,\nb,2,3\nc,4,5"), Err("a,1,".to_owned()));
    }
}
