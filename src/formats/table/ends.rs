//! The pairs of headings that name the two ends of a row, and what they say of its direction.

const SENDERS: &str =
    "sender caller origin actor initiator inputs input payer follower infector citing";
const RECEIVERS: &str = "receiver recipient callee outputs output payee followee infectee cited";
const SOURCES: &str = "source src from";
const TARGETS: &str = "target to dst tgt trg destination dest";

/// Words that tell the two ends apart in headings that are otherwise the same, as in `src_id,dst_id`.
const PAIRS: [(&str, &str, Sense); 13] = [
    (SENDERS, RECEIVERS, Sense::OneWay),
    (SENDERS, TARGETS, Sense::OneWay),
    (SOURCES, RECEIVERS, Sense::OneWay),
    (SOURCES, TARGETS, Sense::Open),
    ("tail", "head", Sense::Open),
    ("start", "end", Sense::Open),
    ("ego", "alter", Sense::Open),
    ("user", "item", Sense::TwoSides),
    ("u", "i", Sense::TwoSides),
    ("u", "v", Sense::TwoWay),
    ("i", "j", Sense::TwoWay),
    ("a", "b", Sense::TwoWay),
    ("1", "2", Sense::TwoWay),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sense {
    OneWay,
    TwoWay,
    /// Undirected, between two kinds of vertex that may be numbered each on its own.
    TwoSides,
    /// Programs write these for undirected graphs too.
    Open,
}

/// Two headings that are counterparts.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pair<'a> {
    pub sense: Sense,
    /// What they have in common.
    pub stem: &'a str,
}

/// What makes two [plain](super::heading::plain) headings a first and a second end, if anything.
pub(super) fn pair<'a>(first: &'a str, second: &str) -> Option<Pair<'a>> {
    PAIRS.into_iter().find_map(|(firsts, seconds, sense)| {
        let stem =
            stems(first, firsts).find(|&stem| stems(second, seconds).any(|other| other == stem))?;
        Some(Pair { sense, stem })
    })
}

/// The same in either order.
pub(super) fn sense(u: &str, v: &str) -> Option<Sense> {
    pair(u, v).or_else(|| pair(v, u)).map(|pair| pair.sense)
}

/// Whether a heading has a word for a first end.
pub(super) fn may_be_first(name: &str) -> bool {
    PAIRS.iter().any(|(firsts, ..)| stems(name, firsts).next().is_some())
}

/// What is left of a name without `id`, and without one of the `words` at its start or its end.
fn stems<'a>(name: &'a str, words: &'static str) -> impl Iterator<Item = &'a str> {
    let name = name.strip_suffix("id").unwrap_or(name);
    words
        .split(' ')
        .flat_map(move |word| [name.strip_prefix(word), name.strip_suffix(word)])
        .flatten()
}
