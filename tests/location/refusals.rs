use spanwright::problems::Infeasibility;
use spanwright::problems::location::{CenterMethod, TreeFamily};
use spanwright::{Center, Median, Network};

use crate::oracle::{Case, settings};

#[test]
fn bad_input_is_refused_with_its_cause() {
    type Spoil = fn(&mut Case);
    let faults: [(&str, Spoil); 9] = [
        ("p is 0", |case| case.p = 0),
        ("the negative length -2", |case| case.edges[3].2 = -2.0),
        ("the length 1e300", |case| case.edges[3].2 = 1e300),
        ("\"4\" has the negative demand -1", |case| case.demands[4] = -1.0),
        ("the demand NaN", |case| case.demands[4] = f64::NAN),
        ("3 facilities are fixed, but p is 2", |case| case.fixed = vec![0, 1, 2]),
        ("\"1\" is fixed twice", |case| case.fixed = vec![1, 1]),
        ("no vertex 6", |case| case.fixed = vec![6]),
        ("no vertex 9", |case| case.sites = Some(vec![9])),
    ];
    for (cause, spoil) in faults {
        let mut case = Case::plain(0, 6, 3, 9, 2);
        spoil(&mut case);
        let network = case.network();
        for outcome in
            [case.center(&network).solve(&settings(0)), case.median(&network).solve(&settings(0))]
        {
            let message = outcome.unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }
}

#[test]
fn a_method_that_does_not_fit_the_network_is_refused() {
    let ring = Network::new(3, [(0, 1, 1.0), (1, 2, 1.0), (2, 0, 1.0)]).unwrap();
    let error = Center::new(&ring, 1).method(CenterMethod::Tree).solve(&settings(0)).unwrap_err();
    assert!(error.to_string().contains("no cycle"));
    let apart = Network::new(3, [(0, 1, 1.0)]).unwrap();
    let error = Center::new(&apart, 2).best_tree(TreeFamily::Segments, &settings(0)).unwrap_err();
    assert!(error.to_string().contains("connected"));
}

#[test]
fn an_infeasible_problem_names_the_components_that_go_unserved() {
    let network = Network::new(5, [(0, 1, 1.0), (2, 3, 1.0)]).unwrap();
    let report = Center::new(&network, 2).fixed([4]).solve(&settings(0)).unwrap();
    let Some(Infeasibility::TooFewFacilities { components, available: 1, .. }) =
        report.infeasibility
    else {
        panic!("{report:?}")
    };
    assert_eq!(components, [[0, 1], [2, 3]]);
    let report = Median::new(&network, 3).sites([0, 4]).solve(&settings(0)).unwrap();
    let Some(Infeasibility::NoSite { components, .. }) = report.infeasibility else {
        panic!("{report:?}")
    };
    assert_eq!(components, [[2, 3]]);
}
