//! Breaks a label into lines, for SVG and LaTeX alike.
//!
//! No font is at hand to measure text with, so widths are generous estimates, in ems.

use crate::math::{self, Piece};

/// A label of more lines loses some from its middle.
const MOST_LINES: usize = 12;

/// That of plain text.
pub(crate) fn width(text: &str) -> f64 {
    let em = |c: char| match c {
        'i' | 'l' | 'j' | 't' | 'f' | 'r' | '.' | ',' | ' ' | '(' | ')' | '-' => 0.42,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '\u{2e80}'.. => 1.0,
        'A'..='Z' | '=' | '+' | '−' | '×' | '<' | '>' => 0.8,
        _ => 0.64,
    };
    text.chars().map(em).sum()
}

/// That of the widest of some labels.
pub(crate) fn widest<'a>(labels: impl IntoIterator<Item = &'a String>) -> f64 {
    labels.into_iter().map(|label| width(math::plain(label).trim_end())).fold(0.0, f64::max)
}

/// The least room in which no word of a label is broken.
pub(crate) fn longest_word(label: &str) -> f64 {
    widest(&words(label, f64::INFINITY))
}

/// A label as labels that each fit `room`. Mathematics is never broken, and a word only if it must be.
pub(crate) fn lines(label: &str, room: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut used = 0.0;
    for word in words(label, room) {
        let plain = math::plain(&word);
        match lines.last_mut() {
            Some(line) if used + width(plain.trim_end()) <= room => *line += &word,
            _ => {
                lines.push(word);
                used = 0.0;
            }
        }
        used += width(&plain);
    }
    let mut lines: Vec<_> = lines.iter().map(|line| line.trim().to_owned()).collect();
    lines.retain(|line| !line.is_empty());
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES / 2..=lines.len() - MOST_LINES / 2, ["…".to_owned()]);
    }
    lines
}

/// The parts between which a line may break.
fn words(label: &str, room: f64) -> Vec<String> {
    let mut words = Vec::new();
    for piece in math::pieces(label) {
        match piece {
            Piece::Math { latex, .. } => words.push(format!("${latex}$")),
            // XML forbids control characters.
            Piece::Text(text) => {
                for word in text.replace(char::is_control, " ").split_inclusive([' ', '-', '_']) {
                    if width(word.trim_end()) <= room {
                        words.push(math::literal(word));
                    } else {
                        words.extend(word.chars().map(|c| math::literal(&c.to_string())));
                    }
                }
            }
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_keeps_all_of_its_text_and_its_mathematics_whole() {
        assert_eq!(lines("many vertices, sparse", 9.0), ["many vertices,", "sparse"]);
        assert_eq!(lines(r"of $a + b + c$ at \$5", 2.0), ["of", "$a + b + c$", "at", r"\$5"]);
        assert_eq!(lines("0123456789", 3.0), ["0123", "4567", "89"]);
        assert!(lines("", 3.0).is_empty());

        let endless = lines(&format!("first {}last", "word ".repeat(100)), 3.0);
        assert_eq!(endless.len(), MOST_LINES);
        assert_eq!([&endless[0], &endless[6], &endless[11]], ["first", "…", "last"]);
    }
}
