//! Damaged and foreign checkpoints, and starting solutions that are none.

use std::time::Duration;

use spanwright::problems::diameter::{Method, ShallowTree};
use spanwright::{
    BoundedDiameter, BranchVertices, Checkpoint, Dispatcher, Error, Hooks, Network, Start,
};

use crate::support::on_threads;
use crate::trees::plane;

fn kruskal(network: &Network, limit: usize) -> BoundedDiameter<'_> {
    BoundedDiameter::new(network, limit).method(Method::Kruskal)
}

fn stopped_early(problem: &BoundedDiameter) -> Checkpoint {
    let (mut settings, mut last) = (on_threads(1), None);
    settings.node_limit = Some(5);
    let hooks = Hooks::new().on_checkpoint(Duration::MAX, |end| last = Some(end.clone()));
    problem.solve_with(&settings, hooks).unwrap();
    last.filter(|checkpoint| checkpoint.open_nodes() > 1).unwrap()
}

fn refusal(problem: BoundedDiameter, hooks: Hooks<'_, ShallowTree>) -> String {
    problem.solve_with(&on_threads(1), hooks).unwrap_err().to_string()
}

#[test]
fn any_changed_missing_or_extra_byte_is_noticed() {
    let bytes = stopped_early(&kruskal(&plane(1, 14), 4)).to_bytes().unwrap();
    assert_eq!(Checkpoint::from_bytes(&bytes).unwrap().to_bytes().unwrap(), bytes);
    for place in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[place] ^= 1 << (place % 8);
        for damaged in [&changed[..], &bytes[..place], &[&bytes[..], &bytes[place..]].concat()] {
            assert!(
                matches!(Checkpoint::from_bytes(damaged), Err(Error::Checkpoint(_))),
                "{place}"
            );
        }
    }
}

#[test]
fn a_foreign_checkpoint_is_refused_with_what_differs() {
    let (network, other) = (plane(1, 14), plane(2, 14));
    let renamed = network.clone().renamed((0..14).map(|vertex| format!("v{vertex}"))).unwrap();
    let checkpoint = stopped_early(&kruskal(&network, 4));
    for (problem, cause) in [
        (kruskal(&other, 4), "another network"),
        (kruskal(&renamed, 4), "another network"),
        (kruskal(&network, 5), "other parameters"),
        (BoundedDiameter::new(&network, 4), "the method kruskal, not with the method auto"),
        (BoundedDiameter::from_root(&network, 0, 4), "problem diameter, not of hops"),
    ] {
        let message = refusal(problem, Hooks::new().resume(checkpoint.clone()));
        assert!(message.contains(cause), "{message}");
    }
    let branch =
        BranchVertices::new(&network).solve_with(&on_threads(1), Hooks::new().resume(checkpoint));
    assert!(matches!(branch, Err(Error::Checkpoint(_))));
}

#[test]
fn a_dispatcher_takes_neither_a_share_for_the_whole_nor_a_foreign_result() {
    let network = plane(1, 14);
    let [mut own, mut other] =
        [4, 5].map(|limit| Dispatcher::new(stopped_early(&kruskal(&network, limit))).unwrap());
    let (open, share) = (own.open_nodes(), own.take(2).unwrap());
    assert_eq!(share.open_nodes(), open.div_ceil(2));
    assert!(Dispatcher::new(share).is_err());
    assert!(own.hand_in(other.take(2).unwrap()).is_err() && own.hand_in(own.checkpoint()).is_err());
    assert_eq!(own.open_nodes(), open);
}

#[test]
fn a_late_result_for_an_earlier_dispatcher_is_ignored() {
    let network = plane(1, 14);
    let problem = kruskal(&network, 4);
    let [mut earlier, mut later] =
        [(); 2].map(|()| Dispatcher::new(stopped_early(&problem)).unwrap());
    let (open, mut late) = (later.open_nodes(), None);
    let hooks = Hooks::new().resume(earlier.take(open).unwrap());
    let hooks = hooks.on_checkpoint(Duration::MAX, |end| late = Some(end.clone()));
    problem.solve_with(&on_threads(1), hooks).unwrap();
    later.take(1).unwrap();
    later.hand_in(late.unwrap()).unwrap();
    assert_eq!((later.open_nodes(), later.is_finished()), (open, false));
}

#[test]
fn a_resumed_search_that_stops_at_once_still_names_its_method() {
    let network = plane(1, 14);
    let problem = BoundedDiameter::new(&network, 4).method(Method::Mtz);
    let resumed = Hooks::new().resume(stopped_early(&problem));
    let mut settings = on_threads(1);
    settings.time_limit = Some(Duration::ZERO);
    let report = problem.solve_with(&settings, resumed).unwrap();
    assert_eq!((report.method, &report.notes[..]), ("mtz", &[][..]));
}

#[test]
fn a_start_that_solves_nothing_is_refused_with_its_fault() {
    let network = Network::new(4, [(0, 1, 1.0), (1, 2, 1.0), (2, 3, 1.0), (0, 2, 5.0)]).unwrap();
    for (start, fault) in [
        (Start::tree([(0, 1), (1, 2), (2, 3)]), "a path of 3 edges"),
        (Start::tree([(0, 1), (1, 2), (1, 3)]), r#"no edge "1"-"3""#),
        (Start::tree([(0, 1), (1, 2), (2, 9)]), "no vertex 9"),
        (Start::tree([(0, 1), (1, 2), (0, 2)]), "closes a cycle"),
        (Start::tree([(2, 0), (2, 1), (2, 3), (3, 2)]), "4 edges are no spanning tree"),
        (Start::facilities([]), "needs a tree"),
    ] {
        let message = refusal(BoundedDiameter::new(&network, 2), Hooks::new().start(start));
        assert!(message.contains(fault), "{message}");
    }
}
