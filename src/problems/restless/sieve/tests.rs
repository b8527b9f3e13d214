use proptest::prelude::*;
use tempolab_core::graph::random::seeded;
use tempolab_testing::cases;

use super::{
    Circuit, Expansion,
    field::{Job, Kernel, LANES, Lanes, multiply},
};
use crate::tests::{SOURCE, TARGET, tangled};

/// Shift and add, one bit at a time.
fn schoolbook(a: u64, b: u64) -> u64 {
    (0..64).rev().fold(0, |sum: u64, bit| (sum << 1) ^ ((sum >> 63) * 0x1b) ^ ((b >> bit & 1) * a))
}

struct Product(Lanes, Lanes);

impl Job for Product {
    type Output = Lanes;

    #[inline(always)]
    fn run(self, multiply: impl Fn(Lanes, Lanes) -> Lanes) -> Lanes {
        multiply(self.0, self.1)
    }
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn every_kernel_multiplies_in_the_field(mut a: [u64; LANES], mut b: [u64; LANES]) {
        (a[0], b[0]) = (u64::MAX, u64::MAX);
        let expected = Lanes(std::array::from_fn(|lane| schoolbook(a[lane], b[lane])));
        for kernel in Kernel::available() {
            prop_assert_eq!(kernel.run(Product(Lanes(a), Lanes(b))), expected, "{:?}", kernel);
        }
    }

    #[test]
    fn the_ends_do_not_depend_on_the_kernel_or_the_threads(case in tangled(), depth in 1..8_u32) {
        static POOL: std::sync::LazyLock<rayon::ThreadPool> = std::sync::LazyLock::new(|| {
            rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap()
        });
        let expansion = Expansion::of(&case.network, SOURCE, case.limits());
        let to_goal = expansion.hops_to(|vertex| vertex == TARGET);
        let circuit = Circuit::new(&expansion, &to_goal, depth, &mut seeded(1));
        let expected = POOL.install(|| circuit.ends(Kernel::Portable));
        for kernel in Kernel::available() {
            prop_assert_eq!(&circuit.ends(kernel), &expected, "{:?}", kernel);
        }
    }
}

#[test]
fn the_modulus_is_irreducible() {
    // Rabin's test: x^(2⁶⁴) is x, and x^(2³²) − x is a unit, so that its power 2⁶⁴ − 1 is 1.
    let squared = |times| (0..times).fold(2, |power, _| multiply(power, power));
    let to_all_ones = |base| (0..64).fold(1, |power, _| multiply(multiply(power, power), base));
    assert_eq!((squared(64), to_all_ones(squared(32) ^ 2)), (2, 1));
}
