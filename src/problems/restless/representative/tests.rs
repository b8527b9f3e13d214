use proptest::{prelude::*, sample::subsequence};
use tempolab_core::graph::Vertex;
use tempolab_testing::cases;

use super::Vandermonde;

const RANK: usize = 5;

proptest! {
    #![proptest_config(cases(200))]

    /// Sets of three of the vertices 0 to 9, all with vertex 0, against every pair to avoid.
    #[test]
    fn whatever_a_member_avoids_a_representative_avoids(
        pairs in prop::collection::vec(subsequence((1..10_usize).collect::<Vec<_>>(), 2), 1..25),
    ) {
        let family: Vec<_> = pairs.iter().map(|pair| [pair[0], 0, pair[1]]).collect();
        let members = [[3, 0, 3]].into_iter().chain(family.iter().copied());
        let vertices = |set: [usize; 3]| set.into_iter().map(Vertex::new);
        let kept = Vandermonde::new(RANK).representatives(members, 3, vertices);
        prop_assert!(kept.len() <= 6 && !kept.contains(&[3, 0, 3]));
        for (u, v) in (0..100).map(|n| (n / 10, n % 10)) {
            let avoids = |set: &[usize; 3]| !set.contains(&u) && !set.contains(&v);
            prop_assert_eq!(kept.iter().any(avoids), family.iter().any(avoids));
        }
    }
}
