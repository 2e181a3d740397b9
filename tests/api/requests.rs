//! A request states the same problem from a builder, from keywords and from its own JSON.

use std::fs;

use serde_json::{Value, json};
use spanwright::api::{self, Callbacks, Data, Request, Spec};
use spanwright::problems::ordered::Objective;
use spanwright::{
    BoundedDiameter, BranchVertices, Center, Error, Median, OrderedSpanningTree, Spelling,
};

use crate::{ROADS, json_of, roads, solve};

#[test]
fn a_builder_and_keywords_state_the_same_problem_also_after_a_shuffle() -> spanwright::Result<()> {
    let network = roads();
    let demands = [3.0, 0.0, 0.5, 2.0, 0.0, 0.0];
    let only_at_c = (0..6).map(|vertex| if vertex == 2 { 1.5 } else { f64::INFINITY });
    let cases: [(Spec, Value, f64); 6] = [
        (
            BranchVertices::new(&network)
                .vertex_costs([1.0, 2.5, 1.0, 1.0, 1.0, 1.0])
                .try_into()?,
            json!({"problem": "branch-vertices", "vertex_costs": {"b": 2.5}}),
            2.5,
        ),
        (
            BoundedDiameter::from_root(&network, 3, 3).try_into()?,
            json!({"problem": "hops", "root": "d", "max_hops": 3}),
            11.0,
        ),
        (
            OrderedSpanningTree::new(&network, Objective::Centrum(2)).try_into()?,
            json!({"problem": "ordered", "objective": "centrum:2"}),
            8.0,
        ),
        (
            Center::new(&network, 2).fixed([3]).vertex_only(true).try_into()?,
            json!({"problem": "center", "p": 2, "fixed": ["d"], "vertex_only": true}),
            2.0,
        ),
        (
            Median::new(&network, 1).demands(demands).sites([2, 4]).try_into()?,
            json!({"problem": "median", "p": 1, "demands": {"a": 3, "c": 0.5, "d": 2}, "sites": ["c", "e"]}),
            25.0,
        ),
        (
            Median::with_opening_costs(&network, only_at_c).demands(demands).try_into()?,
            json!({"problem": "median", "demands": {"a": 3, "c": 0.5, "d": 2}, "opening_costs": {"c": 1.5}}),
            26.5,
        ),
    ];
    for (spec, keywords, optimum) in cases {
        let by_keywords = solve(&keywords, roads().into())?;
        assert_eq!(by_keywords.objective(), Some(optimum), "{keywords}");
        let mut request = Request::new(spec, roads().into());
        request.shuffle = Some(5);
        let reread = Request::from_json(&request.to_json(), roads().into())?;
        for response in [api::solve(request)?, api::solve(reread)?] {
            assert_eq!(response.objective(), Some(optimum), "{keywords}");
            assert_eq!(json_of(&response)["parameters"], json_of(&by_keywords)["parameters"]);
        }
    }
    Ok(())
}

#[test]
fn a_stored_request_opens_whole() {
    let stored = include_str!("request-schema-1.json");
    let request = Request::from_json(stored, roads().into()).unwrap();
    let [before, after] = [stored, &request.to_json()].map(|text| text.parse::<Value>().unwrap());
    assert_eq!(before, after);
    assert_eq!(api::solve(request).unwrap().objective(), Some(7.0));
}

#[test]
fn a_wrong_keyword_is_named_as_each_front_end_spells_it() {
    for (keywords, as_flag, as_keyword) in [
        (json!({"problem": "median", "p": [2]}), "'[2]' for -p", "'[2]' for `p`"),
        (json!({"problem": "median"}), "with -p", "with `p`"),
        (json!({"problem": "diameter"}), "--max-diameter is", "`max_diameter` is"),
        (json!({"problem": "leaves", "p": 2}), "-p is no option", "`p` is no option"),
        (json!({"problem": "leaves", "weight": "km"}), "--weight is for", "`weight` is for"),
        (
            json!({"problem": "center", "p": 1, "fixed": ["hub -p"]}),
            "--fixed names \"hub -p\"",
            "`fixed` names \"hub -p\"",
        ),
    ] {
        let error = solve(&keywords, roads().into()).unwrap_err();
        assert!(error.is_bad_input() && error.to_string().contains(as_flag), "{error}");
        assert!(error.spelled(Spelling::Keywords).contains(as_keyword), "{error}");
    }
}

#[test]
fn vertex_numbers_that_do_not_fit_the_network_are_refused() {
    for side in [
        json!({"demands": {"by_number": [1, 2]}}),
        json!({"sites": {"by_number": [6]}}),
        json!({"demands": {"by_number": [1, 2]}, "shuffle": 1}),
    ] {
        let mut keywords = side.clone();
        (keywords["problem"], keywords["p"]) = (json!("median"), json!(1));
        assert!(solve(&keywords, roads().into()).unwrap_err().is_bad_input(), "{side}");
    }
}

#[test]
fn a_plug_in_is_refused_and_never_left_out() {
    let network = roads();
    let refused = Spec::try_from(BranchVertices::new(&network).known_optimum(&[]));
    assert!(matches!(refused, Err(Error::Invalid(_))));
}

#[test]
fn a_request_reads_its_files_and_tells_of_them_and_of_each_incumbent() {
    let folder = tempfile::tempdir().unwrap();
    let [network, demands, output] =
        ["n.csv", "d.csv", "r.gml"].map(|name| folder.path().join(name));
    fs::write(&network, ROADS).unwrap();
    fs::write(&demands, "vertex,demand\nc,4\nf,1\n").unwrap();
    let keywords = json!({"problem": "median", "p": 1.0, "demands": demands, "output": output});
    let request = Request::from_json(&keywords.to_string(), Data::file(network)).unwrap();
    let (mut notes, mut incumbents) = (Vec::new(), Vec::new());
    let callbacks = Callbacks::new()
        .on_note(|note| notes.push(note))
        .on_incumbent(|incumbent| incumbents.push(incumbent));
    let response = api::solve_with(request, callbacks).unwrap();
    assert_eq!((response.objective(), response.write_errors().count()), (Some(7.0), 0));
    assert!(notes[0].contains("no demand for 4 of the vertices"), "{notes:?}");
    let last = incumbents.last().unwrap();
    assert!(last.to_string().starts_with("median: 7, not proven: the search goes on"));
    assert_eq!(spanwright::read(output).unwrap().edge_count(), 5);
}

#[test]
fn an_error_can_be_carried_into_catch_unwind() {
    let error = spanwright::Network::new(0, []).unwrap_err();
    let borrowed = std::panic::catch_unwind(|| error.to_string()).unwrap();
    assert_eq!(std::panic::catch_unwind(move || error.to_string()).unwrap(), borrowed);
}
