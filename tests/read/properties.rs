//! Seeded properties: graphs survive every format, and damage never gets past the checks.

use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use spanwright::Error;

use crate::support::*;

type Edges = [(usize, usize, f64)];

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// A multigraph on the vertices `1..=size`, in each format that lists edges.
fn written(size: usize, edges: &Edges) -> Vec<String> {
    let count = edges.len();
    let each = |pattern: &str| -> String {
        let fill = |&(u, v, weight): &(usize, usize, f64)| {
            let pattern = pattern.replace("@u", &u.to_string()).replace("@v", &v.to_string());
            pattern.replace("@w", &weight.to_string())
        };
        edges.iter().map(fill).collect()
    };
    let nodes = |pattern: &str| -> String {
        (1..=size).map(|id| pattern.replace('@', &id.to_string())).collect()
    };
    let rows = each("@u @v @w\n");
    vec![
        format!("{size} {count}\n{rows}"),
        format!("p edge {size} {count}\n{}", each("e @u @v @w\n")),
        format!("SECTION Graph\nNodes {size}\nEdges {count}\n{}END\n", each("E @u @v @w\n")),
        format!("%%MatrixMarket matrix coordinate real general\n{size} {size} {count}\n{rows}"),
        format!("<NUMBER OF NODES> {size}\n<NUMBER OF LINKS> {count}\n{}", each("@u @v 1 @w ;\n")),
        format!("source,target,weight\n{}", each("@u,@v,@w\n")),
        format!(
            "graph [ {} {} ]",
            nodes("node [ id @ ] "),
            each("edge [ source @u target @v cost @w ] ")
        ),
        format!("graph {{ {} }}", each("@u -- @v [weight=@w] ")),
        format!(
            r#"{{"edges": [{}]}}"#,
            each(r#"{"source": @u, "target": @v, "dist": @w},"#).trim_end_matches(',')
        ),
        format!(
            "<graphml><graph>{}{}</graph></graphml>",
            nodes("<node id='@'/>"),
            each("<edge source='@u' target='@v'><data key='length'>@w</data></edge>")
        ),
    ]
}

/// What [`edges`] should show: no loops, and the lightest edge between each pair.
fn simplified(edges: &Edges) -> String {
    let mut lightest = BTreeMap::new();
    for &(u, v, weight) in edges.iter().filter(|(u, v, _)| u != v) {
        let entry = lightest.entry((u.min(v), u.max(v))).or_insert(weight);
        *entry = weight.min(*entry);
    }
    lightest
        .iter()
        .map(|((u, v), weight)| format!("{u}-{v}:{weight}"))
        .collect::<Vec<_>>()
        .join(" ")
}

fn multigraph() -> impl Strategy<Value = (usize, Vec<(usize, usize, f64)>)> {
    let weight = prop_oneof![(-3..4).prop_map(f64::from), -1e9..1e9];
    (1..10usize)
        .prop_flat_map(move |size| (Just(size), vec((1..=size, 1..=size, weight.clone()), 1..25)))
}

/// What an edit may put into a file.
const SCRAPS: &[&str] = &[
    "",
    "\n",
    " ",
    "\t",
    ",",
    ";",
    "\"",
    "[",
    "]",
    "{",
    "}",
    "(",
    ")",
    "<",
    ">",
    "-",
    "-1",
    "0",
    "#",
    "\\",
    "&",
    "é",
    "\0",
    "\x1b",
    "NaN",
    "1e308",
    "4294967296",
    "18446744073709551615",
];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_format_reads_back_the_graph_that_was_written((size, list) in multigraph()) {
        for file in written(size, &list) {
            prop_assert_eq!(edges(&read(&file)), simplified(&list), "{}", file);
        }
    }
}

proptest! {
    #![proptest_config(seeded(30_000))]

    #[test]
    fn a_damaged_file_gives_a_sound_network_or_a_printable_error(
        name in select(sample_names()),
        edits in vec((any::<Index>(), 0..6usize, select(SCRAPS)), 1..5),
        flags in any::<[bool; 4]>(),
    ) {
        let mut file = sample(&name).into_bytes();
        for (at, length, scrap) in edits {
            let start = at.index(file.len() + 1);
            file.splice(start..file.len().min(start + length), scrap.bytes());
        }
        let outcome = attempt(&file, |options| {
            [options.needs_weights, options.keep_parallel_edges, options.largest_component, options.fill_coordinates] = flags;
        });
        match outcome {
            Ok(input) => {
                let network = &input.network;
                for edge in network.edges() {
                    prop_assert!(edge.weight.is_finite() && edge.u != edge.v);
                    prop_assert!(edge.u.max(edge.v) < network.vertex_count());
                }
                for (vertex, id) in ids(network).into_iter().enumerate() {
                    prop_assert!([network.vertex(id), network.site(id)].contains(&Some(vertex)));
                }
                prop_assert!(!input.summary().contains(char::is_control));
            }
            Err(error) => {
                let is_input = matches!(error, Error::Input { .. });
                prop_assert!(is_input && !error.to_string().contains(char::is_control));
            }
        }
    }
}
