//! The solver inside another program: its graphs, its threads and its ids.

use spanwright::petgraph::{graph::DiGraph, visit::NodeFiltered};
use spanwright::problems::ordered::Objective;
use spanwright::{BoundedDiameter, BranchVertices, Center, Hooks, Median, Network};
use spanwright::{OrderedSpanningTree, Settings, Status, Stop};

use crate::support::on_threads;
use crate::trees::{plane, sparse};

#[test]
fn a_graph_with_gaps_in_its_indices_is_answered_in_its_own_nodes() {
    let mut graph = DiGraph::new();
    let [gone, a, hub, b, c] = ["gone", "a", "hub", "b", "c"].map(|name| graph.add_node(name));
    graph.extend_with_edges([(a, hub, 1), (hub, b, 2), (c, hub, 3), (gone, a, 1), (gone, b, 1)]);
    let view = NodeFiltered::from_fn(&graph, |node| node != gone);
    let (network, nodes) = Network::from_petgraph(&view, |e| f64::from(*e.weight())).unwrap();
    let report = BranchVertices::new(&network).solve(&on_threads(1)).unwrap();
    let tree = report.solution.unwrap();
    assert_eq!(tree.branch_vertices.iter().map(|&v| nodes[v]).collect::<Vec<_>>(), [hub]);
    assert_eq!(network.id(tree.branch_vertices[0]), Some("2"));
}

fn optima(network: &Network, settings: &Settings) -> [Option<f64>; 5] {
    [
        BranchVertices::new(network).solve(settings).unwrap().objective,
        BoundedDiameter::new(network, 9).solve(settings).unwrap().objective,
        OrderedSpanningTree::new(network, Objective::Range).solve(settings).unwrap().objective,
        Center::new(network, 4).solve(settings).unwrap().objective,
        Median::new(network, 4).solve(settings).unwrap().objective,
    ]
}

#[test]
fn solves_that_run_at_once_give_what_they_give_alone() {
    let networks: Vec<_> = (0..8).map(|seed| sparse(seed, 60, 30)).collect();
    let alone: Vec<_> = networks.iter().map(|network| optima(network, &on_threads(1))).collect();
    std::thread::scope(|scope| {
        for (index, (network, alone)) in networks.iter().zip(alone).enumerate() {
            scope.spawn(move || assert_eq!(optima(network, &on_threads(1 + index % 3)), alone));
        }
    });
}

#[test]
fn another_thread_cancels_one_solve_and_no_other() {
    let (network, [stopped, other]) = (plane(1, 60), [2, 1].map(on_threads));
    let endless =
        BoundedDiameter::new(&network, 6).method(spanwright::problems::diameter::Method::Kruskal);
    let (found, seen) = std::sync::mpsc::channel();
    let report = std::thread::scope(|scope| {
        let cancel = stopped.cancel.clone();
        scope.spawn(move || seen.recv().map(|()| cancel.cancel()));
        endless.solve_with(&stopped, Hooks::new().on_incumbent(|_, _| _ = found.send(()))).unwrap()
    });
    assert_eq!((report.status, report.stopped_by), (Status::Feasible, Some(Stop::Cancelled)));
    assert_eq!(Median::new(&network, 3).solve(&other).unwrap().status, Status::Optimal);
}
