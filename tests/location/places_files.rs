//! Tables of places as users give them to the command.

use std::path::Path;
use std::process::{Command, Output};

use serde_json::{Value, json};
use tempfile::TempDir;

const LANE: &str = "graph [ node [ id 1 x 0 y 0 ] node [ id 2 x 500 y 0 ] node [ id 3 x 500 y 400 ]
    edge [ source 1 target 2 length 500 ] edge [ source 2 target 3 length 400 ] ]";
const EQUATOR: &str = r#"{"type": "Feature", "properties": {"length": 2223.9},
    "geometry": {"type": "LineString", "coordinates": [[30, 0], [30.02, 0]]}}"#;
const HOMES: &str = "name,x,y,people\nAsh,100,20,2\nElm,300,-10,1\nOak,530,300,1\n";

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        let usual = [("lane.gml", LANE), ("equator.geojson", EQUATOR), ("homes.csv", HOMES)];
        for (name, text) in usual.iter().chain(files) {
            std::fs::write(folder.0.path().join(name), text).unwrap();
        }
        folder
    }

    fn run(&self, arguments: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_spanwright"));
        command.current_dir(&self.0).args(arguments.split(' ')).output().unwrap()
    }

    fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The result, once `verify` has passed it, and the notes.
    fn solve(&self, arguments: &str) -> (Value, String) {
        let output = self.run(&format!("solve {arguments} -o result.json"));
        let notes = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{arguments}: {notes}");
        let network = arguments.split(' ').nth(1).unwrap();
        let verdict = self.run(&format!("verify {network} result.json"));
        assert!(verdict.stdout.starts_with(b"valid"), "{arguments}: {verdict:?}");
        (serde_json::from_str(&self.text("result.json")).unwrap(), notes)
    }

    fn refusal(&self, arguments: &str) -> String {
        let output = self.run(&format!("solve {arguments}"));
        assert_eq!(output.status.code(), Some(2), "{arguments}: {output:?}");
        String::from_utf8(output.stderr).unwrap()
    }
}

#[test]
fn every_problem_takes_places_for_its_clients_sites_and_fixed_facilities() {
    let depots = "depot,x,y,cost\nWest,100,-5,1000\nNorth,490,400,70\n";
    let folder = Folder::with(&[("depots.csv", depots), ("old.csv", "x,y\n510,200\n")]);
    for (arguments, objective) in [
        ("median lane.gml -p 3", 80),
        ("median lane.gml -p 1 --sites depots.csv", 1000),
        ("median lane.gml -p 3 --sites homes.csv", 0),
        ("median lane.gml -p 2 --fixed old.csv", 390),
        ("median lane.gml -p 1 --sites depots.csv --fixed North", 2420),
        ("median lane.gml --opening-costs depots.csv", 1475),
        ("median lane.gml -p 3 --walk-cost 2", 160),
        ("center lane.gml -p 1", 500),
        ("center lane.gml -p 1 --vertex-only", 830),
        ("cover lane.gml --radius 115", 2),
        ("cover lane.gml --radius 114", 3),
        ("max-cover lane.gml -p 1 --radius 250", 1),
    ] {
        let (result, notes) = folder.solve(&format!("{arguments} --demands homes.csv"));
        assert_eq!(result["objective"], objective, "{arguments}");
        assert!(notes.contains("the longest walk to an edge is"), "{notes}");
    }
    // With no table of demands, the clients are the network's own vertices.
    let (result, _) = folder.solve("median lane.gml -p 2 --sites depots.csv");
    assert_eq!(result["objective"], 105 + 405 + 10);
}

#[test]
fn places_may_come_in_any_form_of_table() {
    let point = |x: f64, y: f64, people: u8| {
        let geometry = json!({"type": "Point", "coordinates": [x, y]});
        json!({"type": "Feature", "geometry": geometry, "properties": {"people": people}})
    };
    let features = [point(100.0, 20.0, 2), point(300.0, -10.0, 1), point(530.0, 300.0, 1)];
    let map = json!({"type": "FeatureCollection", "crs": "EPSG:2056", "features": features});
    for table in [
        "\u{feff}Name;X;Y;Demand\r\nAsh;100,0;20;2\r\nElm;300;-10;1\r\nOak;530;300;1\r\n",
        "Homes in May\n\neasting\tnorthing\tzip\tpeople\n100\t20\t8001\t2\n300\t-10\t8001\t1\n530\t300\t8002\t1",
        "WKT,demand\nPOINT (100 20),2\nPOINT (300 -10),1\nPOINT (530 300),1\n",
        "x,y\n100,20\n100,20\n300,-10\n530,300\n",
        "id,x,y,demand\n2,100,20,2\n3,300,-10,1\n4,530,300,1\n",
        "place,x,y,demand\n1,100,20,2\n2,300,-10,1\n3,530,300,1\n",
        &map.to_string(),
    ] {
        let folder = Folder::with(&[("own", table)]);
        assert_eq!(
            folder.solve("median lane.gml -p 1 --demands own").0["objective"],
            980,
            "{table}"
        );
    }
}

#[test]
fn a_table_of_the_networks_ids_still_names_vertices() {
    for (heading, first, is_doubtful) in
        [("id", "0,0", false), ("node", "9,9", false), ("id", "9,9", true)]
    {
        let folder =
            Folder::with(&[("own", &format!("{heading},x,y,demand\n1,{first},2\n2,500,0,1\n"))]);
        let (result, notes) = folder.solve("median lane.gml -p 1 --demands own");
        assert_eq!((&result["objective"], result["parameters"].get("places")), (&json!(500), None));
        assert_eq!(notes.contains("call the column place"), is_doubtful, "{notes}");
    }
}

#[test]
fn the_walk_counts_in_the_unit_of_the_weights() {
    let unnamed = "graph [ node [ id 1 x 30 y 0 ] node [ id 2 x 30.02 y 0 ]
        edge [ source 1 target 2 length 2300 travel_time 222.39 miles 1.39 ] ]";
    let home = "id,x,y\n1,30.01,0.001\n";
    let folder = Folder::with(&[
        ("unnamed.gml", unnamed),
        ("home.csv", home),
        ("ash.csv", &home.replace("\n1", "\nAsh")),
    ]);
    for (arguments, walk) in [
        ("equator.geojson --demands home.csv", 111.195),
        ("equator.geojson --demands home.csv --distance great-circle", 0.111_195),
        ("unnamed.gml --demands ash.csv", 111.195),
        ("unnamed.gml --demands ash.csv --weight travel_time", 11.1),
        ("unnamed.gml --demands ash.csv --weight miles", 0.0695),
    ] {
        let (result, _) = folder.solve(&format!("median {arguments} -p 1"));
        let found = result["objective"].as_f64().unwrap();
        assert!((found / walk - 1.0).abs() < 1e-4, "{arguments}: {found}");
    }
}

#[test]
fn places_join_a_set_of_points_as_further_points() {
    let folder = Folder::with(&[
        ("depots.csv", "name,x,y\nWest,100,-10\nFar,0,0\n"),
        ("two.csv", "x,y\n100,20\n140,20\n"),
    ]);
    let (result, _) = folder.solve("median two.csv -p 1 --sites depots.csv");
    assert_eq!(
        (&result["objective"], &result["facilities"]),
        (&json!(80), &json!([{"vertex": "West"}]))
    );
}

#[test]
fn a_faulty_table_of_places_is_refused_with_its_cause() {
    let swiss = LANE.replace("graph [", "graph [ crs \"EPSG:2056\"");
    for (network, table, causes) in [
        ("lane.gml", "lon,lat\n8.5,47.3\n", &["longitude and latitude", "(500, 400)"][..]),
        ("swiss.gml", "x,y,crs\n10,10,EPSG:25832\n", &["EPSG:25832", "EPSG:2056"]),
        (
            "equator.geojson",
            "name,x,y\nAsh,465000,5249000\n",
            &["\"Ash\"", "(465000, 5249000)", "longitude"],
        ),
        ("equator.geojson", "name,lon,lat\nAsh,0,30.01\n", &["\"Ash\"", "swapped"]),
        ("lane.gml", "name,x,y\nAsh,1,1\nElm,,1\n", &["line 3", "\"x\""]),
        ("lane.gml", "id,x,y\nAsh,1,1\nAsh,2,1\n", &["\"Ash\" is already on line 2"]),
        ("lane.gml", "name,x,y,demand\nAsh,1,1,-2\n", &["\"Ash\"", "\"-2\""]),
        ("lane.gml", "x,y,people\n1,1,n/a\n2,1,7\n", &["line 2", "\"n/a\""]),
        ("lane.gml", "x,y,people\n1,1,few\n2,1,7\n3,1,9\n", &["line 2", "\"few\""]),
        ("lane.gml", "x,y,adults,children\n1,1,2,3\n", &["\"adults\", \"children\""]),
        ("lane.gml", "vertex,x,y,demand\n1,0,0,1\n7,5,5,1\n", &["no vertex \"7\""]),
        ("bare.csv", "name,x,y\nAsh,1,1\n", &["coordinates", "has none"]),
    ] {
        let folder =
            Folder::with(&[("own", table), ("swiss.gml", &swiss), ("bare.csv", "from,to\na,b\n")]);
        let message = folder.refusal(&format!("median {network} -p 1 --demands own"));
        assert!(causes.iter().all(|cause| message.contains(cause)), "{table}: {message}");
    }
}

#[test]
fn a_map_has_the_facility_and_the_edges_where_the_road_bends() {
    let bend = "WKT\n\"LINESTRING (0 0, 500 0, 500 400)\"\n";
    let folder = Folder::with(&[("bend.csv", bend), ("two.csv", "x,y\n100,20\n520,300\n")]);
    folder.solve("center bend.csv -p 1 --demands two.csv -o map.geojson");
    let map: Value = serde_json::from_str(&folder.text("map.geojson")).unwrap();
    let features = map["features"].as_array().unwrap();
    let positions: Vec<_> = features.iter().map(|own| &own["geometry"]["coordinates"]).collect();
    assert_eq!(positions.last(), Some(&&json!([450.0, 0.0])));
    let is_bent = |line: &&Value| line[1] == json!([500.0, 0.0]) && line[2].is_array();
    assert!(positions.iter().any(is_bent), "{map}");
    assert_eq!(features.iter().filter(|own| own["properties"]["walk"] == true).count(), 2);
}

#[test]
fn a_checkpoint_belongs_to_its_places() {
    let folder = Folder::with(&[("moved.csv", &HOMES.replace("530", "531"))]);
    folder.solve("median lane.gml -p 2 --demands homes.csv --checkpoint saved");
    let (resumed, _) = folder.solve("median lane.gml -p 2 --demands homes.csv --resume saved");
    assert_eq!(resumed["objective"], 280);
    let message = folder.refusal("median lane.gml -p 2 --demands moved.csv --resume saved");
    assert!(message.contains("network"), "{message}");
}

#[test]
fn the_worked_example_goes_from_streets_and_homes_to_a_map() {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), Folder::with(&[]));
    std::fs::create_dir(folder.0.path().join("instances")).unwrap();
    for name in ["streets.geojson", "homes.csv", "sites.csv"] {
        let path = format!("instances/riverside-{name}");
        std::fs::copy(root.join(&path), folder.0.path().join(path)).unwrap();
    }
    let page = std::fs::read_to_string(root.join("docs/places.md")).unwrap();
    let commands = page.replace(" \\\n   ", "");
    let commands = commands.lines().filter_map(|line| line.strip_prefix("$ spanwright "));
    let verdicts = commands.map(|command| {
        let output = String::from_utf8(folder.run(command).stdout).unwrap();
        let verdict = output.lines().next().unwrap();
        assert!(page.contains(verdict), "{command}: {output}");
    });
    assert!(verdicts.count() >= 3);
    let shown = std::fs::read_to_string(root.join("docs/images/riverside.svg")).unwrap();
    for text in ["233452 (optimal)", ">Mill<", ">Market<", ">Orchard<"] {
        assert!(folder.text("riverside.svg").contains(text) && shown.contains(text), "{text}");
    }
}
