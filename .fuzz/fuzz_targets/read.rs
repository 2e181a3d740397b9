//! Any bytes give a sound network or a printable error, and never a panic.
//!
//! `FORMAT=gml` keeps a run on one parser. Without it, the format is told from the content.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use spanwright::Network;
use spanwright::io::{Distance, Format, ReadOptions, read_bytes};

static FORMAT: LazyLock<Option<Format>> =
    LazyLock::new(|| std::env::var("FORMAT").ok().map(|name| name.parse().unwrap()));

fuzz_target!(|bytes: &[u8]| {
    let message = match read_bytes("fuzz", bytes, &options(bytes.len())) {
        Ok(input) => {
            check(&input.network);
            input.summary()
        }
        Err(error) => error.to_string(),
    };
    assert!(!message.contains(char::is_control), "{message:?}");
});

/// The options follow from the length, so that every input is an ordinary file.
fn options(length: usize) -> ReadOptions {
    let bit = |place: usize| length >> place & 1 == 1;
    let mut options = ReadOptions::default();
    options.format = *FORMAT;
    options.needs_weights = bit(0);
    options.keep_parallel_edges = bit(1);
    options.largest_component = bit(2);
    options.fill_coordinates = bit(3);
    options.distance = length.is_multiple_of(7).then_some(Distance::GreatCircle);
    options
}

fn check(network: &Network) {
    // A point set has far more edges than bytes.
    const SAMPLE: usize = 1000;
    assert!(network.vertex_count() > 0);
    for edge in network.edges().take(SAMPLE) {
        assert!(edge.weight.is_finite() && edge.u != edge.v);
        for end in [edge.u, edge.v] {
            let id = network.id(end).unwrap();
            assert!([network.vertex(id), network.site(id)].contains(&Some(end)));
        }
    }
}
