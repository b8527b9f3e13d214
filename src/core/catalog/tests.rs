use super::*;
use crate::{Value, params};

params! {
    struct Sample {
        /// A share.
        share: f64 = 0.5 => Bounds::above(0.0).at_most(1.0);
        /// A count.
        count: u32;
        /// An exponent.
        power: Option<f64> => Bounds::at_least(1.0).at_most(f64::INFINITY);
    }
}

fn parse(pairs: &[(&'static str, &'static str)]) -> Result<Args, String> {
    Args::parse(&Sample::declare(), pairs.iter().copied())
}

#[test]
fn spellings_of_a_value_are_one_value() {
    let plain = parse(&[("count", "1000"), ("share", "0.1")]).unwrap();
    for share in ["1e-1", "0.10", "1/10"] {
        assert_eq!(parse(&[("count", "1e3"), ("share", share)]).unwrap(), plain);
    }
    let Sample { share, count, power } = parse(&[("count", "2"), ("power", "inf")]).unwrap().read();
    assert_eq!((share, count, power), (0.5, 2, Some(f64::INFINITY)));
    assert_eq!(plain.get("share"), Some(&Value::Real(0.1)));
}

#[test]
fn a_bad_value_is_refused_with_what_is_expected() {
    for (pair, message) in [
        (("share", "0"), "`share` cannot be `0`: expected a number in (0, 1]"),
        (("share", "nan"), "`share` cannot be `nan`: expected a number in (0, 1]"),
        (("count", "1.5"), "`count` cannot be `1.5`: expected a whole number in [0, 4294967295]"),
        (("shar", "1"), "unknown parameter `shar`; did you mean `share`?"),
        (("share", "1"), "`count` is missing: A count."),
    ] {
        assert_eq!(parse(&[pair]).unwrap_err(), message);
    }
}
