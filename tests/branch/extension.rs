//! An extension whose rows remove optimal trees cannot bring about a false proof.

use spanwright::lp::{Point, Row, Separator};
use spanwright::problems::branch::{Extension, Objective, Program};
use spanwright::{BranchVertices, Error, Result, Status};

use crate::support::{connected_ends, on_threads, seeded};
use crate::unweighted;

/// Claims that every vertex branches that could, which holds for few trees.
struct AllBranch(Vec<usize>);

impl Separator for AllBranch {
    fn separate(&mut self, _: &Point<'_>) -> Result<Vec<Row>> {
        Ok(self.0.iter().map(|&column| Row::at_least([(column, 1.0)], 1.0)).collect())
    }
}

struct Faulty;

impl Extension for Faulty {
    fn separators<'a>(&'a self, program: &'a Program) -> Result<Vec<Box<dyn Separator + 'a>>> {
        Ok(vec![Box::new(AllBranch(program.switches().map(|switch| switch.column).collect()))])
    }
}

#[test]
fn a_row_that_cuts_off_the_returned_tree_gives_the_optimum_or_an_error_that_names_it() {
    let (mut confirmed, mut refused) = (0, 0);
    for seed in 0..60 {
        if confirmed > 0 && refused > 0 {
            break;
        }
        let network = unweighted(60, connected_ends(&mut seeded(seed), 60, 40));
        let costs = (0..60).map(|vertex| f64::from(1 + vertex * 7 % 9));
        let problem =
            BranchVertices::new(&network).objective(Objective::DegreeSum).vertex_costs(costs);
        let optimum = problem.solve(&on_threads(1)).unwrap().objective;
        match problem.extension(&Faulty).solve(&on_threads(1)) {
            Ok(report) => {
                assert_eq!((report.status, report.objective), (Status::Optimal, optimum));
                confirmed += 1;
            }
            Err(Error::OptimumRemoved(cause)) if cause.contains("AllBranch") => refused += 1,
            Err(other) => panic!("seed {seed}: {other}"),
        }
    }
    assert!(confirmed > 0 && refused > 0, "{confirmed} {refused}");
}
