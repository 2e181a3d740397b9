//! `--output`: what each format holds, and that no result is lost.

use serde_json::{Value, json};
use spanwright::Network;

use crate::{ENDLESS, Folder, run};

const AWKWARD: [&str; 5] = ["<b>&\"", "=1+1", "\u{1b}[2J\u{9b}", "Köln, 東京\\", "007"];

/// A path whose ids and labels are all awkward. The last edge crosses the 180th meridian.
pub(crate) fn awkward_path() -> Folder {
    let node = |at: usize| {
        let longitude = [176.5, 177.0, 178.0, 179.0, -179.0][at];
        json!({"id": AWKWARD[at], "label": AWKWARD[at], "longitude": longitude, "latitude": 0.1 * at as f64})
    };
    let weights = [0.1 + 0.2, 0.0, 1e-7, 1e22];
    let edge = |at: usize| json!({"source": AWKWARD[at], "target": AWKWARD[at + 1], "weight": weights[at]});
    let path = json!({"nodes": ([0, 1, 2, 3, 4].map(node)), "edges": ([0, 1, 2, 3].map(edge))});
    Folder::new().with("path.json", path.to_string())
}

fn weights(network: &Network) -> Vec<f64> {
    let mut weights: Vec<f64> = network.edges().map(|edge| edge.weight).collect();
    weights.sort_by(f64::total_cmp);
    weights
}

#[test]
fn graph_formats_keep_ids_labels_coordinates_and_every_digit() {
    let folder = awkward_path();
    let run = folder.run("solve mbv path.json -o t.graphml -o t.gml -o t.dot -o t.csv");
    assert_eq!(run.status, 0, "{}", run.err);
    let original = spanwright::read(folder.path("path.json")).unwrap();
    assert_eq!(weights(&spanwright::read(folder.path("t.csv")).unwrap()), weights(&original));
    for name in ["t.graphml", "t.gml", "t.dot"] {
        let tree = spanwright::read(folder.path(name)).unwrap();
        assert_eq!((weights(&tree), tree.is_geographic()), (weights(&original), true), "{name}");
        for (vertex, text) in AWKWARD.into_iter().enumerate() {
            assert_eq!(tree.coordinates(vertex), original.coordinates(vertex), "{name}");
            if name == "t.gml" {
                assert_eq!(tree.label(vertex), Some(text));
            } else {
                let text = text.replace('\u{1b}', "\\u{1b}").replace('\u{9b}', "\\u{9b}");
                assert_eq!([tree.id(vertex), tree.label(vertex)], [Some(&*text); 2], "{name}");
            }
        }
    }
}

#[test]
fn users_text_stays_text_in_every_output() {
    let folder = awkward_path();
    let names = ["t.json", "t.csv", "t.graphml", "t.gml", "t.dot", "t.geojson"];
    for problem in ["leaves", "center -p 2"] {
        let words = format!("solve {problem} path.json --plot t.svg -o {}", names.join(" -o "));
        let runs = [&words, &format!("{words} --json")].map(|words| folder.run(words));
        let printed = runs.into_iter().flat_map(|run| [run.out, run.err]);
        for text in printed.chain(names.map(|name| folder.read(name))).chain([folder.read("t.svg")])
        {
            assert!(!text.contains(|mark: char| mark.is_control() && mark != '\n'), "{text}");
        }
        for text in ["t.svg", "t.graphml", "t.gml"].map(|name| folder.read(name)) {
            assert!(text.contains("&lt;b&gt;&amp;&quot;") && !text.contains("<b>"), "{text}");
        }
        let table = folder.read("t.csv");
        assert_eq!(table.matches("'=1+1").count(), table.matches("=1+1").count());
        assert!(table.contains("'=1+1") && table.contains(",-179,"), "{table}");
        assert_eq!(folder.run("verify path.json t.json").status, 0);
    }
}

#[test]
fn the_json_file_is_what_json_prints() {
    let folder = awkward_path().with("T.JSON", "old");
    let run = folder.run("solve mbv path.json --json --output T.JSON");
    assert_eq!(folder.read("T.JSON"), run.out);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn geojson_has_facilities_inside_edges_and_cuts_lines_at_the_180th_meridian() {
    let folder = awkward_path();
    folder.run("solve center path.json -p 1 --output map.geojson");
    let map: Value = serde_json::from_str(&folder.read("map.geojson")).unwrap();
    let of_kind = |kind: &str| -> Vec<&Value> {
        let features = map["features"].as_array().unwrap().iter();
        features.filter(|feature| feature["properties"]["kind"] == kind).collect()
    };
    assert_eq!(["vertex", "edge", "facility"].map(|kind| of_kind(kind).len()), [5, 4, 1]);
    assert_eq!(of_kind("vertex")[2]["properties"]["id"], AWKWARD[2]);
    assert_eq!(of_kind("vertex")[0]["geometry"]["coordinates"], json!([176.5, 0.0]));
    assert_eq!(of_kind("facility")[0]["geometry"]["coordinates"][0].as_f64().unwrap().abs(), 180.0);
    let is_cut = |edge: &&&Value| edge["geometry"]["type"] == "MultiLineString";
    assert_eq!(of_kind("edge").iter().filter(is_cut).count(), 1);
}

#[test]
fn facilities_in_a_disconnected_network_come_with_the_ways_to_them() {
    let folder = Folder::new().with("n.csv", "u,v,length\na,b,4\nx,y,1\ny,z,1\nx,z,5\n");
    folder.run("solve center n.csv -p 2 -o t.csv -o t.graphml");
    let table = folder.read("t.csv");
    let header = "vertex,is_facility,demand,facility,distance,facility_vertex,facility_towards,facility_offset";
    assert!(table.starts_with(header) && table.lines().count() == 6, "{table}");
    assert!(table.lines().nth(1).unwrap().ends_with(",2"), "{table}");
    assert_eq!(weights(&spanwright::read(folder.path("t.graphml")).unwrap()), [1.0, 1.0, 4.0]);
}

#[test]
fn a_file_that_cannot_be_written_is_refused_before_the_search() {
    for (option, cause) in [
        ("--output tree.xlsx", ".graphml"),
        ("--output tree.grapml", "did you mean graphml?"),
        ("--output tree", ".json"),
        ("--output tree.svg", "--plot"),
        ("--plot tree.png", ".svg"),
        ("--plot missing/tree.svg", "no such folder"),
        ("--output tree.json/", "folder"),
        ("--output campus.csv/tree.json", "cannot write"),
        ("--output tree.geojson", "needs coordinates"),
    ] {
        let run = run(&format!("{ENDLESS} --time-limit 5 {option}"));
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains(cause), "{}", run.err);
    }
    let run = awkward_path().run("solve mbv path.json --output ./path.json");
    assert!(run.status == 2 && run.err.contains("it is the input"), "{}", run.err);
}

#[test]
fn a_result_whose_file_fails_late_is_printed_whole() {
    use std::io::Write;
    let (gone, kept) = (Folder::new(), Folder::new());
    let mut command = crate::command("solve mbv - -o");
    command.arg(gone.path("t.csv")).arg("-o").arg(kept.path("t.json"));
    let mut child = command.spawn().unwrap();
    // More than a pipe holds, so the paths have been checked once it is written.
    let input = format!("u,v\na,b\n{}", "\n".repeat(1 << 20));
    child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
    drop(gone);
    let run = crate::finish(child);
    assert!(run.status == 1 && run.err.contains("t.csv"), "{}", run.err);
    assert_eq!((&run.json()["tree"][0]["u"], &run.out), (&json!("a"), &kept.read("t.json")));
}

#[test]
fn without_a_solution_no_older_one_is_left_in_the_file() {
    let folder = Folder::new().with("n.csv", "u,v\na,b\nx,y\n").with("t.csv", "old");
    assert_eq!(folder.run("solve mbv n.csv -o t.csv -o t.gml").status, 3);
    assert_eq!(folder.read("t.csv").lines().count(), 1);
    assert!(folder.read("t.gml").contains("status \"infeasible\""));
}

#[test]
fn a_side_table_may_name_vertices_outside_the_largest_component() {
    let folder = Folder::new()
        .with("n.csv", "u,v,length\na,b,1\nb,c,2\nx,y,1\n")
        .with("demands.csv", "x,9\na,1\nb,1\nc,5\n")
        .with("sites.txt", "x y b\n")
        .with("wrong.csv", "a,1\nq,1\n");
    let solve = "solve median n.csv -p 1 --largest-component --json --demands";
    let run = folder.run(&format!("{solve} demands.csv --sites sites.txt"));
    assert_eq!(run.json()["objective"], 11);
    for note in ["demands.csv: skipped 1 vertex outside", "sites.txt: skipped 2 vertices outside"] {
        assert!(run.err.contains(note), "{}", run.err);
    }
    assert_eq!(folder.run(&format!("{solve} wrong.csv")).status, 2);
}

#[test]
fn a_direction_override_is_escaped_in_json_and_no_semicolon_starts_a_formula() {
    let id = "a;=1+1\u{202e}";
    let folder = Folder::new().with("n.csv", format!("source,target\n\"{id}\",b\nb,c\n"));
    let run = folder.run("solve leaves n.csv --json -o t.json -o t.csv");
    assert_eq!(run.json()["leaves"][0], id);
    assert!(!run.out.contains('\u{202e}') && folder.read("t.json") == run.out);
    assert!(folder.read("t.csv").contains("a;'=1+1"));
}
