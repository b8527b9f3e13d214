use tempolab_core::{
    catalog::{Answer, Instance, Network, Witness},
    graph::{Contacts, Snapshots, Step, Time, Vertex},
};
use tempolab_testing::check;

use crate::metrics::{ARRIVAL, MOVES};

#[test]
fn the_checker_names_each_fault() {
    let contacts = Contacts::new(3, [(0, 1, 1), (1, 2, 1), (0, 1, 2), (1, 2, 3)], false);
    let snapshots = Snapshots::of_contacts(&contacts).unwrap();
    for network in [Network::Contacts(contacts), Network::Snapshots(snapshots)] {
        let instance = Instance::numbered(network, Vertex::new(0), Vertex::new(2));
        let verdict = |line, arrival: f64, moves: u32, steps: &[(usize, usize, Time)]| {
            let step = |&(u, v, time)| Step { from: Vertex::new(u), to: Vertex::new(v), time };
            let walk = Witness::Journey(steps.iter().map(step).collect());
            let answer = Answer::new().with(ARRIVAL, arrival).with(MOVES, moves).with_witness(walk);
            check(line, &instance, &answer)
        };
        let sound = [(0, 1, 2), (1, 2, 3)];
        assert_eq!(verdict("explore-greedy", 3.0, 2, &sound), Ok(()));
        assert_eq!(verdict("explore-greedy start=y", 2.0, 2, &[(2, 1, 1), (1, 0, 2)]), Ok(()));
        for (arrival, moves, steps, fault) in [
            (2.0, 2, &sound[..], "ends at 3"),
            (f64::INFINITY, 2, &sound, "ends at 3"),
            (3.0, 3, &sound, "has 2 moves"),
            (1.0, 2, &[(0, 1, 1), (1, 2, 1)], "cannot follow"),
            (2.0, 2, &[(0, 1, 1), (1, 2, 2)], "no contact"),
            (4.0, 2, &[(0, 1, 1), (1, 2, 4)], "no contact"),
            (3.0, 2, &[(0, 1, 0), (1, 2, 3)], "no contact"),
            (1.0, 1, &[(0, 2, 1)], "no contact"),
            (2.0, 2, &[(2, 1, 1), (1, 0, 2)], "does not leave from s"),
            (2.0, 2, &[(0, 1, 1), (1, 0, 2)], "never visits y"),
            (f64::INFINITY, 0, &[], "a walk visits every vertex"),
            (3.0, 0, &[], "without a schedule"),
        ] {
            let found = verdict("explore-greedy", arrival, moves, steps).unwrap_err();
            assert!(found.contains(fault), "{fault}: {found}");
        }
        assert!(check("explore-greedy", &instance, &Answer::new()).is_err());
    }
}
