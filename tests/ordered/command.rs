//! `spanwright solve ordered`, as a user runs it.

use std::process::{Command, Output};

use serde_json::{Value, json};

/// A path a-b-c-d whose first link has two cables.
const EDGES: &str = "source,target,weight\na,b,1\na,b,7\nb,c,8\nc,d,9\n";

/// Runs the command in a folder that has the network and a file of coefficients.
fn run(arguments: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("cables.csv"), EDGES).unwrap();
    std::fs::write(folder.path().join("list.txt"), "-1 0\n2\n").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_spanwright"));
    command.current_dir(&folder).args(["solve", "ordered", "cables.csv"]).args(arguments);
    command.output().unwrap()
}

fn result(arguments: &[&str]) -> Value {
    let output = run(&[arguments, &["--json"]].concat());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn the_result_has_the_sorted_weights_the_statistic_and_the_price_of_equity() {
    let result = result(&["--objective", "range"]);
    assert_eq!(result["parameters"], json!({"objective": "range", "transform": null}));
    assert_eq!((&result["status"], &result["objective"]), (&json!("optimal"), &json!(2)));
    assert_eq!(result["method"], "sliding-window");
    assert_eq!(result["tree"][0], json!({"u": "a", "v": "b", "weight": 7}));
    assert_eq!(result["sorted_weights"], json!([7, 8, 9]));
    assert_eq!(result["statistic"], "range 2, from 7 to 9");
    assert_eq!((&result["total_weight"], &result["minimum_weight"]), (&json!(24), &json!(18)));
    assert_eq!(result["price_of_equity"], json!(24.0 / 18.0));
}

#[test]
fn the_text_compares_the_tree_with_the_lightest() {
    let text = String::from_utf8(run(&["--objective", "median-deviation"]).stdout).unwrap();
    assert!(text.starts_with("ordered: 2, proven optimal"), "{text}");
    assert!(text.contains("distances from the median 8 sum to 2"), "{text}");
    assert!(text.contains("24, 33.3% above a minimum spanning tree's 18"), "{text}");
}

#[test]
fn coefficients_come_from_a_list_that_starts_with_a_minus_or_from_a_file() {
    for list in ["-1,0,2", "-1, 0, 2", "-1 0 2", "@list.txt"] {
        let result = result(&["--coefficients", list]);
        assert_eq!(result["parameters"]["coefficients"], json!([-1, 0, 2]));
        assert_eq!(result["objective"], 11);
    }
}

#[test]
fn the_transform_the_method_and_the_cuts_reach_the_solver() {
    let options = ["--objective=range", "--transform=square", "--method=mtz", "--cuts=rank"];
    let result = result(&options);
    assert_eq!((&result["method"], &result["objective"]), (&json!("mtz"), &json!(32)));
    assert_eq!(result["sorted_weights"], json!([7, 8, 9]));
}

#[test]
fn bad_usage_exits_with_2_and_names_the_cause() {
    for (arguments, cause) in [
        (&[][..], "--objective"),
        (&["--objective", "range", "--coefficients", "1,2,3"], "cannot be used with"),
        (&["--objective", "spread"], "median-deviation"),
        (&["--coefficients", "1,2"], "needs 3"),
        (&["--coefficients", "1,,2"], "missing"),
        (&["--coefficients", "1,x,2"], "\"x\" is not a finite number"),
        (&["--coefficients", "@absent.txt"], "absent.txt"),
        (&["--objective", "range", "--method", "flow", "--cuts", "comb"], "subtour, rank"),
    ] {
        let output = run(arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{message}");
        assert!(message.contains(cause), "{message}");
    }
}
