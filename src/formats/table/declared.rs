//! What a file says of itself above its rows: the first lines of KONECT and Matrix Market.

use tempolab_core::error::Result;

use crate::lines::Lines;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Konect,
    MatrixMarket,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Konect => "KONECT",
            Self::MatrixMarket => "Matrix Market",
        }
    }

    /// What to do about a file whose columns are not known.
    pub fn advice(self) -> &'static str {
        match self {
            Self::Konect => "this KONECT file has no time stamps, which would be its fourth column",
            Self::MatrixMarket => {
                "a Matrix Market file does not say what its values mean; give columns=u,v,t if \
                 they are times, or columns=u,v,p if they are probabilities"
            }
        }
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Declared {
    pub format: Option<Format>,
    pub directed: Option<bool>,
    /// Whether the two ends are numbered each on their own, as users and items are.
    pub two_sided: bool,
    /// Whether some rows take an edge away.
    pub has_removals: bool,
    pub rows: Option<usize>,
}

impl Declared {
    /// Reads the declaration. It moves past Matrix Market's size line, which looks like a row.
    pub fn read(lines: &mut Lines) -> Result<Self> {
        let first = lines.peek(0)?.unwrap_or_default().to_lowercase();
        match first.split_whitespace().take(6).collect::<Vec<_>>()[..] {
            ["%", shape @ ("sym" | "asym" | "bip"), weights] => Ok(Self {
                format: Some(Format::Konect),
                directed: (shape != "bip").then_some(shape == "asym"),
                two_sided: shape == "bip",
                has_removals: weights == "dynamic",
                rows: konect_rows(lines)?,
            }),
            ["%%matrixmarket" | "%matrixmarket", "matrix", storage, _, symmetry] => {
                if storage != "coordinate" {
                    lines.advance()?;
                    return Err(lines.error("only a Matrix Market file of coordinates has edges"));
                }
                let [height, width, rows] = size_line(lines)?;
                Ok(Self {
                    format: Some(Format::MatrixMarket),
                    directed: (height == width).then_some(symmetry == "general"),
                    two_sided: height != width,
                    has_removals: false,
                    rows: Some(rows),
                })
            }
            _ => Ok(Self::default()),
        }
    }
}

/// KONECT's second line, if it has one, counts the rows and the vertices of each side.
fn konect_rows(lines: &mut Lines) -> Result<Option<usize>> {
    let second = lines.peek(1)?.unwrap_or_default();
    Ok(match second.split_whitespace().take(5).collect::<Vec<_>>()[..] {
        ["%", rows, _, _] => rows.parse().ok(),
        _ => None,
    })
}

fn size_line(lines: &mut Lines) -> Result<[usize; 3]> {
    while lines.advance()? {
        let line = lines.current().trim();
        if !line.is_empty() && !line.starts_with('%') {
            break;
        }
    }
    let sizes: Option<Vec<usize>> =
        lines.current().split_whitespace().map(|word| word.parse().ok()).collect();
    let sizes = sizes.and_then(|sizes| sizes.try_into().ok());
    sizes.ok_or_else(|| lines.error("expected the size line: rows, columns and entries"))
}
