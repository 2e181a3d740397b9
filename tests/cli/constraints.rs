//! Side constraints from the command: their files, the result, its outputs and its check.

use serde_json::{Value, json};

use crate::Folder;

/// The two cables from A to B weigh the same, and only the second is quick.
const CABLES: &str = "\
source;target;length;delay;owner;code
A;A;1;1;loop;001
A;B;1;9,5;\"North & Co\";002
B;C;1;1;West;003
B;A;1;0,5;South;004
C;D;1;7;West;005
A;D;4;1;East;006
B;D;2;2,5;East;007
";

fn folder() -> Folder {
    Folder::new().with("net.csv", CABLES)
}

fn solved(folder: &Folder, options: &str) -> Value {
    let result = folder.run(&format!("solve {options} --json -o result.json")).json();
    let check = folder.run("verify net.csv result.json");
    assert!(check.out.starts_with("valid"), "{options}: {}{}", check.out, check.err);
    result
}

#[test]
fn a_budget_tells_parallel_edges_apart_and_outputs_lead_back_to_the_input() {
    let folder = folder();
    for shuffle in ["", "--shuffle 1", "--shuffle 2"] {
        let outputs = "-o t.csv -o t.graphml -o t.gml -o t.dot";
        let result = solved(&folder, &format!("tree net.csv --budget Delay=4 {shuffle} {outputs}"));
        assert_eq!(
            (&result["objective"], &result["budget_totals"]),
            (&json!(4), &json!({"Delay": 4}))
        );
        let mut places: Vec<_> = result["input_indices"].as_array().unwrap().clone();
        places.sort_by_key(Value::as_u64);
        assert_eq!(places, [2, 3, 6]);
        let table = folder.read("t.csv");
        assert!(
            table.lines().next().unwrap().ends_with(",input_index,delay,owner,code"),
            "{table}"
        );
        assert!(
            table.contains(",3,0.5,South,004\n") && table.contains(",2,1,West,003\n"),
            "{table}"
        );
        for name in ["t.csv", "t.graphml", "t.gml", "t.dot"] {
            let again = folder.run(&format!("solve tree {name} --budget delay=4 --json")).json();
            assert_eq!(
                (&again["objective"], &again["budget_totals"]["delay"]),
                (&json!(4), &json!(4))
            );
        }
    }
}

#[test]
fn every_tree_problem_takes_every_constraint() {
    let folder = folder()
        .with("require.csv", "target,source,note\nD,A,laid\n")
        .with("forbid.txt", "C D\n")
        .with("limits.csv", "vertex,limit\nB,2\nA,2\n");
    let constraints = "--require require.csv --forbid forbid.txt --degree-limit 1 \
        --degree-limits limits.csv --budget delay=20 --budget weight=6 --max-branch-vertices 0 --best 3";
    for (problem, objective) in [
        ("tree", 6),
        ("branch-vertices", 0),
        ("degree-sum", 0),
        ("leaves", 2),
        ("diameter --max-diameter 3", 6),
        ("hops --root A --max-hops 2", 6),
        ("ordered --objective range", 3),
    ] {
        let result =
            solved(&folder, &format!("{problem} net.csv {constraints} -o t.csv --plot t.svg"));
        assert_eq!(
            (&result["status"], &result["objective"]),
            (&json!("optimal"), &json!(objective))
        );
        // The two cables from A to B make the only two trees.
        assert_eq!(result["alternatives"].as_array().unwrap().len(), 1, "{problem}");
        assert_eq!(folder.read("t.csv").lines().count(), 1 + 2 * 3);
        assert!(folder.read("t.svg").contains(">forbidden<"));
    }
}

#[test]
fn verify_refuses_a_tree_that_breaks_a_constraint_and_a_list_with_a_fault() {
    let folder = folder();
    let right = solved(&folder, "tree net.csv --budget delay=9 --best 3");
    let with = |name: &str, value: Value| {
        let mut result = right.clone();
        result["parameters"][name] = value;
        result
    };
    let mut swapped = right.clone();
    let quick = swapped["input_indices"].as_array_mut().unwrap().iter_mut().find(|own| **own == 3);
    *quick.unwrap() = json!(1);
    let mut repeated = right.clone();
    repeated["alternatives"][1] = right["alternatives"][0].clone();
    let mut disordered = right.clone();
    disordered["alternatives"].as_array_mut().unwrap().reverse();
    for (result, fault) in [
        (with("require", json!([["D", "A"]])), "lacks the required edge"),
        (with("forbid", json!([["B", "A"]])), "has the forbidden edge"),
        (with("degree_limit", json!(1)), "over its limit of 1"),
        (with("degree_limits", json!({"B": 1})), "over its limit of 1"),
        (with("max_branch_vertices", json!(0)), "1 branch vertices"),
        (with("best", json!(2)), "2 were asked for"),
        (swapped, "over the budget of 9"),
        (repeated, "listed twice"),
        (disordered, "better than the one before"),
    ] {
        std::fs::write(folder.path("wrong.json"), result.to_string()).unwrap();
        let check = folder.run("verify net.csv wrong.json");
        assert!(check.out.starts_with("wrong") && check.out.contains(fault), "{}", check.out);
    }
}

#[test]
fn an_infeasible_run_names_its_conflict() {
    let folder = folder().with("require.csv", "A,B\nC,D\n");
    let options = "tree net.csv --require require.csv --degree-limit 3 --budget delay=8";
    let mut result = solved(&folder, options);
    let conflict = json!([
        {"constraint": "require", "u": "C", "v": "D"},
        {"constraint": "budget", "name": "delay", "limit": 8},
    ]);
    assert_eq!((&result["conflict"], &result["conflict_is_minimal"]), (&conflict, &json!(true)));
    assert!(folder.run(&format!("solve {options}")).out.contains("the edge C-D is required"));
    result["conflict"][1]["limit"] = json!(1);
    std::fs::write(folder.path("wrong.json"), result.to_string()).unwrap();
    assert!(folder.run("verify net.csv wrong.json").out.contains("no constraint of the problem"));
}

#[test]
fn a_faulty_constraint_gets_a_message_that_names_it() {
    let folder = folder()
        .with("vertex.csv", "source,target\nA,B\nA,X\n")
        .with("edge.csv", "A,B\nA,C\n")
        .with("cycle.csv", "A,B\nB,D\nD,A\n")
        .with("one.csv", "B,A\n")
        .with("half.csv", "vertex,limit\nA,1.5\n")
        .with("gap.csv", "source,target,weight,delay\nA,B,1,2\nB,C,1,\n")
        .with("points.csv", "x,y\n0,0\n1,1\n");
    for (options, cause) in [
        ("net.csv --require vertex.csv", r#"vertex.csv, line 3: the network has no vertex "X""#),
        ("net.csv --forbid edge.csv", r#"edge.csv, line 2: the network has no edge "A"-"C""#),
        ("net.csv --require cycle.csv", "close the cycle"),
        ("net.csv --require one.csv --forbid one.csv", "in both --require and --forbid"),
        ("net.csv --degree-limits half.csv", r#""A" has the degree limit 1.5"#),
        ("net.csv --budget risk=3", r#"no edge has a value for "risk", which --budget names"#),
        ("net.csv --budget owner=3", r#""owner" of the edge "A"-"B" is "North & Co""#),
        ("net.csv --budget delay", "NAME=VALUE"),
        ("gap.csv --budget delay=3", r#"the edge "B"-"C" has no "delay""#),
        ("points.csv --budget delay=3", "only their distances"),
        ("net.csv --best 2 --gap 1%", "leave out --gap"),
        ("net.csv --require one.csv -o one.csv", "one.csv"),
    ] {
        let run = folder.run(&format!("solve tree {options}"));
        assert!(run.status != 0 && run.out.is_empty() && run.err.contains(cause), "{}", run.err);
    }
}

#[test]
fn opposite_arcs_stay_two_edges_if_a_budget_tells_them_apart() {
    let arcs = "digraph { a -> b [weight=1, delay=9]; b -> a [weight=2, delay=1]; \
                b -> c [weight=3, delay=2]; c -> b [weight=3, delay=2]; }";
    let run =
        Folder::new().with("arcs.dot", arcs).run("solve tree arcs.dot --budget delay=6 --json");
    assert_eq!(run.json()["objective"], 5);
    assert!(run.err.contains("3 edges"), "{}", run.err);
}
