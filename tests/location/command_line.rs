use std::process::{Command, Output};

use serde_json::{Value, json};

const FILES: [(&str, &str); 8] = [
    ("roads.csv", "from,to,length\na,b,1\nb,c,9\nc,d,4\nd,a,9\n"),
    ("demands.csv", "vertex,demand\na,1\nb,2\nc,0\n"),
    ("sites.txt", "b\nd\n"),
    ("strange.txt", "b\nz\n"),
    ("depots.csv", "site,area,cost\na,40,3.5\nd,70,2\n"),
    ("negative.csv", "site,opening_cost\na,1\nd,-2\n"),
    ("numbered.csv", "1,1\n2,1\n3,1\n4,1\n"),
    ("pmed.txt", "4 3 2\n1 2 5\n2 3 20\n3 4 7\n"),
];

fn run(arguments: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    FILES.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_spanwright"));
    command.current_dir(&folder).args(arguments.split(' ')).output().unwrap()
}

fn result(arguments: &str) -> Value {
    let output = run(&format!("{arguments} --json"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn a_center_has_its_fraction_its_facilities_and_who_serves_whom() {
    let result = result("solve center roads.csv -p 1 --demands demands.csv");
    assert_eq!((&result["status"], &result["exact_radius"]), (&json!("optimal"), &json!("2/3")));
    assert_eq!(
        (&result["facilities"][0]["u"], &result["facilities"][0]["v"]),
        (&json!("b"), &json!("a"))
    );
    assert_eq!(
        (&result["assignments"][3]["vertex"], &result["assignments"][3]["facility"]),
        (&json!("d"), &json!(0))
    );
    assert_eq!(result["tree"].as_array().unwrap().len(), 3);
}

#[test]
fn fixed_facilities_come_first_and_the_others_keep_to_the_sites() {
    for problem in ["center", "median"] {
        let result = result(&format!("solve {problem} roads.csv -p 2 --fixed a --sites sites.txt"));
        assert_eq!(result["facilities"], json!([{"vertex": "a"}, {"vertex": "d"}]));
        assert_eq!(result["parameters"]["sites"], json!(["b", "d"]));
    }
}

#[test]
fn a_cover_counts_its_fixed_facilities_and_does_not_weight_the_radius() {
    let result = result("solve cover roads.csv --radius 0.5 --demands demands.csv --fixed d");
    assert_eq!(
        (&result["objective"], &result["facilities"][1]["offset"]),
        (&json!(2), &json!(0.5))
    );
    assert_eq!(
        (result["parameters"].get("p"), &result["parameters"]["radius"]),
        (None, &json!(0.5))
    );
}

#[test]
fn clients_that_no_site_covers_are_named() {
    let arguments = "solve cover roads.csv --radius 3 --sites sites.txt";
    let result: Value =
        serde_json::from_slice(&run(&format!("{arguments} --json")).stdout).unwrap();
    assert_eq!((&result["status"], &result["clients"]), (&json!("infeasible"), &json!(["c"])));
    assert!(String::from_utf8_lossy(&run(arguments).stdout).contains("1 client with no site"));
}

#[test]
fn a_maximal_cover_gives_the_demand_and_the_share_that_it_covers() {
    let result = result("solve max-cover roads.csv --radius 4 -p 1 --fixed c");
    let fields = ["objective", "covered_demand", "covered_share"].map(|name| result[name].clone());
    assert_eq!(fields, [json!(2), json!(2), json!(0.5)]);
}

#[test]
fn p_defaults_to_the_header_of_a_pmed_file() {
    let by_header = result("solve median pmed.txt");
    assert_eq!((&by_header["parameters"]["p"], &by_header["objective"]), (&json!(2), &json!(12)));
    assert_eq!(result("solve median pmed.txt -p 3")["objective"], 5);
}

#[test]
fn only_vertices_with_an_opening_cost_are_sites_and_the_objective_has_two_parts() {
    for (options, opening, service) in [
        ("", 5.5, 5),
        (" -p 1", 3.5, 20),
        (" --fixed c", 5.5, 1),
        (" --fixed a --shuffle 1", 5.5, 5),
    ] {
        let result = result(&format!("solve median roads.csv --opening-costs depots.csv{options}"));
        assert_eq!(result["objective"], opening + f64::from(service), "{options}");
        assert_eq!(
            (&result["opening_cost"], &result["service_cost"]),
            (&json!(opening), &json!(service))
        );
        assert_eq!(result["parameters"]["opening_costs"], json!({"a": 3.5, "d": 2}));
    }
    assert_eq!(result("solve median pmed.txt --opening-costs numbered.csv")["objective"], 4);
}

#[test]
fn bad_usage_is_named_and_exits_with_2() {
    for (arguments, cause) in [
        ("solve center roads.csv", "-p"),
        ("solve median roads.csv -p 0", "p is 0"),
        ("solve center roads.csv -p 2 --fixed a,z", "\"z\""),
        ("solve median roads.csv -p 2 --sites strange.txt", "line 2"),
        ("solve median roads.csv --opening-costs negative.csv", "opening cost of the vertex \"d\""),
        ("solve median roads.csv --opening-costs numbered.csv", "no vertex \"1\""),
        ("solve median roads.csv --opening-costs depots.csv --sites sites.txt", "\"b\" has no"),
        ("solve cover roads.csv --radius -2", "--radius is -2"),
        ("solve cover roads.csv --radius 2 -p 2", "-p"),
        ("solve max-cover roads.csv --radius -0.5 -p 1", "--radius is -0.5"),
        ("solve max-cover roads.csv --radius 2", "-p"),
        ("heuristic center roads.csv -p 2 --method best", "segments"),
    ] {
        let output = run(arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && message.contains(cause), "{message}");
    }
}

#[test]
fn a_heuristic_claims_no_proof_and_counts_the_spanning_trees() {
    let result = result("heuristic center roads.csv -p 2 --method intersections");
    assert_eq!((&result["status"], &result["tree_radius"]), (&json!("feasible"), &json!(2)));
    assert_eq!(result["spanning_trees"], "4");
}

#[test]
fn the_study_finds_shortest_path_trees_better_than_random_ones() {
    let result = result("study center-trees --repeats 1 --threads 1");
    let success = |method: &str| {
        let table =
            result["tables"].as_array().unwrap().iter().find(|table| table["method"] == method);
        let all = &table.unwrap()["rows"][0];
        assert_eq!(all["instances"], 72);
        all["measured"]["success"].as_f64().unwrap()
    };
    assert!(
        success("random") < success("segments") && success("segments") <= success("both-all-ties")
    );
}
