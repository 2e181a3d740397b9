//! The shipped instances have the optima that are listed beside them.

use crate::run;

#[test]
fn every_listed_optimum_is_proven() {
    let table = include_str!("../../instances/optima.tsv");
    let cases: Vec<_> =
        table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()).collect();
    assert!(cases.len() > 5);
    for case in cases {
        let result = run(&format!("solve {} --json", case[0])).json();
        let (found, listed) =
            (result["objective"].as_f64().unwrap(), case[1].parse::<f64>().unwrap());
        assert!(
            result["status"] == "optimal" && (found - listed).abs() <= 1e-8 * listed.abs(),
            "{case:?}: {found}"
        );
    }
}
