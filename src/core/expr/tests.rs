use proptest::prelude::*;
use tempolab_testing::cases;

use super::*;

fn eval(text: &str) -> Option<Value> {
    let scope = |name: &Name| match name.to_string().as_str() {
        "x" => Some(3.into()),
        "source" => Some("12".into()),
        "on-time.mean" => Some(2.5.into()),
        _ => None,
    };
    Expr::parse(text, &["on-time"]).unwrap().eval(&scope)
}

fn mistake(text: &str) -> (String, &str) {
    let Mistake { message, span } = Expr::parse(text, &[]).unwrap_err();
    (message, &text[span])
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (text, expected) in [
        ("-x^2", -9.0),
        ("2^3^2", 512.0),
        ("2^-1 * 4", 2.0),
        ("1 - 2 - 3", -4.0),
        ("1 + 2 * x / 4", 2.5),
        ("x-on-time.mean", 0.5),
        ("1e-1 * 10", 1.0),
        ("max(1, x, 2) + if(x > 2, 10, missing)", 13.0),
    ] {
        assert_eq!(eval(text).unwrap().number(), Some(expected), "{text}");
    }
}

#[test]
fn conditions() {
    for (text, expected) in [
        ("1 < x <= 3", Some(true)),
        ("5 > x > 4", Some(false)),
        ("not x == 3 or x == 3", Some(true)),
        ("source == 12 and source == '12' and source != 'a'", Some(true)),
        ("1700000000000000001 + 1 > 1700000000000000001", Some(true)),
        ("close(inf, inf, 0) and not close(1, inf, 0.1) and close(100, 101, 0.01)", Some(true)),
        ("min(0 / 0, 1) <= 1", None),
        ("not (0 / 0 > 1)", None),
        ("missing > 1 and false", Some(false)),
        ("missing > 1 or true", Some(true)),
        ("missing > 1 and true", None),
    ] {
        assert_eq!(eval(text), expected.map(Value::Bool), "{text}");
    }
}

#[test]
fn whole_numbers_stay_exact_or_the_result_is_unknown() {
    for (text, expected) in [
        ("100000000000000000001 == 100000000000000008000", Some(false)),
        ("9223372036854775807 + 1 > 9223372036854775807", Some(true)),
        ("1700000000000000001 % 2 == 1 and -7 % 3 == 2", Some(true)),
        ("max(1700000000000000001, 1700000000000000100) == 1700000000000000001", Some(false)),
        ("min(2^70 + 1, 2^70 + 2) - 2^70 == 1", Some(true)),
        ("abs(-(10^30 + 1)) == floor(10^30 + 1) and ceil(10^30) != round(10^30 + 1)", Some(true)),
        ("close(10^30, 10^30 + 1, 0)", Some(false)),
        ("close(10^30, 10^30 + 1, 1e-29)", Some(true)),
        ("finite(10^400) and 10^400 < inf and 10^400 > 1e300", Some(true)),
        ("2^53 - 1 == 9007199254740991.0", Some(true)),
        ("1700000000000000001 == 1.7e18", None),
        ("max(1700000000000000001, 1.7e18) > 0", None),
        ("1 % 0 == 0", None),
        ("9^9^9^9 == inf", Some(true)),
    ] {
        assert_eq!(eval(text), expected.map(Value::Bool), "{text}");
    }
}

#[test]
fn one_argument_makes_min_an_aggregate() {
    assert!(Expr::parse("min(x)", &[]).unwrap().aggregates());
    assert!(!Expr::parse("min(x, 1)", &[]).unwrap().aggregates());
}

#[test]
fn a_mistake_has_its_place() {
    assert_eq!(
        mistake("1 + maen(x)"),
        ("unknown function `maen`; did you mean `mean`?".into(), "maen")
    );
    assert_eq!(mistake("a = 1"), ("`=` compares nothing; write `==`".into(), "="));
    assert_eq!(mistake("exponent(x)").0, "wrong number of arguments; write `exponent(y, x)`");
    assert_eq!(mistake("max(mean(x))").0, "an aggregate cannot hold another");
    assert!(mistake(&"(".repeat(500)).0.contains("nest"));
}

#[test]
fn a_formula_knows_only_t() {
    assert_eq!("-t^2 + (t > 1)".parse::<Formula>().unwrap().at(3.0), -8.0);
    assert!("x + 1".parse::<Formula>().unwrap_err().contains("unknown variable `x`"));
    assert!("mean(t)".parse::<Formula>().is_err());
}

proptest! {
    #![proptest_config(cases(2000))]

    #[test]
    fn any_text_parses_or_has_a_mistake_inside_it(text in "[-+*^<=(),.'0-9a-fnotx é≤]{0,16}") {
        match Expr::parse(&text, &["a-b"]) {
            Ok(expr) => prop_assert!(expr.parts().all(|part| text.get(part.span.clone()).is_some())),
            Err(mistake) => prop_assert!(text.get(mistake.span).is_some()),
        }
    }
}
