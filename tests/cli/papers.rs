//! `bound`, `heuristic` and `study` for the tree problems.

use serde_json::Value;

use crate::{run, run_on};

/// A star of three edges, whose centre has `y = 1/3` in every LP.
const STAR: &str = "source,target\nhub,a\nhub,b\nhub,c\n";

#[test]
fn a_bound_is_unrounded_and_a_success_without_a_solution() {
    let bound = run_on("bound mbv - --method sc-continuous --json", STAR);
    let result = bound.json();
    assert_eq!(
        (bound.status, &result["objective"], &result["stopped_by"]),
        (0, &Value::Null, &Value::Null)
    );
    assert!((result["bound"].as_f64().unwrap() - 1.0 / 3.0).abs() < 1e-9);
    let text = run_on("bound mds - --method mtz-mixed", STAR).out;
    assert!(
        text.starts_with("degree-sum: a bound") && text.contains("lower bound      3\n"),
        "{text}"
    );
}

#[test]
fn a_disconnected_network_has_no_bound() {
    assert_eq!(run_on("bound mbv -", "source,target\na,b\nc,d\n").status, 3);
}

#[test]
fn a_heuristic_gives_a_tree_and_claims_no_proof() {
    let result = run_on("heuristic mds - --method combined --json", STAR).json();
    assert_eq!((&result["status"], &result["objective"]), (&"feasible".into(), &3.into()));
    assert_eq!(result["branch_vertices"][0], "hub");
}

/// The cells of a table's last row, which is over all instances.
fn overall(study: &Value, table: usize) -> Vec<f64> {
    let last = study["tables"][table]["rows"].as_array().unwrap().last().unwrap();
    last["cells"].as_array().unwrap().iter().map(|cell| cell.as_f64().unwrap()).collect()
}

#[test]
fn the_bounds_of_a_study_enclose_its_optima() {
    let study = run("study branch-bounds --sizes 12 --repeats 1 --time-limit 600 --json").json();
    let (lower, upper) = (overall(&study, 0), overall(&study, 8));
    assert_eq!((lower.len(), upper.len()), (8, 6));
    assert!(
        lower.iter().all(|&bound| bound <= upper[0] + 1e-9) && upper.iter().all(|&v| v >= upper[0])
    );
}

#[test]
fn a_study_reads_a_folder_and_groups_its_files_by_size() {
    let folder = tempfile::tempdir().unwrap();
    let words = format!("study branch-heuristics --instances {} --json", folder.path().display());
    assert!(run(&words).err.contains("no files"));
    std::fs::write(folder.path().join("star.csv"), STAR).unwrap();
    std::fs::write(folder.path().join("path.csv"), "source,target\na,b\nb,c\nc,d\n").unwrap();
    let study = run(&words).json();
    assert_eq!(study["tables"][0]["rows"][0]["label"], "n=4 m=3");
    assert_eq!((overall(&study, 0), overall(&study, 3)), (vec![0.5; 4], vec![1.5; 4]));
}

#[test]
fn the_exact_methods_of_a_study_all_finish_and_agree() {
    for name in ["diameter-methods", "ordered-models"] {
        let study =
            run(&format!("study {name} --sizes 7 --repeats 1 --time-limit 600 --json")).json();
        assert!((0..4).all(|part| overall(&study, 3 * part) == [100.0; 5]), "{name}");
    }
}
