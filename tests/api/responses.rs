//! A response can be checked, written and opened again.

use std::fs;

use serde_json::json;
use spanwright::api::{Data, Response};

use crate::{ROADS, json_of, roads, solve};

#[test]
fn a_result_that_is_opened_again_gives_the_same_files() {
    let folder = tempfile::tempdir().unwrap();
    let (whole, parted) = (folder.path().join("whole.csv"), folder.path().join("parted.csv"));
    fs::write(&whole, format!("{ROADS}a,b,4\n")).unwrap();
    fs::write(&parted, format!("{ROADS}x,y,3\n")).unwrap();
    for (file, keywords) in [
        (&whole, json!({"problem": "leaves"})),
        (&whole, json!({"problem": "hops", "root": "a", "max_hops": 2, "distance": "hops"})),
        (&whole, json!({"problem": "ordered", "objective": "range"})),
        (&whole, json!({"problem": "center", "p": 1, "demands": {"a": 2, "c": 1}})),
        (&parted, json!({"problem": "median", "p": 2})),
        (&parted, json!({"problem": "leaves"})),
        (&parted, json!({"problem": "leaves", "largest_component": true})),
    ] {
        let response = solve(&keywords, Data::file(file)).unwrap();
        let opened = Response::from_json(&response.to_json(), Data::file(file)).unwrap();
        assert!(opened.verify().unwrap().is_valid(), "{keywords}");
        for name in ["r.json", "r.csv", "r.graphml", "r.svg"] {
            let path = folder.path().join(name);
            let [first, second] = [&response, &opened].map(|own| {
                own.save(&path).unwrap();
                fs::read_to_string(&path).unwrap()
            });
            assert_eq!(first, second, "{keywords} {name}");
        }
    }
}

#[test]
fn a_result_of_another_network_is_not_opened() {
    let result = solve(&json!({"problem": "leaves"}), roads().into()).unwrap().to_json();
    let other = spanwright::Network::new(2, [(0, 1, 1.0)]).unwrap();
    let error = Response::from_json(&result, other.into()).unwrap_err();
    assert!(error.to_string().contains("no vertex"), "{error}");
}

#[test]
fn saving_spares_the_network_and_the_side_files_and_may_replace_the_start() {
    let folder = tempfile::tempdir().unwrap();
    let [network, sites, start] = ["n.csv", "s.csv", "r.json"].map(|name| folder.path().join(name));
    fs::write(&network, ROADS).unwrap();
    fs::write(&sites, "a\nc\n").unwrap();
    fs::write(&start, r#"{"facilities": [{"vertex": "c"}]}"#).unwrap();
    let keywords = json!({"problem": "median", "p": 1, "sites": sites, "start": start});
    let response = solve(&keywords, Data::file(&network)).unwrap();
    for path in [&network, &sites] {
        assert!(response.save(path).unwrap_err().is_bad_input());
    }
    assert_eq!(fs::read_to_string(&sites).unwrap(), "a\nc\n");
    response.save(&start).unwrap();
    assert_eq!(fs::read_to_string(&start).unwrap().trim_end(), response.to_json());
}

#[test]
fn the_typed_solution_is_the_one_in_the_json() {
    let response = solve(&json!({"problem": "median", "p": 2}), roads().into()).unwrap();
    let (json, network) = (json_of(&response), &response.input().unwrap().network);
    for (edge, stated) in response.tree().unwrap().iter().zip(json["tree"].as_array().unwrap()) {
        assert_eq!(network.id(edge.u), stated["u"].as_str());
    }
    let distances = response.assignments().unwrap().iter().flatten().map(|to| to.distance);
    assert_eq!((distances.sum::<f64>(), response.facilities().unwrap().len()), (5.0, 2));
}

#[test]
fn a_price_of_equity_holds_where_the_weights_of_the_minimum_tree_cancel() {
    let edges = [(0, 1, -1e30), (1, 2, 3.0), (2, 3, 1e30), (0, 2, 4.0)];
    let network = spanwright::Network::new(4, edges).unwrap();
    let keywords = json!({"problem": "ordered", "objective": "sum"});
    let response = solve(&keywords, network.into()).unwrap();
    assert_eq!(json_of(&response)["price_of_equity"], 1.0);
    let verdict = response.verify().unwrap();
    assert!(verdict.is_valid(), "{verdict}");
}

/// A result names a facility's edge by its ends alone, which stand for the shortest between them.
#[test]
fn a_facility_lies_on_the_shortest_of_parallel_edges() {
    let tree = [(0, 1, 7.0), (1, 2, 8.0), (0, 3, 4.0), (3, 4, 6.0), (4, 5, 9.0)];
    let edges = tree.into_iter().chain([(0, 1, 10.0), (1, 2, 7.0)]);
    let network = spanwright::Network::new(6, edges).unwrap();
    let response = solve(&json!({"problem": "center", "p": 3}), network.into()).unwrap();
    assert_eq!(response.objective(), Some(4.5));
    let verdict = response.verify().unwrap();
    assert!(verdict.is_valid(), "{verdict}");
}

#[test]
fn a_result_under_lazy_rows_says_so_and_opens_with_its_parallel_edges() {
    use spanwright::api::{Callbacks, Request, solve_with};
    use spanwright::lp::Row;
    use spanwright::plugins::Plugins;

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("twins.csv");
    fs::write(&file, "source,target,weight\na,b,1\na,b,5\n").unwrap();
    for (banned, objective) in [(1, Some(5.0)), (2, None)] {
        let row = Row::at_most((0..banned).map(|edge| (edge, 1.0)), 0.0);
        let plugins = Plugins::new().lazy("ban", move |_| Ok(vec![row.clone()]));
        let request = Request::from_json(r#"{"problem": "tree"}"#, Data::file(&file)).unwrap();
        let response = solve_with(request, Callbacks::new().plugins(plugins)).unwrap();
        assert_eq!(response.objective(), objective);
        let opened = Response::from_json(&response.to_json(), Data::file(&file)).unwrap();
        let verdict = opened.verify().unwrap();
        assert_eq!(verdict.is_valid(), objective.is_some(), "{verdict}");
        assert!(!verdict.to_string().starts_with("wrong"), "{verdict}");
        assert!(verdict.not_checked().iter().any(|own| own.contains("lazy rows")), "{verdict}");
    }
}
