//! `inspect`: the facts, against networks whose facts are known.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::{run, run_on};

fn facts(edges: impl Iterator<Item = (usize, usize)>) -> Value {
    let table: String = edges.map(|(u, v)| format!("{u},{v}\n")).collect();
    run_on("inspect - --json", &format!("u,v\n{table}")).json()
}

#[test]
fn two_triangles_and_a_bridge_are_described() {
    let table = "u,v,cost\na,b,1\nb,c,2\nc,a,3\nc,d,0\nd,e,1\ne,f,1\nf,d,6\nf,d,7\n";
    let facts = run_on("inspect - --json", table).json();
    let expected = json!({"format": "edges", "vertices": 6, "edges": 7, "components": 1, "bridges": 1,
        "cut_vertices": 2, "diameter": 3, "spanning_trees": "9", "min_degree": 2, "max_degree": 3});
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(name, fact)| assert_eq!(&facts[name], fact, "{name}"));
    let text = run_on("inspect -", table).out;
    assert!(text.contains("from 0 to 6, mean 2\n") && text.contains("merged 1 parallel"), "{text}");
}

#[test]
fn the_diameter_and_the_two_counts_of_trees_are_right_on_random_networks() {
    let mut random = ChaCha8Rng::seed_from_u64(6);
    for count in 2..40 {
        let mut edges: Vec<_> = (1..count).map(|v| (random.random_range(0..v), v)).collect();
        edges.extend((0..count / 2).map(|v| (random.random_range(0..count), v)));
        let mut hops = vec![vec![count; count]; count];
        edges.iter().for_each(|&(u, v)| (hops[u][v], hops[v][u]) = (1, 1));
        for (via, u, v) in
            (0..count.pow(3)).map(|i| (i / count / count, i / count % count, i % count))
        {
            hops[u][v] = if u == v { 0 } else { hops[u][v].min(hops[u][via] + hops[via][v]) };
        }
        let facts = facts(edges.into_iter());
        assert_eq!(facts["diameter"], hops.concat().into_iter().max().unwrap());
        let trees: f64 = facts["spanning_trees"].as_str().unwrap().parse().unwrap();
        assert!((trees.log10() - facts["spanning_trees_log10"].as_f64().unwrap()).abs() < 1e-9);
    }
}

#[test]
fn a_long_cycle_has_as_many_trees_as_edges() {
    let facts = facts((0..1000).map(|vertex| (vertex, (vertex + 1) % 1000)));
    assert!((facts["spanning_trees_log10"].as_f64().unwrap() - 3.0).abs() < 1e-9);
    assert_eq!(facts["diameter"], 500);
}

#[test]
fn points_are_a_complete_network() {
    let text = run("inspect plane-30.tsp").out;
    assert!(text.contains("435 (every pair)") && text.contains("about 2.29e41"), "{text}");
}

#[test]
fn faulty_weights_and_several_components_are_facts_and_no_errors() {
    let run = run_on("inspect - --json", "u,v,weight\na,b,NaN\nx,y,1\ny,z,1\n");
    let facts = run.json();
    assert!(run.status == 0 && facts["weights"]["fault"].as_str().unwrap().contains("NaN"));
    assert_eq!(
        [&facts["component_sizes"], &facts["spanning_trees"]],
        [&json!([3, 2]), &json!("0")]
    );
}

#[test]
fn arcs_are_described_by_their_strong_components() {
    let arcs = "u,v\na,b\nb,c\nc,a\nc,d\nd,e\ne,d\n";
    let facts = run_on("inspect - --direction to-facility --json", arcs).json();
    assert_eq!((&facts["arcs"], &facts["one_way_arcs"]), (&json!(6), &json!(4)));
    assert_eq!(facts["strong_component_sizes"], json!([3, 2]));
    assert!(run_on("inspect - --direction to-facility", arcs).out.contains("2, of sizes 3, 2"));
}
