//! The flags that say how a file is read.

use crate::Folder;

const TOWNS: &str = "name,x,y,people\n\"Au, Rhein\",0,0,1\nAu,10,0,1\n\"Ems, Bad\",30,0,9\n";

#[test]
fn demands_come_from_a_column_on_request() {
    let folder = Folder::new().with("towns.csv", TOWNS);
    let plain = folder.run("solve median towns.csv -p 1 --json");
    assert!(plain.err.contains("--demand-column"), "{}", plain.err);
    assert_eq!(plain.json()["objective"], 30);
    let weighted = folder.run("solve median towns.csv -p 1 --demand-column people --json");
    assert_eq!(weighted.json()["objective"], 50);
}

#[test]
fn a_fixed_id_may_have_a_comma_in_it() {
    let folder = Folder::new().with("towns.csv", TOWNS.replace(", ", ","));
    let run = folder.run("solve median towns.csv -p 2 --fixed Ems,Bad,Au,Rhein --json");
    assert_eq!(run.json()["parameters"]["fixed"], serde_json::json!(["Ems,Bad", "Au,Rhein"]));
}

#[test]
fn the_columns_of_the_ends_are_two_names_with_a_comma_between() {
    let folder = Folder::new().with("pipes.csv", "upper,lower,km\np,q,2\nq,r,5\n");
    let solve = "solve ordered pipes.csv --objective sum --json --columns";
    assert_eq!(folder.run(&format!("{solve} upper,lower")).json()["objective"], 7);
    assert_eq!(folder.run(&format!("{solve} upper")).status, 2);
}
