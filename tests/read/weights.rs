//! Which numbers are the weights, and what is said of the others.

use spanwright::Spelling;
use spanwright::io::Distance;

use crate::support::*;

/// Two vertices 5 apart, and an edge with these attributes.
fn placed(attributes: &str) -> String {
    format!(
        "graph [ node [ id 1 x 0 y 0 ] node [ id 2 x 3 y 4 ] edge [ source 1 target 2 {attributes} ] ]"
    )
}

#[test]
fn a_name_that_speaks_of_a_length_wins_over_coordinates() {
    for name in ["length_m", "roadDistance", "km", "total_cost", "value", "data [ weight 8 ] lanes"]
    {
        assert_eq!(edges(&read(placed(&format!("{name} 8")))), "1-2:8", "{name}");
    }
    assert_eq!(edges(&read(placed("length_m 8 cost 2"))), "1-2:2");
    assert_refused(placed("length_m 8 total_cost 2"), None, "choose one with --weight");
}

#[test]
fn rates_limits_and_other_numbers_are_named_as_unused() {
    for name in ["cost_per_km", "max_weight", "lanes"] {
        let input = read(placed(&format!("{name} 8 cost_centre \"west\"")));
        assert_eq!(edges(&input), "1-2:5", "{name}");
        assert_says(&input, &format!("under \"{name}\" are unused (--weight"));
        assert!(input.summary_spelled(Spelling::Keywords).contains("(`weight` takes"));
    }
}

#[test]
fn a_drawing_gives_no_lengths_while_the_edges_carry_numbers() {
    let file = "graph [ node [ id 1 graphics [ x 0 y 0 ] ] node [ id 2 graphics [ x 3 y 4 ] ]
        edge [ source 1 target 2 label \"8\" graphics [ width 2 ] ] ]";
    assert_refused(
        file,
        None,
        "\"label\"; name the weights with --weight, or pass --distance euclidean",
    );
    assert_eq!(edges(&read_with(file, |options| options.weight = Some("label".into()))), "1-2:8");
    let drawn = read_with(file, |options| options.distance = Some(Distance::Euclidean));
    assert_eq!(edges(&drawn), "1-2:5");
}

#[test]
fn a_gap_a_unit_or_many_columns_hide_no_numbers() {
    let (headings, cells): (String, String) = (0..40).map(|at| (format!("c{at},"), "w,")).collect();
    for file in [
        "u,v,span\na,b,n/a\nb,c,4\n".into(),
        "u,v,span\na,b,4 min\n".into(),
        format!("u,v,{headings}span\na,b,{cells}4\n"),
    ] {
        assert_refused(file, None, "\"span\"");
    }
    assert_refused("u,v,miles\na,b,4 mi\n", 2, "\"4 mi\"");
}

#[test]
fn keys_are_no_weights() {
    let input = read(",u,v,edge_id\n0,a,b,71\n");
    assert_eq!(edges(&input), "a-b:1");
    assert_says(&input, "under \"edge_id\" are unused");
}

#[test]
fn numpy_may_spell_out_the_type_of_a_weight() {
    assert_eq!(edges(&read("a b {'weight': np.float64(2.5)}\n")), "a-b:2.5");
}
