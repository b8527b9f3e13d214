//! The generators' output, pinned.

use tempolab_testing::{generate, golden, try_generate};

use super::{close, value};

#[test]
fn each_generator_keeps_its_output() {
    for (line, digest) in [
        ("modulus-multi-edge times=4 growth=2", "4a28881eb5e4"),
        ("modulus-multi-edge railroad=true", "af5e2408db16"),
        ("modulus-parallel-paths copies=2 hops=3 growth=0.5", "99375c774d88"),
        ("modulus-paw direct=2.5", "601798cc115d"),
        ("modulus-complete", "f5db0e1a1ebf"),
        ("modulus-random", "273047978cfb"),
        ("modulus-glued vertices=5 times=2 stretch=0.1", "538e7aa4ac7f"),
        ("modulus-resistors", "6b6a68d17992"),
    ] {
        assert_eq!(golden(line), digest, "{line}");
    }
}

#[test]
fn a_draw_fixes_the_edges_across_seeds_and_parts() {
    let modulus = |part, seed| {
        value("modulus", &generate(&format!("modulus-glued vertices=5 draw=3 part={part}"), seed))
    };
    assert!(close(modulus("first", 1) + modulus("second", 2), modulus("both", 3), 1e-5));
}

#[test]
fn sizes_that_cannot_be_held_are_refused() {
    for (line, message) in [
        ("modulus-random vertices=10000", "the limit is"),
        ("modulus-multi-edge times=2000 growth=2", "`growth`"),
    ] {
        assert!(try_generate(line, 1).unwrap_err().contains(message), "{line}");
    }
}

#[test]
fn the_dissipated_power_is_the_modulus() {
    for (p, seed) in [1.2, 1.5, 2.0, 3.0, 8.0].into_iter().flat_map(|p| [(p, 1), (p, 2), (p, 3)]) {
        let instance = generate(&format!("modulus-resistors exponent={p}"), seed);
        let modulus = value(&format!("modulus family=static p={p} tolerance=1e-8"), &instance);
        assert!(close(instance.facts()["power"].number().unwrap(), modulus, 1e-6), "{p}, {seed}");
    }
}
