//! Splits an expression into tokens.

use std::ops::Range;

use super::{Mistake, Name, Operator};
use crate::value::Value;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Token {
    Literal(Value),
    Name(Name),
    Operator(Operator),
    Not,
    Open,
    Close,
    Comma,
    End,
}

/// A token, with the bytes of the text that spell it.
#[derive(Debug, Clone)]
pub(super) struct Lexeme {
    pub token: Token,
    pub span: Range<usize>,
}

/// Longer spellings come before their prefixes.
const SYMBOLS: [(&str, Token); 21] = [
    ("||", Token::Operator(Operator::Or)),
    ("&&", Token::Operator(Operator::And)),
    ("==", Token::Operator(Operator::Equal)),
    ("!=", Token::Operator(Operator::NotEqual)),
    ("<=", Token::Operator(Operator::AtMost)),
    (">=", Token::Operator(Operator::AtLeast)),
    ("**", Token::Operator(Operator::Power)),
    ("≤", Token::Operator(Operator::AtMost)),
    ("≥", Token::Operator(Operator::AtLeast)),
    ("<", Token::Operator(Operator::Less)),
    (">", Token::Operator(Operator::Greater)),
    ("+", Token::Operator(Operator::Add)),
    ("-", Token::Operator(Operator::Subtract)),
    ("*", Token::Operator(Operator::Multiply)),
    ("/", Token::Operator(Operator::Divide)),
    ("%", Token::Operator(Operator::Remainder)),
    ("^", Token::Operator(Operator::Power)),
    ("!", Token::Not),
    ("(", Token::Open),
    (")", Token::Close),
    (",", Token::Comma),
];

/// The tokens of `text`, ending in [`Token::End`]. One of `owners` before a dot is read as one
/// name even if it has a hyphen, as in `on-time.mean_time`.
pub(super) fn tokens(text: &str, owners: &[&str]) -> Result<Vec<Lexeme>, Mistake> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let start = text.len() - rest.len();
        let first = rest.chars().next().map_or(1, char::len_utf8);
        let (token, length) =
            token(rest, owners).map_err(|message| Mistake::new(message, start..start + first))?;
        tokens.push(Lexeme { token, span: start..start + length });
        rest = rest[length..].trim_start();
    }
    tokens.push(Lexeme { token: Token::End, span: text.len()..text.len() });
    Ok(tokens)
}

/// The token that `text` starts with, and its length in bytes.
fn token(text: &str, owners: &[&str]) -> Result<(Token, usize), String> {
    let first = word(text);
    let owners = owners.iter().copied().chain([first]).filter(|owner| !owner.is_empty());
    if let Some(owner) =
        owners.filter(|owner| starts_with_member(text, owner)).max_by_key(|owner| owner.len())
    {
        let name = word(&text[owner.len() + 1..]);
        let token = Token::Name(Name { owner: Some(owner.to_owned()), name: name.to_owned() });
        return Ok((token, owner.len() + 1 + name.len()));
    }
    if !first.is_empty() {
        return Ok((keyword_or_name(first), first.len()));
    }
    if let Some((symbol, token)) = SYMBOLS.iter().find(|(symbol, _)| text.starts_with(symbol)) {
        return Ok((token.clone(), symbol.len()));
    }
    match text.chars().next() {
        Some(quote @ ('"' | '\'')) => {
            let (inside, _) = text[1..].split_once(quote).ok_or("this quote is never closed")?;
            Ok((Token::Literal(inside.into()), inside.len() + 2))
        }
        Some('0'..='9' | '.') => number(text),
        Some('=') => Err("`=` compares nothing; write `==`".to_owned()),
        other => Err(format!("unexpected character {:?}", other.unwrap_or_default())),
    }
}

/// Whether `text` starts with `owner`, a dot and a word.
fn starts_with_member(text: &str, owner: &str) -> bool {
    let member = text.strip_prefix(owner).and_then(|rest| rest.strip_prefix('.'));
    member.is_some_and(|member| !word(member).is_empty())
}

/// The word that `text` starts with, which is empty if there is none.
fn word(text: &str) -> &str {
    for (at, c) in text.char_indices() {
        if !(c == '_' || c.is_alphabetic() || (at > 0 && c.is_ascii_digit())) {
            return &text[..at];
        }
    }
    text
}

fn keyword_or_name(word: &str) -> Token {
    match word {
        "or" => Token::Operator(Operator::Or),
        "and" => Token::Operator(Operator::And),
        "not" => Token::Not,
        "true" | "false" => Token::Literal((word == "true").into()),
        "inf" => Token::Literal(f64::INFINITY.into()),
        "pi" => Token::Literal(std::f64::consts::PI.into()),
        _ => Token::Name(Name { owner: None, name: word.to_owned() }),
    }
}

fn number(text: &str) -> Result<(Token, usize), String> {
    let bytes = text.as_bytes();
    let belongs = |at: usize| match bytes[at] {
        b'+' | b'-' => matches!(bytes[at - 1], b'e' | b'E'),
        byte => byte == b'.' || byte.is_ascii_alphanumeric(),
    };
    let number = &text[..(1..text.len()).find(|&at| !belongs(at)).unwrap_or(text.len())];
    let value = match Value::infer(number) {
        Value::Text(_) => {
            number.parse().map(Value::Int).or_else(|_| number.parse().map(Value::Real))
        }
        value => Ok(value),
    };
    let value = value.map_err(|_| format!("`{number}` is no number; a product needs its `*`"))?;
    Ok((Token::Literal(value), number.len()))
}
