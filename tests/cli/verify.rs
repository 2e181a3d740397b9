//! `verify` accepts what the solvers report, and names what was tampered with.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::{Folder, Run};

const NETWORK: &str = "u,v,length\na,b,1\nb,c,6\nc,d,2\nd,a,8\nb,e,1\nb,f,1\n";

fn solved(problem: &str) -> Value {
    Folder::new().with("n", NETWORK).run(&format!("solve {problem} n --json --threads 1")).json()
}

fn verify(result: &Value) -> Run {
    Folder::new().with("n", NETWORK).with("r", result.to_string()).run("verify n r")
}

#[test]
fn every_result_on_random_networks_holds_and_its_opposite_does_not() {
    let mut random = ChaCha8Rng::seed_from_u64(6);
    for round in 0..12 {
        let mut table = "u,v,weight\n".to_owned();
        let scale = [1.0, 1e-6, 1e9][round % 3];
        for u in (0..7).chain(0..round % 4) {
            let (v, weight) = ((u + random.random_range(1..7)) % 7, random.random_range(1..9));
            table += &format!("{u},{v},{}\n", f64::from(weight) * scale);
        }
        let folder =
            Folder::new().with("n", &table).with("d", "0,2.5\n1,0\n2,7\n5,1\n").with("s", "1 4 6");
        for problem in [
            "mbv --vertex-costs d",
            "mds --max-degree 1",
            "leaves --largest-component",
            "diameter --max-diameter 3",
            "diameter --max-diameter 4 --distance hops",
            "hops --root 0 --max-hops 2",
            "ordered --objective interquartile-range",
            "ordered --objective median-deviation --transform log",
            "ordered --objective absolute-deviation --transform sqrt",
            "ordered --objective centrum:2 --transform square",
            "ordered --coefficients 1,-2,0,3,0,-1",
            "center -p 1",
            "center -p 2 --demands d",
            "center -p 2 --vertex-only --fixed 3",
            &format!("cover --radius {}", 3.0 * scale),
            &format!("cover --radius {} --opening-costs d --fixed 3", 7.0 * scale),
            &format!("max-cover --radius {} -p 2 --demands d --fixed 3", 3.0 * scale),
            &format!("cover --radius {} --demands d --sites s --fixed 0", 5.0 * scale),
            "median -p 2 --demands d --sites s --fixed 0",
            "median --opening-costs d --fixed 3",
            "median -p 1 --opening-costs d",
        ] {
            let mut result =
                folder.run(&format!("solve {problem} n --json -o r.json --threads 1")).json();
            let run = folder.run("verify n r.json");
            assert_eq!(run.status, 0, "{problem}\n{table}{}{}", run.out, run.err);
            (result["status"], result["objective"]) = (json!("infeasible"), Value::Null);
            if !run.out.contains("infeasible") {
                std::fs::write(folder.path("r.json"), result.to_string()).unwrap();
                assert_eq!(folder.run("verify n r.json").status, 3, "{problem}\n{table}");
            }
        }
    }
}

#[test]
fn a_tampered_result_is_wrong_and_the_fault_is_named() {
    let edges = |pairs: [&str; 5]| -> Value {
        pairs.iter().map(|pair| json!({"u": pair[..1], "v": pair[1..]})).collect()
    };
    let (diameter, median) = ("diameter --max-diameter 3", "median -p 2 --fixed a");
    let range = "ordered --objective range";
    for (problem, field, value, fault) in [
        ("mbv", "/objective", json!(0), "objective is 1, not 0"),
        ("mbv", "/bound", json!(2), "above the objective"),
        ("mbv", "/bound", json!(0), "the status is optimal"),
        ("mbv", "/status", json!("unknown"), "there is an objective"),
        ("mbv", "/tree", json!([]), "0 edges"),
        ("mbv", "/tree", edges(["ab", "bc", "cd", "da", "be"]), "cycle"),
        ("mbv", "/tree", edges(["ab", "bc", "cd", "be", "ef"]), "no edge \"e\"-\"f\""),
        ("mbv", "/tree/0/u", json!("\u{1b}z"), "no vertex \"\\u{1b}z\""),
        ("mbv", "/branch_vertices", json!([]), "leaves out \"b\""),
        (diameter, "/tree/0/weight", json!(0.5), "not 0.5"),
        (diameter, "/parameters/max_diameter", json!(2), "over the limit"),
        (diameter, "/objective", json!(11.000_000_01), "objective is 11,"),
        ("hops --root b --max-hops 2", "/parameters/root", json!("a"), "over the limit"),
        ("ordered --objective range", "/parameters/objective", json!("max"), "objective is 6"),
        ("center -p 1", "/facilities/0/offset", json!(7), "off the edge"),
        ("center -p 1", "/parameters/vertex_only", json!(true), "must lie at a vertex"),
        ("center -p 1", "/assignments/0/distance", json!(0), "distance of \"a\""),
        (diameter, "/gap", json!(0.5), "the gap is 0,"),
        (diameter, "/stopped_by", json!("time-limit"), "stopped by time-limit"),
        (diameter, "/centre", json!(["b"]), "not the middle"),
        (diameter, "/centre", json!(["c", "d"]), "not the middle"),
        (diameter, "/longest_path", json!(["a", "b", "c"]), "is 3, not 2"),
        (diameter, "/longest_path", json!(["a", "b", "a", "b"]), "no path"),
        ("diameter --max-diameter 2", "/least_limit", json!(4), "below 4"),
        ("diameter --max-diameter 2", "/least_limit", json!(2), "no spanning tree meets"),
        ("diameter --max-diameter 2", "/tree", json!([]), "there is a solution"),
        (range, "/sorted_weights/0", json!(0), "sorted weight is 1,"),
        (range, "/minimum_weight", json!(10), "minimum weight is 11,"),
        (range, "/price_of_equity", json!(1.5), "price of equity is 1,"),
        (range, "/statistic", json!("range 5, from 2 to 7"), "in the statistic is 1,"),
        ("cover --radius 1", "/parameters/radius", json!(0.9), "is beyond the radius"),
        ("cover --radius 1", "/parameters/vertex_only", json!(true), "must lie at a vertex"),
        ("max-cover --radius 1 -p 1", "/parameters/radius", json!(6), "covered demand is 5,"),
        ("max-cover --radius 1 -p 1", "/covered_share", json!(0.5), "covered share is 0.66"),
        ("max-cover --radius 1 -p 1", "/objective", json!(1), "objective is 2,"),
        ("cover --radius 1", "/objective", json!(1), "objective is 2,"),
        ("center -p 1", "/exact_radius", json!("13/3"), "exact radius is"),
        (median, "/assignments", json!([]), "leaves out \"a\""),
        (median, "/assignments/1", json!({"vertex": "a", "facility": 0, "distance": 0}), "twice"),
        (median, "/tree", edges(["ab", "bc", "da", "be", "bf"]), "on the tree"),
        (median, "/parameters/p", json!(1), "2 facilities"),
        (median, "/facilities/0/vertex", json!("b"), "fixed facility at \"a\""),
        (median, "/assignments/0/facility", json!(1), "not the nearest"),
    ] {
        let mut result = solved(problem);
        *result.pointer_mut(field).unwrap() = value;
        let run = verify(&result);
        assert!(run.status == 3 && run.out.contains(fault), "{problem} {field}: {}", run.out);
    }
}

#[test]
fn a_result_with_opening_costs_must_pay_them() {
    let folder = Folder::new().with("n", "u,v,length\na,b,9\nb,c,1\n").with("f", "a,2\nc,3\n");
    let solved = folder.run("solve median n --opening-costs f --json").json();
    for (field, value, fault) in [
        ("/objective", json!(1), "objective is 6,"),
        ("/opening_cost", json!(2), "opening cost is 5,"),
        ("/service_cost", json!(6), "service cost is 1,"),
        ("/parameters/opening_costs", json!({"a": 2, "b": 3}), "\"c\", which is no site"),
        ("/parameters/p", json!(1), "2 facilities"),
    ] {
        let mut result = solved.clone();
        *result.pointer_mut(field).unwrap() = value;
        std::fs::write(folder.path("r.json"), result.to_string()).unwrap();
        let run = folder.run("verify n r.json");
        assert!(run.status == 3 && run.out.contains(fault), "{field}: {}", run.out);
    }
}

#[test]
fn a_client_that_no_facility_can_reach_is_confirmed_as_the_cause() {
    let folder = Folder::new().with("n", "u,v,length\na,b,1\nx,y,1\n").with("s", "a b");
    for (problem, cause) in [("median -p 2 --sites s", "no site"), ("center -p 1", "need 2")] {
        assert_eq!(folder.run(&format!("solve {problem} n -o r.json")).status, 3);
        let run = folder.run("verify n r.json");
        assert!(run.status == 0 && run.out.contains(cause), "{}", run.out);
    }
}

#[test]
fn the_result_records_how_its_input_was_read() {
    let folder = Folder::new().with("n", "u,v,km,toll\na,b,1,5\nb,c,2,7\nx,y,1,1\n");
    let solve = "solve ordered n --objective sum --weight toll --largest-component --format edges";
    let parameters = &folder.run(&format!("{solve} --json -o r.json")).json()["parameters"];
    assert_eq!([&parameters["weight"], &parameters["format"]], ["toll", "edges"]);
    let verdict = folder.run("verify n r.json --json").json();
    assert_eq!([&verdict["verdict"], &verdict["objective"]], [&json!("valid"), &json!(12)]);
    assert_eq!(folder.run("verify n r.json --weight km").status, 3);
}

#[test]
fn a_result_needs_no_more_than_its_problem_and_solution() {
    let result = json!({"problem": "center", "parameters": {"p": 1}, "status": "feasible",
        "objective": 5.5, "facilities": [{"u": "c", "v": "b", "offset": 3.5}]});
    assert_eq!(verify(&result).status, 0);
}

#[test]
fn what_is_no_result_is_bad_input() {
    for (result, cause) in [
        (json!([1]), "no result"),
        (json!({"problem": "tour", "status": "optimal"}), "branch-vertices"),
        (json!({"problem": "diameter", "status": "optimal"}), "max_diameter"),
        (json!({"schema": 2, "problem": "leaves", "status": "optimal"}), "schema 2"),
    ] {
        let run = verify(&result);
        assert!(run.status == 2 && run.err.contains(cause), "{}", run.err);
    }
}

#[test]
fn the_verdict_states_the_problem_and_what_was_not_checked() {
    let mut result = solved("hops --root b --max-hops 2");
    result["girth"] = json!(4);
    let out = verify(&result).out;
    assert!(out.contains("problem      hops, max_hops 2, root \"b\"\n"), "{out}");
    assert!(out.contains("not checked  that it is optimal"), "{out}");
    assert!(out.contains("not checked  girth, method, notes, stats\n"), "{out}");
}

#[test]
fn no_field_of_a_solution_is_left_unchecked() {
    let folder = Folder::new().with("n", NETWORK).with("parts", format!("{NETWORK}x,y,1\n"));
    for (words, file) in [
        ("solve mds", "n"),
        ("solve hops --root a --max-hops 3", "n"),
        ("solve hops --root a --max-hops 1", "n"),
        ("solve ordered --objective median-deviation", "n"),
        ("solve center -p 2", "n"),
        ("solve median -p 2", "parts"),
        ("solve median -p 1", "parts"),
        ("solve leaves", "parts"),
        ("heuristic center -p 1", "n"),
    ] {
        folder.run(&format!("{words} {file} -o r.json"));
        let verdict = folder.run(&format!("verify {file} r.json --json")).json();
        assert_eq!(verdict["verdict"], "valid", "{words}: {verdict}");
        let left = verdict["not_checked"].as_array().unwrap().last().unwrap().as_str().unwrap();
        assert_eq!(left.replace("roots, ", ""), "method, notes, stats", "{words}");
    }
}

#[test]
fn wrong_components_and_counts_are_found() {
    let folder = Folder::new().with("n", NETWORK).with("parts", format!("{NETWORK}x,y,1\n"));
    for (words, file, field, value, fault) in [
        ("solve leaves", "parts", "/components/1", json!(["x"]), "the components"),
        ("heuristic center -p 1", "n", "/spanning_trees", json!("5"), "spanning trees"),
        ("heuristic center -p 1", "n", "/tree_radius", json!(1), "below the objective"),
    ] {
        let mut result = folder.run(&format!("{words} {file} --json")).json();
        *result.pointer_mut(field).unwrap() = value;
        std::fs::write(folder.path("r.json"), result.to_string()).unwrap();
        let run = folder.run(&format!("verify {file} r.json"));
        assert!(run.status == 3 && run.out.contains(fault), "{field}: {}", run.out);
    }
}
