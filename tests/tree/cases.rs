//! Cases that are worked out by hand, extreme numbers, and refusals.

use spanwright::lp::Row;
use spanwright::plugins::Plugins;
use spanwright::problems::Infeasibility;
use spanwright::problems::tree::{Cut, Method};
use spanwright::{Hooks, Metric, Network, SpanningTree, Start, Status};

use crate::mixes::constrained;
use crate::support::{on_threads, seeded};
use crate::{Case, points};

#[test]
fn a_budget_can_choose_the_heavier_of_parallel_edges() {
    let network = Network::new(2, [(0, 1, 1.0), (0, 1, 4.0), (1, 0, 9.0)]).unwrap();
    let network = network.with_edge_values("delay", [8.0, 3.0, 1.0]).unwrap();
    let report = SpanningTree::new(&network).budget("delay", 5.0).solve(&on_threads(1)).unwrap();
    assert_eq!(report.solution.unwrap().edge_indices, [1]);
}

#[test]
fn a_disconnected_network_names_its_components() {
    let network = Network::new(4, [(0, 1, 1.0), (2, 3, 1.0)]).unwrap();
    let report = SpanningTree::new(&network).degree_limit(2).solve(&on_threads(1)).unwrap();
    let Some(Infeasibility::Disconnected { components, .. }) = report.infeasibility else {
        panic!("{:?}", report.infeasibility);
    };
    assert_eq!(components, [[0, 1], [2, 3]]);
}

#[test]
fn lazy_rows_that_leave_no_tree_are_named_as_the_cause() {
    let network = Network::new(3, [(0, 1, 1.0), (1, 2, 1.0), (0, 2, 1.0)]).unwrap();
    let plain = SpanningTree::new(&network);
    for problem in [plain.clone(), plain.degree_limit(2)] {
        let neither = Row::at_most([(0, 1.0), (1, 1.0)], 0.0);
        let plugins = Plugins::new().lazy("neither", move |_| Ok(vec![neither.clone()]));
        let report = problem.solve_with(&on_threads(1), Hooks::new().plugins(plugins)).unwrap();
        assert_eq!(report.infeasibility, Some(Infeasibility::LazyRows));
    }
}

#[test]
fn an_exchange_that_cancels_the_weight_is_chosen_exactly() {
    for [first, second] in [[6.0, 3.0], [3.0, 6.0]] {
        let network = Network::new(2, [(0, 1, -1e17), (0, 1, first), (0, 1, second)]).unwrap();
        let report = SpanningTree::new(&network).best(2).solve(&on_threads(1)).unwrap();
        assert_eq!(report.alternatives[0].objective, 3.0);
    }
}

#[test]
fn too_few_ports_on_a_large_point_set_are_infeasible() {
    let network = points(&mut seeded(0), 400, 1000, Metric::Euclidean);
    let report = SpanningTree::new(&network).degree_limit(1).solve(&on_threads(1)).unwrap();
    assert_eq!(report.status, Status::Infeasible);
}

#[test]
fn the_scale_of_the_weights_and_a_huge_one_do_not_change_the_optimum() {
    for seed in 0..600 {
        let mut case = Case::random(&mut seeded(seed));
        case.mix.budgets.clear();
        let Some(optimum) = case.optimum() else { continue };
        let scale = [1e-60, 1e-7, 1e9, 1e60][seed as usize % 4];
        let mut edges: Vec<_> =
            case.network.edges().map(|e| (e.u, e.v, e.weight * scale)).collect();
        edges.extend(edges.first().map(|&(u, v, _)| (u, v, 1e18 * scale)));
        let network = Network::new(case.network.vertex_count(), edges).unwrap();
        let problem = constrained!(SpanningTree::new(&network), case.mix);
        let report = problem.method(Method::ALL[seed as usize % 3]).solve(&on_threads(1)).unwrap();
        assert_eq!(report.status, Status::Optimal, "seed {seed}");
        assert!(
            (report.objective.unwrap() / scale - case.weight(optimum)).abs() < 1e-6,
            "seed {seed}"
        );
    }
}

#[test]
fn faulty_statements_are_refused_with_their_cause() {
    let star = Network::new(4, [(0, 1, 1.0), (0, 2, 1.0), (0, 3, 1.0), (2, 3, 1e200)]).unwrap();
    let refusal = |problem: SpanningTree<'_>, hooks| {
        problem.solve_with(&on_threads(1), hooks).unwrap_err().to_string()
    };
    assert!(refusal(SpanningTree::new(&star), Hooks::new()).contains("1e200"));
    let star = Network::new(4, [(0, 1, 1.0), (0, 2, 1.0), (0, 3, 1.0), (2, 3, 5.0)]).unwrap();
    let without_lp = SpanningTree::new(&star).method(Method::Lagrangian).cuts([Cut::Blossom]);
    assert!(refusal(without_lp, Hooks::new()).contains("branch-and-cut"));
    let start = Hooks::new().start(Start::tree([(0, 1), (0, 2), (0, 3)]));
    assert!(refusal(SpanningTree::new(&star).degree_limit(2), start).contains("has 3 edges"));
}
