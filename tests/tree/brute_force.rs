//! Each method against the enumeration of all spanning trees.

use std::collections::BTreeMap;

use spanwright::SpanningTree;
use spanwright::problems::tree::Method;

use crate::Case;
use crate::mixes::constrained;
use crate::support::{on_threads, seeded};

/// Counts the cases by the method that ended them, and those that the constraints made harder.
fn tally(method: Method, seeds: std::ops::Range<u64>) -> BTreeMap<&'static str, usize> {
    let mut counts = BTreeMap::new();
    for seed in seeds {
        let case = Case::random(&mut seeded(seed));
        let problem = constrained!(SpanningTree::new(&case.network), case.mix).method(method);
        let report = problem.solve(&on_threads(1 + seed as usize % 2)).unwrap();
        let optimum = case.optimum(|_| true);
        case.assert_finds(&report, optimum, seed);
        let lightest = case.trees.iter().map(|own| case.weight(own)).fold(f64::INFINITY, f64::min);
        let effect = match optimum {
            None => "infeasible",
            Some(tree) if case.weight(tree) > lightest + 1e-7 => "heavier",
            Some(_) => "unchanged",
        };
        for key in [report.method, effect] {
            *counts.entry(key).or_default() += 1;
        }
    }
    counts
}

#[test]
fn branch_and_cut_finds_the_optimum() {
    let counts = tally(Method::BranchAndCut, 0..2000);
    for (key, least) in [("branch-and-cut", 400), ("heavier", 400), ("infeasible", 150)] {
        assert!(counts[key] >= least, "{counts:?}");
    }
}
