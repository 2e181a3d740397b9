//! Files that hold a table of costs or arcs, from reading to the output files.

use std::fs;

use serde_json::{Value, json};
use spanwright::api::{self, Data, Response};
use spanwright::io::ReadOptions;

use crate::{json_of, solve};

/// The client 1 is far from the site 1. One facility costs 14 at the site 2, and 15 at the site 1.
const LONG: &str = "origin,destination,cost\n1,1,9\n1,2,3\n2,1,2\n2,2,5\n3,1,4\n3,2,6\n";
/// With one facility, the columns sum to 14, 9 and 7, and the rows to 3, 11 and 16.
const ONE_WAY: &str = ",a,b,c\na,0,1,2\nb,6,0,5\nc,8,8,0\n";

fn median(text: &str, more: &Value) -> spanwright::Result<Response> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input.csv");
    fs::write(&path, text).unwrap();
    let mut keywords = json!({"problem": "median", "p": 1});
    keywords.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    let response = solve(&keywords, Data::file(&path))?;
    let verdict = api::verify(&response.to_json(), Data::file(&path), &ReadOptions::default())?;
    assert!(verdict.is_valid(), "{text}: {verdict}");
    let reopened = Response::from_json(&response.to_json(), Data::file(&path))?;
    assert_eq!(reopened.to_svg()?, response.to_svg()?);
    Ok(response)
}

#[test]
fn each_form_of_a_table_is_read_as_given() {
    let (plain, named) = (json!({}), json!({"format": "costs"}));
    for (text, keywords, optimum) in [
        (LONG, &plain, 14.0),
        (LONG, &named, 14.0),
        ("site,client,minutes\n1,1,9\n2,1,3\n1,2,2\n", &plain, 11.0),
        ("from_id,to_id,travel_time\nc,s,4\nc,t,NA\nd,s,2\nd,t,1\n", &plain, 6.0),
        ("origin,destination,km\na,b,4\nb,a,3\n", &plain, 3.0),
        ("c,s,4\nd,s,2\nd,t,1\n", &named, 6.0),
        ("1,1,9\n1,2,3\n", &json!({"format": "costs", "columns": "1,2"}), 3.0),
        (",s,t\nc,9,3\nd,2,5\ne,4,6\n", &plain, 14.0),
        ("client;s;t\n1;9,5;3,5\n2;2;inf\n", &plain, 11.5),
        ("s,t\n9.5,3\n2,5\n4,6\n", &named, 14.0),
        ("9,3\n2,5\n4,6\n", &named, 14.0),
        (",s,t,people\nc,9,3,1\nd,2,5,10\n", &json!({"demand_column": "people"}), 29.0),
        (",a,b,n\na,0,1,2\nb,6,0,1\n", &json!({"demand_column": "n"}), 2.0),
        (",a,b\na,5,1\nb,1,7\n", &plain, 6.0),
        (",a,b,c\na,,1,2\nb,6,,5\nc,8,8,\n", &plain, 7.0),
        (ONE_WAY, &plain, 7.0),
        (ONE_WAY, &json!({"direction": "from-facility"}), 3.0),
        (LONG, &json!({"fixed": ["1"], "demands": {"1": 2, "3": 1}}), 22.0),
        ("u,v,length\na,b,1\nb,c,2\nc,a,7\n", &json!({"direction": "to-facility"}), 5.0),
        ("u,v,length\na,b,1\nb,c,2\nc,a,7\n", &json!({"direction": "from-facility"}), 4.0),
    ] {
        let response = median(text, keywords).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(response.objective(), Some(optimum), "{text}");
        assert_eq!(json_of(&response)["tree"], Value::Null, "{text}");
    }
}

#[test]
fn benchmark_files_bring_opening_costs() {
    // The site 1 alone costs 5 + 15, the site 2 alone 1 + 14, and both 6 + 9.
    let cap = "2 3\ncapacity 5\n70 1.\n10\n9 3\n20\n2 5\n30\n4\n6\n";
    let ufllib = "FILE: small\n2 3 0\n1 5 9 2 4\n2 1 3 5 6\n";
    for text in [cap, ufllib] {
        for (keywords, optimum) in [
            (json!({"p": null}), 15.0),
            (json!({"fixed": ["1"]}), 20.0),
            (json!({"p": null, "opening_costs": {"1": 1, "2": 2}}), 12.0),
        ] {
            assert_eq!(median(text, &keywords).unwrap().objective(), Some(optimum), "{text}");
        }
        let error = median(&text[..text.len() - 2], &json!({})).unwrap_err();
        assert!(error.to_string().contains("cut short"), "{error}");
    }
}

#[test]
fn a_network_stays_one() {
    for (text, keywords, optimum) in [
        (",a,b,c\na,0,1,2\nb,1,0,5\nc,2,5,0\n", json!({}), 3.0),
        (",a,b,c\na,0\nb,1,0\nc,2,5,0\n", json!({}), 3.0),
        (ONE_WAY, json!({"format": "matrix"}), 3.0),
        ("source,target,cost\nc,s,4\nd,s,2\nd,t,1\n", json!({}), 9.0),
        ("origin,destination,cost\na,b,4\nb,c,2\n", json!({}), 6.0),
    ] {
        let result = json_of(&median(text, &keywords).unwrap());
        assert_eq!(result["objective"], optimum, "{text}");
        assert!(result["tree"].is_array(), "{text}");
    }
}

#[test]
fn faults_are_named() {
    let named = json!({"format": "costs"});
    for (text, keywords, cause) in [
        (",s,t\nc,9,-3\nd,2,5\ne,1,1\n", &json!({}), "client \"c\" to the site \"t\" is negative"),
        ("client,site,cost\nc,s,1\nc,s,2\n", &json!({}), "site \"s\" has two costs"),
        ("client,site,cost\nc,s,1\nd,s,far\n", &json!({}), "is \"far\""),
        (",s,t,demand\nc,9,3,1\nd,2,5,10\n", &json!({}), "does not look like a site"),
        ("zone,s,t\n101,4,5\n102,3,1\n", &named, "ids or a site's costs"),
        ("1,1,9\n1,2,3\n", &named, "one pair and its cost"),
        (LONG, &json!({"fixed": ["3"]}), "no such site"),
        (LONG, &json!({"demands": {"4": 1}}), "no such client"),
        (LONG, &json!({"largest_component": true}), "does not apply"),
        ("x,y\n0,0\n1,1\n", &json!({"direction": "to-facility"}), "has no arcs"),
    ] {
        let error = median(text, keywords).expect_err(cause).to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn clients_that_cannot_be_served_are_named_and_a_false_claim_is_refuted() {
    let apart = "client,site,cost\nc,s,1\nd,t,2\ne,t,NA\n";
    assert_eq!(json_of(&median(apart, &json!({"p": 2})).unwrap())["clients"], json!(["e"]));
    let mut result = json_of(&median(apart, &json!({"demands": {"c": 1, "d": 1}})).unwrap());
    assert_eq!((&result["status"], &result["clients"]), (&json!("infeasible"), &json!(["c", "d"])));
    result["parameters"]["p"] = 2.into();
    let table = spanwright::io::read_bytes("apart", apart.as_bytes(), &ReadOptions::default());
    let verdict =
        api::verify(&result.to_string(), table.unwrap().network.into(), &ReadOptions::default());
    assert!(verdict.unwrap().reason().contains("can all be served"));
}

#[test]
fn output_files_keep_clients_and_sites_apart() {
    let (response, folder) = (median(LONG, &json!({})).unwrap(), tempfile::tempdir().unwrap());
    let saved = |name: &str| {
        response.save(folder.path().join(name)).unwrap();
        folder.path().join(name)
    };
    let rows = fs::read_to_string(saved("out.csv")).unwrap();
    assert_eq!(
        rows.lines().skip(1).collect::<Vec<_>>(),
        ["1,1,0,3,2,,0", "2,1,0,5,2,,0", "3,1,0,6,2,,0"]
    );
    for name in ["out.graphml", "out.dot"] {
        let graph = spanwright::read(saved(name)).unwrap();
        let ways: Vec<_> = graph.edges().map(|way| (graph.id(way.u), graph.id(way.v))).collect();
        assert_eq!((graph.vertex_count(), ways[1]), (5, (Some("client:2"), Some("site:2"))));
    }
}

#[test]
fn pivot_tables_rows_of_units_and_matrix_market_are_read_as_meant() {
    let (plain, named) = (json!({}), json!({"format": "costs"}));
    let market = |kind: &str, body: &str| format!("%%MatrixMarket matrix {kind}\n{body}");
    for (text, keywords, optimum) in [
        (",cost,cost,cost\nsite,A,B,C\nclient,,,\nc,1,2,3\nd,4,1,2\n".into(), &plain, 3.0),
        (",cost,cost,cost\nsite,1,2,3\nclient,,,\n1,1,2,3\n2,4,1,2\n".into(), &named, 3.0),
        ("site,A,B,C\nclient,,,\nc,1,2,3\nd,4,1,2\n".into(), &plain, 3.0),
        (",km,km,km\nto,a,b,c\nfrom,,,\na,0,2,3\nb,2,0,2\nc,3,2,0\n".into(), &plain, 4.0),
        ("client,north,south\nunit,min,min\na,1,2\nb,3,1\nc,3,1\n".into(), &plain, 4.0),
        ("from,to,length\nid,id,km\na,b,1\nb,c,2\n".into(), &plain, 3.0),
        ("from,to,length\n-,-,[m]\n1,2,1\n2,3,2\n".into(), &plain, 3.0),
        ("name,x,y\n,m,m\na,0,0\nb,3,4\n".into(), &plain, 5.0),
        (market("coordinate real general", "3 2 4\n1 1 0\n1 2 4\n2 2 5\n3 2 1\n"), &plain, 10.0),
        (market("coordinate real symmetric", "2 2 2\n1 1 3\n2 1 4\n"), &named, 7.0),
        (market("array real general", "3 2\n1\n2\n3\n4\n5\n6\n"), &plain, 6.0),
        (market("array real general", "2 2\n1\n2\n30\n40\n"), &named, 3.0),
    ] {
        let text: String = text;
        assert_eq!(median(&text, keywords).unwrap().objective(), Some(optimum), "{text}");
    }
    let turned = median("client,c,d\nsite,,\nA,1,2\nB,3,4\n", &plain).unwrap_err();
    assert!(turned.to_string().contains("transpose"), "{turned}");
}

#[test]
fn bare_rows_name_the_option_that_reads_them_as_meant() {
    for (text, remedy, keywords, optimum) in [
        ("1,2,3,4\n5,6,7,8\n9,1,2,3\n", "--format costs", json!({"format": "costs"}), 9.0),
        ("1.5,2,3\n5.5,6,7\n", "--format costs", json!({"format": "costs"}), 7.0),
        ("e1,1,2\ne2,2,3\ne3,3,1\ne4,3,4\n", "--columns 2,3", json!({"columns": "2,3"}), 3.0),
        ("0,0\n3,4\n3,0\n0,4\n", "--format points", json!({"format": "points"}), 12.0),
        ("1,0,0\n2,3,4\n3,3,0\n4,0,4\n", "--format points", json!({"format": "points"}), 12.0),
    ] {
        let message = match median(text, &json!({})) {
            Ok(response) => response.input().unwrap().summary(),
            Err(error) => error.to_string(),
        };
        assert!(message.contains(remedy), "{text}: {message}");
        assert_eq!(median(text, &keywords).unwrap().objective(), Some(optimum), "{text}");
    }
}

#[test]
fn the_largest_component_of_arcs_is_strongly_connected() {
    let arcs = "source,target,length\na,b,1\nb,c,2\nc,a,4\nc,d,1\nd,e,1\ne,d,1\n";
    let keywords = json!({"direction": "to-facility", "largest_component": true});
    let response = median(arcs, &keywords).unwrap();
    assert_eq!(response.objective(), Some(5.0));
    assert_eq!(response.input().unwrap().network.vertex_count(), 3);
}

#[test]
fn the_picture_of_an_infeasible_problem_marks_its_clients() {
    let response = median(",north,south\nnear,1,2\nlost,,\n", &json!({})).unwrap();
    let picture = response.to_svg().unwrap();
    assert!(picture.contains("client that cannot be served"), "{picture}");
}
