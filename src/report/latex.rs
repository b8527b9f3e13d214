//! Text for pdfLaTeX: nothing in it is a command, and no character stops the run.

use super::math::{self, Piece};

/// The commands that may stand in mathematics, besides those for the letters of [`GREEK`]. LaTeX has
/// them all with `amsmath` and `amssymb`, and none reads or defines anything.
const COMMANDS: &str = "epsilon vartheta iota xi upsilon phi Lambda Pi Phi Psi Xi ell infty partial nabla \
    le leq ge geq ne neq approx sim simeq equiv propto ll gg in notin subset subseteq to mapsto rightarrow \
    pm mp times cdot div ast star circ cup cap setminus land lor lnot neg sum prod int dots ldots cdots \
    log ln lg exp min max sup inf lim sin cos tan deg det Pr frac tfrac binom sqrt hat bar tilde vec overline \
    left right lfloor rfloor lceil rceil langle rangle mid vert lvert rvert quad \
    text mathrm mathit mathbf mathcal mathbb mathsf operatorname";

const GREEK: [(char, &str); 25] = [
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
];

const SYMBOLS: [(char, &str); 17] = [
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
];

pub(super) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

/// A colour as TikZ takes it.
pub(super) fn colour(colour: crate::chart::Colour) -> String {
    let [red, green, blue] = colour.channels();
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        let find = |table: &[(char, &'static str)]| {
            table.iter().find(|entry| entry.0 == c).map(|entry| entry.1)
        };
        let raised = SUPERSCRIPTS.chars().zip("0123456789-".chars()).find(|pair| pair.0 == c);
        escaped += &match c {
            '\\' => r"\textbackslash{}".to_owned(),
            '^' => r"\textasciicircum{}".to_owned(),
            '~' => r"\textasciitilde{}".to_owned(),
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!(r"\{c}"),
            // Either would be read as an argument of the `\\` that ends the row before.
            '[' | ']' | '*' => format!("{{{c}}}"),
            _ if c.is_whitespace() || c.is_control() => " ".to_owned(),
            _ if let Some(name) = find(&GREEK) => format!(r"$\{name}$"),
            _ if let Some(symbol) = find(&SYMBOLS) => format!("${symbol}$"),
            _ if let Some((_, plain)) = raised => format!("$^{{{plain}}}$"),
            'Ð' | 'Þ' | 'ð' | 'þ' => "?".to_owned(),
            ' '..='~' | 'À'..='ÿ' | '§' | '–' | '—' | '…' | '‘' | '’' | '“' | '”' => {
                c.to_string()
            }
            _ => "?".to_owned(),
        };
    }
    escaped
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
    has_known_commands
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
