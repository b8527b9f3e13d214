//! Mathematics between `$` signs: as MathML for a page, as plain text for a chart, and for LaTeX.

use std::sync::LazyLock;

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

/// A stretch of a heading or a label.
#[derive(Debug, PartialEq)]
pub(super) enum Piece<'a> {
    Text(String),
    Math { latex: &'a str, mathml: String },
}

/// Text in which no `$` starts mathematics, as for a name that comes from the data.
pub(super) fn literal(text: &str) -> String {
    text.replace('$', r"\$")
}

/// Splits a label. Mathematics starts and ends with no space inside its `$`, and must convert.
pub(super) fn pieces(label: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    let mut text = String::new();
    let mut rest = label;
    while let Some((before, after)) = rest.split_once('$') {
        text += before.strip_suffix('\\').unwrap_or(before);
        let latex = after
            .split_once('$')
            .map(|(latex, _)| latex)
            .filter(|it| !it.is_empty() && it.trim() == *it && !before.ends_with('\\'));
        match latex.and_then(|latex| Some((latex, mathml(latex, MathDisplay::Inline)?))) {
            Some((latex, mathml)) => {
                pieces.extend([
                    Piece::Text(std::mem::take(&mut text)),
                    Piece::Math { latex, mathml },
                ]);
                rest = &after[latex.len() + 1..];
            }
            None => {
                text.push('$');
                rest = after;
            }
        }
    }
    pieces.push(Piece::Text(text + rest));
    pieces
}

pub(super) fn html(label: &str) -> String {
    let parts = pieces(label).into_iter().map(|piece| match piece {
        Piece::Text(text) => text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"),
        Piece::Math { mathml, .. } => mathml,
    });
    parts.collect()
}

/// A label on one line of Unicode text.
pub(super) fn plain(label: &str) -> String {
    let parts = pieces(label).into_iter().map(|piece| match piece {
        Piece::Text(text) => text,
        Piece::Math { mathml, .. } => flattened(&mathml),
    });
    parts.collect()
}

/// `None` if it does not convert.
pub(super) fn mathml(latex: &str, display: MathDisplay) -> Option<String> {
    const LONGEST: usize = 2000;
    static CONVERTER: LazyLock<LatexToMathML> = LazyLock::new(|| {
        LatexToMathML::new(MathCoreConfig::default()).expect("there are no macros to parse")
    });
    if latex.len() > LONGEST {
        return None;
    }
    let converted = CONVERTER.convert_with_local_state(latex, display).ok()?;
    is_only_mathml(&converted.mathml).then_some(converted.mathml)
}

/// Whether every tag and attribute is one of MathML's. The converter lets the argument of
/// `\operatorname` through unescaped, so its output cannot be taken on trust.
fn is_only_mathml(html: &str) -> bool {
    const TAGS: &str = "math mrow mi mn mo mtext mspace msub msup msubsup mfrac msqrt mroot munder \
        mover munderover mmultiscripts mprescripts mstyle mpadded mphantom mtable mtr mtd";
    const ATTRIBUTES: &str = "display displaystyle scriptlevel mathvariant lspace rspace stretchy \
        symmetric largeop movablelimits form minsize maxsize accent accentunder linethickness width \
        height depth columnspan style";
    let among = |list: &str, name: &str| list.split(' ').any(|known| known == name);
    html.split('<').skip(1).all(|rest| {
        let Some((tag, _)) = rest.split_once('>') else { return false };
        let (name, attributes) =
            tag.trim_matches('/').split_once(' ').unwrap_or((tag.trim_matches('/'), ""));
        let mut names = attributes.split_terminator('"').step_by(2);
        among(TAGS, name)
            && attributes.matches('"').count().is_multiple_of(2)
            && names.all(|name| {
                name.trim_start().strip_suffix('=').is_some_and(|name| among(ATTRIBUTES, name))
            })
    })
}

pub(super) fn flattened(mathml: &str) -> String {
    // For each element that is open, its name and the text of its children so far.
    let mut open: Vec<(&str, Vec<String>)> = vec![("", Vec::new())];
    for (tag, text) in mathml.split('<').filter_map(|rest| rest.split_once('>')) {
        let mut finished = None;
        if tag.starts_with('/') && open.len() > 1 {
            finished = open.pop().map(|(name, children)| joined(name, &children));
        } else if !tag.ends_with('/') {
            open.push((tag.split(' ').next().unwrap_or_default(), Vec::new()));
        }
        let text = text
            .replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&amp;", "&")
            .replace(['\u{2061}', '\u{2062}'], "");
        let (_, children) = open.last_mut().expect("the outermost stays");
        children.extend(finished.into_iter().chain((!text.is_empty()).then_some(text)));
    }
    open.swap_remove(0).1.concat().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn joined(element: &str, children: &[String]) -> String {
    const RAISED: [&str; 2] = ["0123456789+−()nikp", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵏᵖ"];
    const LOWERED: [&str; 2] = ["0123456789+−()aeijknptx", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₐₑᵢⱼₖₙₚₜₓ"];
    match (element, children) {
        ("msup", [base, power]) => format!("{base}{}", shifted(power, RAISED, '^')),
        ("msub", [base, index]) => format!("{base}{}", shifted(index, LOWERED, '_')),
        ("msubsup", [base, index, power]) => {
            format!("{base}{}{}", shifted(index, LOWERED, '_'), shifted(power, RAISED, '^'))
        }
        ("mfrac", [above, below]) => format!("{}/{}", grouped(above), grouped(below)),
        ("msqrt", _) => format!("√{}", grouped(&children.concat())),
        ("mi" | "mo", [name]) if name.chars().filter(char::is_ascii_alphabetic).count() > 1 => {
            format!(" {name} ")
        }
        ("mo", [sign]) if ["=", "<", ">", "≤", "≥", "≈", "≠"].contains(&sign.as_str()) => {
            format!(" {sign} ")
        }
        _ => children.concat(),
    }
}

/// `text` in raised or lowered characters if there are such, and otherwise after a `sign`.
fn shifted(text: &str, [plain, shifted]: [&str; 2], sign: char) -> String {
    let characters =
        text.chars().map(|c| shifted.chars().nth(plain.chars().position(|it| it == c)?));
    characters.collect::<Option<_>>().unwrap_or_else(|| format!("{sign}{}", grouped(text)))
}

fn grouped(text: &str) -> String {
    let text = text.trim();
    if text.chars().all(char::is_alphanumeric) { text.to_owned() } else { format!("({text})") }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::latex;

    #[test]
    fn a_chart_gets_mathematics_as_unicode() {
        for (label, expected) in [
            (r"$n \log_2 k$ steps", "n log₂k steps"),
            (r"$\varepsilon^{-2} \le \frac{a+b}{\sqrt{n}}$", "ε⁻² ≤ (a+b)/(√n)"),
            ("from $5 to $6", "from $5 to $6"),
            (&literal("$x$"), "$x$"),
        ] {
            assert_eq!(plain(label).replace(" ₂", "₂"), expected);
        }
    }

    #[test]
    fn latex_gets_only_mathematics_that_is_known_to_be_harmless() {
        assert_eq!(latex::label(r"50% of $\Delta_{t}^2$"), r"50\% of $\Delta_{t}^2$");
        for label in [
            r"$\input{x}$",
            r"$\text{\input{x}}$",
            r"$\operatorname{\input}$",
            "$a % b$",
            "$^^5cinput$",
            "$x_1^2 #",
        ] {
            let code = latex::label(label);
            assert!(!code.contains(r"\input") && !code.replace(r"\$", "").contains('$'), "{code}");
        }
    }
}
