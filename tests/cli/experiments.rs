//! Batches, traces, and repeatable runs.

use std::fs;
use std::path::Path;

use crate::{Run, run, start};

fn batch(folder: &Path, more: &str) -> Run {
    run(&format!("batch --results {} {more}", folder.join("runs.csv").display()))
}

fn rows(folder: &Path) -> Vec<String> {
    fs::read_to_string(folder.join("runs.csv"))
        .unwrap()
        .lines()
        .skip(1)
        .map(str::to_owned)
        .collect()
}

#[test]
fn a_plan_of_version_1_gives_a_row_a_run_a_table_and_a_profile() {
    let folder = tempfile::tempdir().unwrap();
    let done = batch(folder.path(), "../tests/cli/samples/plan-version-1.toml");
    assert_eq!((done.status, done.err.as_str(), rows(folder.path()).len()), (0, "", 12));
    let table: Vec<&str> = done.out.lines().skip(2).take(2).collect();
    assert!(table[0].starts_with("| default ") && table[1].starts_with("| bare "), "{}", done.out);
    assert!(table.iter().all(|line| line.contains(" 6/6 ")), "{}", done.out);
    assert!(fs::read_to_string(folder.path().join("runs.svg")).unwrap().contains("bare"));
}

#[test]
fn results_of_version_1_are_kept_and_a_torn_row_is_run_again() {
    let folder = tempfile::tempdir().unwrap();
    let stored = include_str!("samples/runs-version-1.csv");
    fs::write(folder.path().join("runs.csv"), format!("{stored}1,mbv,campus.csv,default,,2,opt"))
        .unwrap();
    let done = batch(folder.path(), "--problem mbv --files campus.csv --seeds 3");
    assert!(done.out.contains(" 3/3 "), "{}{}", done.out, done.err);
    let added = fs::read_to_string(folder.path().join("runs.csv")).unwrap().replacen(stored, "", 1);
    assert!(
        added.starts_with("1,mbv,campus.csv,default,,2,optimal,,3.0,")
            && added.lines().count() == 1,
        "{added}"
    );
}

#[test]
fn a_killed_batch_resumes_without_losing_or_repeating_a_row() {
    let folder = tempfile::tempdir().unwrap();
    let (results, plan) =
        (folder.path().join("runs.csv"), "--problem mbv --files campus.csv --seeds 60");
    let mut child = start(&format!("batch --results {} {plan}", results.display()));
    while fs::read_to_string(&results).unwrap_or_default().lines().count() < 4 {
        std::thread::yield_now();
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let before = rows(folder.path());
    assert_eq!(batch(folder.path(), plan).status, 0);
    let after = rows(folder.path());
    let seeds: Vec<u32> =
        after.iter().map(|row| row.split(',').nth(5).unwrap().parse().unwrap()).collect();
    assert!(after.starts_with(&before[..2]) && seeds.into_iter().eq(0..60), "{after:?}");
}

#[test]
fn a_batch_outlives_a_failure_and_warns_of_a_disagreement() {
    let folder = tempfile::tempdir().unwrap();
    let done = batch(
        folder.path(),
        "--problem mbv --files campus.csv ../LICENSE-MIT --setting a --setting b=--max-degree=3",
    );
    assert_eq!(rows(folder.path()).iter().filter(|row| row.contains(",failed,")).count(), 2);
    assert!(done.status == 0 && done.out.contains(" 1/2 |      1 |"), "{}", done.out);
    assert!(
        done.err.contains("DISAGREE on campus.csv: b (seed 0) found a solution worth 0"),
        "{}",
        done.err
    );
}

#[test]
fn a_wrong_setting_or_a_foreign_results_file_is_refused_before_any_run() {
    let folder = tempfile::tempdir().unwrap();
    let refused = batch(folder.path(), "--problem mbv --files campus.csv --setting slip=--cuts=al");
    assert!(refused.status == 2 && refused.err.contains("slip"), "{}", refused.err);
    fs::write(folder.path().join("runs.csv"), "my,own\ndata").unwrap();
    assert_eq!(batch(folder.path(), "--problem mbv --files campus.csv").status, 2);
    assert_eq!(fs::read_to_string(folder.path().join("runs.csv")).unwrap(), "my,own\ndata");
}

#[test]
fn shuffling_keeps_the_ids_and_the_optimum() {
    let folder = tempfile::tempdir().unwrap();
    let result = folder.path().join("result.json");
    for (problem, file) in
        [("mds", "sparse-400.txt"), ("hops --root 1 --max-hops 3", "plane-30.tsp")]
    {
        let plain = run(&format!("solve {problem} {file} --json")).json();
        let shuffled = run(&format!(
            "solve {problem} {file} --json --shuffle 5 --output {}",
            result.display()
        ))
        .json();
        assert!(plain["objective"] == shuffled["objective"] && plain["tree"] != shuffled["tree"]);
        assert_eq!(run(&format!("verify {file} {}", result.display())).status, 0);
    }
}

#[test]
fn a_trace_has_a_line_for_each_node_and_ends_with_the_result() {
    let folder = tempfile::tempdir().unwrap();
    let trace = folder.path().join("run.jsonl");
    let words = format!(
        "solve mds sparse-400.txt --method lagrangian --node-limit 30 --json --trace {}",
        trace.display()
    );
    let result = run(&words).json();
    let text = fs::read_to_string(&trace).unwrap();
    let lines: Vec<serde_json::Value> =
        text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines.iter().filter(|line| line["event"] == "node").count(), 30);
    let last = &lines[lines.len() - 1];
    assert_eq!(
        [&last["objective"], &last["bound"]].map(|x| x.as_f64()),
        [&result["objective"], &result["bound"]].map(|x| x.as_f64())
    );
}

#[test]
fn a_trace_of_schema_1_is_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let [bounds, tree] = ["bounds.svg", "tree.svg"].map(|name| folder.path().join(name));
    let drawn = run(&format!(
        "trace ../tests/cli/samples/trace-schema-1.jsonl --bounds {} --tree {}",
        bounds.display(),
        tree.display()
    ));
    assert_eq!(drawn.status, 0, "{}", drawn.err);
    assert!(fs::read_to_string(bounds).unwrap().contains("lower bound"));
    assert!(fs::read_to_string(&tree).unwrap().contains("3 nodes"));
    assert_eq!(run(&format!("trace campus.csv --tree {}", tree.display())).status, 2);
}
