//! Complete networks that are built in code.

use spanwright::{Metric, Network};

#[test]
fn points_give_every_pair_once() {
    let network =
        Network::from_points([[0.0, 0.0], [3.0, 0.0], [3.0, 4.0]], Metric::Euclidean).unwrap();
    let edges: Vec<_> = network.edges().map(|edge| (edge.u, edge.v, edge.weight)).collect();
    assert_eq!(edges, [(0, 1, 3.0), (0, 2, 5.0), (1, 2, 4.0)]);
    assert_eq!(network.edge_count(), 3);
    assert_eq!((network.distance(2, 2), network.distance(0, 3)), (Some(0.0), None));
}

#[test]
fn points_are_not_stored_as_edges() {
    let network =
        Network::from_points((0..200_000).map(|x| [f64::from(x), 0.0]), Metric::Floor).unwrap();
    assert_eq!(network.edge_count(), 19_999_900_000);
    assert_eq!(network.edges().nth(4).map(|edge| edge.weight), Some(5.0));
}

#[test]
fn a_matrix_stands_as_given_without_shortcuts() {
    let network =
        Network::from_matrix([[0.0, 1.0, 9.0], [1.0, 0.0, 1.0], [9.0, 1.0, 0.0]]).unwrap();
    let network = network.renamed(["a", "b", "c"]).unwrap();
    assert_eq!(network.distance(0, network.vertex("c").unwrap()), Some(9.0));
}

#[test]
fn an_edge_list_is_not_complete_even_with_every_pair() {
    let network = Network::new(2, [(0, 1, 1.0)]).unwrap();
    assert_eq!((network.is_complete(), network.distance(0, 1)), (false, None));
}

#[test]
fn unsound_points_matrices_and_ids_are_refused() {
    assert!(Network::from_points([], Metric::Euclidean).is_err());
    assert!(Network::from_points([[f64::NAN, 0.0]], Metric::Euclidean).is_err());
    assert!(Network::from_points([[0.0, 91.0]], Metric::GreatCircle).is_err());
    assert!(Network::from_matrix([[0.0, 1.0]]).is_err());
    assert!(Network::from_matrix([[0.0, 1.0], [2.0, 0.0]]).is_err());
    assert!(Network::new(2, []).unwrap().renamed(["a", "a"]).is_err());
    assert!(Network::new(2, []).unwrap().renamed(["a"]).is_err());
}
