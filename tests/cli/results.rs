//! What is printed, and the exit status.

use serde_json::{Value, json};

use crate::{ENDLESS, finish, run, run_on, start};

const FORK: &str = "from,to,length\nhub,a,2\nhub,b,1.5\nhub,c,0\n";

/// Whether `whole` has all that `part` has.
fn contains(whole: &Value, part: &Value) -> bool {
    match part {
        Value::Object(fields) => fields
            .iter()
            .all(|(name, part)| whole.get(name).is_some_and(|whole| contains(whole, part))),
        _ => whole == part,
    }
}

#[test]
fn the_json_result_keeps_every_field_of_schema_1() {
    let run = run_on("solve mbv - --json --threads 1", FORK);
    let sample = serde_json::from_str(include_str!("samples/result-schema-1.json")).unwrap();
    assert!(contains(&run.json(), &sample), "{}", run.out);
    assert!(run.json()["stats"]["seconds"].is_f64());
    assert_eq!((run.status, run.err.lines().count()), (0, 1));
}

#[test]
fn the_default_output_is_short_and_says_what_is_proven() {
    let run = run_on("solve degree-sum - --quiet", FORK);
    assert!(
        run.out.starts_with("degree-sum: 3, proven optimal\n  branch vertices  hub\n"),
        "{}",
        run.out
    );
    assert_eq!((run.status, run.err.as_str()), (0, ""));
}

#[test]
fn a_disconnected_network_is_infeasible_with_its_components_named() {
    let islands = "source,target\na,b\nb,c\nx,y\n";
    let run = run_on("solve leaves - --json", islands);
    let expected = json!({"status": "infeasible", "objective": null, "bound": null, "gap": null,
        "components": [["a", "b", "c"], ["x", "y"]]});
    assert!(run.status == 3 && contains(&run.json(), &expected), "{}", run.out);
    let text = run_on("solve leaves -", islands).out;
    assert!(text.contains("2 vertices: x, y") && text.contains("--largest-component"), "{text}");
    assert_eq!(run_on("solve leaves - --largest-component --json", islands).json()["objective"], 2);
}

#[test]
fn too_small_a_diameter_is_infeasible_with_the_least_that_is_possible() {
    let run = run_on("solve diameter - --max-diameter 1 --json", FORK);
    assert!(
        run.status == 3
            && contains(&run.json(), &json!({"status": "infeasible", "least_limit": 2}))
    );
}

#[test]
fn a_shallow_tree_comes_with_its_centre_and_diameter() {
    let expected = json!({"problem": "hops", "parameters": {"root": "a", "max_hops": 2}, "objective": 3.5,
        "centre": ["hub"], "diameter": 2, "hops": 2});
    let run = run_on("solve hops - --root a --max-hops 2 --json", FORK);
    assert!(contains(&run.json(), &expected), "{}", run.out);
}

#[test]
fn each_limit_is_named_and_leaves_a_tree_and_a_bound() {
    let optimum = run("solve degree-sum sparse-400.txt --json").json()["objective"].as_f64();
    for (option, name) in
        [("--time-limit 0.3", "time-limit"), ("--node-limit 3", "node-limit"), ("--gap 20%", "gap")]
    {
        let run = run(&format!("{ENDLESS} {option}"));
        let result = run.json();
        assert!(
            run.status == 0
                && contains(&result, &json!({"status": "feasible", "stopped_by": name})),
            "{name}"
        );
        assert!(result["bound"].as_f64() <= optimum && optimum <= result["objective"].as_f64());
        assert_eq!(result["tree"].as_array().unwrap().len(), 399);
    }
    assert_eq!(run(&format!("{ENDLESS} --memory-limit 1MB")).json()["stopped_by"], "memory-limit");
}

#[test]
fn the_time_limit_holds_while_the_input_is_read() {
    let mut child = start("solve mbv - --json --time-limit 0.1");
    let _never_closed = child.stdin.take();
    let run = finish(child);
    assert!(
        run.status == 3
            && contains(&run.json(), &json!({"status": "unknown", "stopped_by": "time-limit"}))
    );
}

#[test]
fn verbose_ends_with_a_table_of_the_plug_ins() {
    let err = run("solve mbv sparse-400.txt --verbose").err;
    assert!(
        err.lines().any(|line| line.starts_with("separator") && line.contains("directed-cut")),
        "{err}"
    );
}

#[test]
fn a_terminal_escape_in_an_id_is_spelt_out() {
    let run = run_on("solve mbv -", "source,target\n\u{1b}[2J,a\n\u{1b}[2J,b\n\u{1b}[2J,c\n");
    assert!(
        run.out.contains("\\u{1b}[2J") && !run.out.contains('\u{1b}'),
        "{}{}",
        run.out,
        run.err
    );
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let mut child = start("solve mbv sparse-400.txt --json --quiet");
    drop(child.stdout.take());
    let run = finish(child);
    assert_eq!((run.status, run.err.as_str()), (0, ""));
}
