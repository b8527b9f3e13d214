//! Text for pdfLaTeX: nothing in it is a command, and no character stops the run.

use unicode_normalization::UnicodeNormalization;

use super::math::{self, Piece};

/// The commands that may stand in mathematics, besides those for the letters of [`GREEK`]. LaTeX has
/// them all with `amsmath` and `amssymb`, and none reads or defines anything.
const COMMANDS: &str = "vartheta phi ell infty partial nabla \
    le leq ge geq ne neq approx sim simeq equiv propto ll gg in notin subset subseteq to mapsto rightarrow \
    pm mp times cdot div ast star circ cup cap setminus land lor lnot neg sum prod int dots ldots cdots \
    log ln lg exp min max sup inf lim sin cos tan deg det Pr frac tfrac binom sqrt hat bar tilde vec overline \
    left right lfloor rfloor lceil rceil langle rangle mid vert lvert rvert quad \
    text mathrm mathit mathbf mathcal mathbb mathsf operatorname";

const GREEK: [(char, &str); 34] = [
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "varepsilon"),
    ('ζ', "zeta"),
    ('η', "eta"),
    ('θ', "theta"),
    ('κ', "kappa"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ν', "nu"),
    ('π', "pi"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('τ', "tau"),
    ('φ', "varphi"),
    ('χ', "chi"),
    ('ψ', "psi"),
    ('ω', "omega"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Σ', "Sigma"),
    ('Ω', "Omega"),
    ('ϵ', "epsilon"),
    ('ι', "iota"),
    ('ξ', "xi"),
    ('υ', "upsilon"),
    ('Λ', "Lambda"),
    ('Ξ', "Xi"),
    ('Π', "Pi"),
    ('Φ', "Phi"),
    ('Ψ', "Psi"),
];

const SYMBOLS: [(char, &str); 29] = [
    ('−', "-"),
    ('±', r"\pm"),
    ('×', r"\times"),
    ('·', r"\cdot"),
    ('∞', r"\infty"),
    ('≤', r"\le"),
    ('≥', r"\ge"),
    ('≈', r"\approx"),
    ('≠', r"\ne"),
    ('→', r"\to"),
    ('√', r"\surd"),
    ('∝', r"\propto"),
    ('ℓ', r"\ell"),
    ('<', "<"),
    ('>', ">"),
    ('|', "|"),
    ('†', r"\dagger"),
    ('÷', r"\div"),
    ('≪', r"\ll"),
    ('≫', r"\gg"),
    ('∈', r"\in"),
    ('⌈', r"\lceil"),
    ('⌉', r"\rceil"),
    ('⌊', r"\lfloor"),
    ('⌋', r"\rfloor"),
    ('¬', r"\lnot"),
    ('∧', r"\land"),
    ('∨', r"\lor"),
    ('°', r"^\circ"),
];

/// Unicode's combining marks, with the commands that set them on a letter.
const ACCENTS: [(char, &str); 14] = [
    ('\u{300}', "`"),
    ('\u{301}', "'"),
    ('\u{302}', "^"),
    ('\u{303}', "~"),
    ('\u{304}', "="),
    ('\u{306}', "u"),
    ('\u{307}', "."),
    ('\u{308}', "\""),
    ('\u{30a}', "r"),
    ('\u{30b}', "H"),
    ('\u{30c}', "v"),
    ('\u{323}', "d"),
    ('\u{327}', "c"),
    ('\u{331}', "b"),
];

/// What LaTeX has only in the font encoding T1, which a paper need not have chosen.
const ONLY_IN_T1: &str = "ÐðÞþĄąĐđĘęĮįŊŋŲų«»„";
/// The letters of Latin Extended-A that it has in none.
const IN_NO_FONT: &str = "ĦħĸĿŀŉŦŧſ";

pub(super) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

/// A colour as TikZ takes it.
pub(super) fn colour(colour: crate::chart::Colour) -> String {
    let [red, green, blue] = colour.channels();
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.nfc() {
        // Two of these would be set as one dash or quotation mark.
        if "-',".contains(c) && escaped.ends_with(c) {
            escaped += "{}";
        }
        escaped += &character(c).unwrap_or_else(|| "?".to_owned());
    }
    escaped
}

fn find(table: &[(char, &'static str)], c: char) -> Option<&'static str> {
    table.iter().find(|entry| entry.0 == c).map(|entry| entry.1)
}

fn character(c: char) -> Option<String> {
    Some(match c {
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '"' => r"\texttt{\char34}".to_owned(),
        '`' => r"\`{}".to_owned(),
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!(r"\{c}"),
        // Either would be read as an argument of the `\\` that ends the row before.
        '[' | ']' | '*' => format!("{{{c}}}"),
        _ if c.is_whitespace() || c.is_control() => " ".to_owned(),
        _ if let Some(name) = find(&GREEK, c) => format!(r"$\{name}$"),
        _ if let Some(symbol) = find(&SYMBOLS, c) => format!("${symbol}$"),
        _ if ONLY_IN_T1.contains(c) => format!(r"{{\fontencoding{{T1}}\selectfont {c}}}"),
        ' '..='~' | 'À'..='ž' | 'Ș'..='ț' if !IN_NO_FONT.contains(c) => c.to_string(),
        '§' | '¡' | '¿' | '–' | '—' | '…' | '‘' | '’' | '“' | '”' => c.to_string(),
        'ᵢ'..='ᵪ' | '₀'..='ₜ' | 'ⱼ' => format!(r"\textsubscript{{{}}}", decomposed(c)?),
        '²' | '³' | '¹' | 'ʰ'..='ˤ' | 'ᴬ'..='ᶿ' | '⁰'..='ⁿ' => {
            format!(r"\textsuperscript{{{}}}", decomposed(c)?)
        }
        _ => decomposed(c)?,
    })
}

/// A character as the plainer ones that Unicode makes it of, such as a letter and its accents.
fn decomposed(c: char) -> Option<String> {
    let mut code = String::new();
    for part in std::iter::once(c).nfkd() {
        match find(&ACCENTS, part) {
            _ if part == c => return None,
            Some(accent) => code = format!(r"\{accent}{{{code}}}"),
            None => code += &character(part)?,
        }
    }
    Some(code)
}

/// The lines of a label above one another, aligned by `c` or `l`.
pub(super) fn stacked(lines: &[String], alignment: char) -> String {
    let code: Vec<_> = lines.iter().map(|line| label(line)).collect();
    if code.len() < 2 {
        return code.concat();
    }
    // A heading stands on its last line, and text starts on its first.
    let base = if alignment == 'c' { 'b' } else { 't' };
    format!(
        r"\begin{{tabular}}[{base}]{{@{{}}{alignment}@{{}}}}{}\end{{tabular}}",
        code.join(r"\\")
    )
}

/// Small print under a table or a chart.
pub(super) fn notes(notes: &[String]) -> String {
    if notes.is_empty() {
        return String::new();
    }
    format!(
        "\\par\\smallskip{{\\footnotesize\\raggedright {}\\par}}\n",
        notes.iter().map(|note| escape(note)).collect::<Vec<_>>().join(r"\par ")
    )
}

/// A heading or a label. Its mathematics stays so if the page can render it and LaTeX knows it.
pub(super) fn label(text: &str) -> String {
    let parts = math::pieces(text).into_iter().map(|piece| match piece {
        Piece::Text(text) => escape(&text),
        Piece::Math { latex, .. } if is_harmless(latex) => format!("${latex}$"),
        Piece::Math { mathml, .. } => escape(&math::flattened(&mathml)),
    });
    parts.collect()
}

fn is_harmless(latex: &str) -> bool {
    let has_known_commands = latex.split('\\').skip(1).all(|rest| {
        let name = rest.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        let is_named =
            COMMANDS.split(' ').chain(GREEK.map(|(_, name)| name)).any(|known| known == name);
        is_named || rest.starts_with([',', ';', '{', '}', '|'])
    });
    // The page's converter takes these, and LaTeX does not.
    let has_scripts_in_text = latex
        .split(r"\text")
        .skip(1)
        .any(|rest| rest.split('}').next().is_some_and(|text| text.contains(['^', '_', '\\'])));
    let has_two_superscripts = latex.contains('\'') && latex.contains('^');
    has_known_commands
        && !has_scripts_in_text
        && !has_two_superscripts
        && !latex.contains("^^")
        && latex.chars().all(|c| matches!(c, ' '..='~') && !"%#&".contains(c))
}

/// A number as the page writes it. Its power of ten becomes a real one.
pub(super) fn number(text: &str) -> String {
    let text = super::number::with_power(text);
    let Some((digits, power)) = text.split_once("×10") else { return escape(&text) };
    let power: String = power
        .chars()
        .filter_map(|c| "0123456789-".chars().nth(SUPERSCRIPTS.chars().position(|it| it == c)?))
        .collect();
    format!("\\ensuremath{{{}\\times10^{{{power}}}}}", digits.replace('−', "-"))
}
