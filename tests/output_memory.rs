//! A result is written piece by piece, so that a run's output fits within its memory limit. The
//! test counts the heap's bytes, and so has a program of its own.

use peak_alloc::PeakAlloc;
use spanwright::Network;
use spanwright::api::{self, Request};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

#[test]
fn writing_a_result_takes_a_few_bytes_for_each_vertex() {
    let count = 20_000;
    let path = Network::new(count, (1..count).map(|vertex| (vertex - 1, vertex, 1.0))).unwrap();
    let keywords = r#"{"problem": "center", "p": 1, "fixed": ["0"], "threads": 1}"#;
    let response = api::solve(Request::from_json(keywords, path.into()).unwrap()).unwrap();
    assert_eq!(response.assignments().map(<[_]>::len), Some(count));
    let folder = tempfile::tempdir().unwrap();
    for name in ["r.json", "r.csv", "r.graphml", "r.gml", "r.dot"] {
        let before = HEAP.current_usage();
        HEAP.reset_peak_usage();
        response.save(folder.path().join(name)).unwrap();
        let added = HEAP.peak_usage() - before;
        assert!(added < 16 * count, "{name} took {added} bytes");
    }
}
