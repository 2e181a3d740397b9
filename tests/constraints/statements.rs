//! What constraints mean at their edges, and which are refused.

use std::time::Duration;

use spanwright::{Hooks, Network, Settings, SpanningTree, Status};

fn square() -> Network {
    let edges = [("a", "b", 1.0), ("b", "c", 1.0), ("c", "d", 1.0), ("d", "a", 5.0)];
    Network::from_edges(edges).unwrap().with_edge_values("delay", [0.1, 0.2, 9.0, 0.0]).unwrap()
}

#[test]
fn a_faulty_constraint_is_named() {
    let network = square();
    let tree = || SpanningTree::new(&network);
    for (problem, cause) in [
        (tree().require([(0, 2)]), r#"the edge "a"-"c", which the network lacks"#),
        (tree().forbid([(0, 9)]), r#"the edge "a"-"9", which the network lacks"#),
        (tree().require([(1, 1)]), r#"the edge "b"-"b""#),
        (tree().require([(0, 1), (1, 2), (2, 3), (3, 0)]), r#"cycle "d"-"c"-"b"-"a"-"d""#),
        (tree().require([(0, 1)]).forbid([(1, 0)]), r#"the edge "a"-"b" is in both"#),
        (tree().budget("risk", 3.0), r#""risk", but the edges have no such values"#),
        (tree().budget("delay", f64::NAN), "must be finite"),
        (tree().degree_limits([Some(2)]), "1 degree limits for 4 vertices"),
        (tree().best(0), "at least 1"),
    ] {
        let message = problem.solve(&Settings::default()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_decimal_budget_is_met_exactly() {
    let network = square();
    let solve =
        |most| SpanningTree::new(&network).budget("delay", most).solve(&Settings::default());
    assert_eq!(solve(0.3).unwrap().objective, Some(7.0));
    assert_eq!(solve(0.299_999_999).unwrap().status, Status::Infeasible);
    assert_eq!(solve(1e300).unwrap().objective, Some(3.0));
}

#[test]
fn a_checkpoint_is_refused_under_other_constraints_or_other_values() {
    let (network, mut stored) = (square(), None);
    let hooks = Hooks::new().on_checkpoint(Duration::MAX, |own| stored = Some(own.clone()));
    let settings = Settings::default();
    SpanningTree::new(&network).budget("delay", 1.0).solve_with(&settings, hooks).unwrap();
    let other = square().with_edge_values("delay", [0.1, 0.2, 0.0, 0.0]).unwrap();
    for problem in [
        SpanningTree::new(&network),
        SpanningTree::new(&network).budget("delay", 10.0),
        SpanningTree::new(&network).budget("delay", 1.0).best(2),
        SpanningTree::new(&other).budget("delay", 1.0),
    ] {
        let refusal = problem.solve_with(&settings, Hooks::new().resume(stored.clone().unwrap()));
        assert!(refusal.unwrap_err().to_string().contains("other parameters"));
    }
}
