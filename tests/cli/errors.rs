//! Bad input and bad usage: exit status 2, nothing on standard output, and the cause.

use crate::run_on;

fn assert_refused(words: &str, input: &str, causes: &[&str]) {
    let run = run_on(words, input);
    assert_eq!((run.status, run.out.as_str()), (2, ""), "{words}: {}", run.err);
    assert!(causes.iter().all(|cause| run.err.contains(cause)), "{words}: {}", run.err);
}

#[test]
fn a_faulty_file_is_named_with_its_line() {
    assert_refused("solve mbv -", "", &["empty"]);
    assert_refused("solve mbv -", "p edge 4 3\ne 1 2\ne 2 3\n", &["line", "3"]);
    assert_refused("solve mbv -", "p edge 3 2\ne 1 2\ne 2 9\n", &["line 3", "9"]);
    assert_refused("solve mbv missing.txt", "", &["missing.txt"]);
    assert_refused(
        "solve mbv sparse-400.txt --vertex-costs campus-costs.csv",
        "",
        &["line 2", "library"],
    );
}

#[test]
fn a_wrong_name_lists_the_right_ones() {
    assert_refused("solve mbv campus.csv --method simplex", "", &["branch-and-cut", "lagrangian"]);
    assert_refused("solve mbv campus.csv --branching best", "", &["reliability"]);
    assert_refused("solve mbv campus.csv --node-order random", "", &["depth-first"]);
    assert_refused("solve mbv campus.csv --cuts gomory", "", &["zero-half"]);
    assert_refused(
        "solve dcmst plane-30.tsp --max-diameter 4 --method kruskal --branching x",
        "",
        &["longest-path"],
    );
}

#[test]
fn an_option_out_of_range_is_refused() {
    assert_refused("solve mbv campus.csv --threads 0", "", &["threads"]);
    assert_refused("solve mbv campus.csv --time-limit -1", "", &["seconds"]);
    assert_refused("solve mbv campus.csv --time-limit nan", "", &["seconds"]);
    assert_refused("solve mbv campus.csv --gap -0.1", "", &["gap"]);
    assert_refused("solve mbv campus.csv --memory-limit lots", "", &["300MB"]);
    assert_refused("solve hops campus.csv --root nowhere --max-hops 3", "", &["nowhere"]);
}
