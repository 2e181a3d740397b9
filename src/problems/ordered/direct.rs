//! An algorithm for unconstrained trees, run apart from the caller's search: on a relaxation, or on
//! a subproblem within a node.

use super::classes::Classes;
use super::counts::Counts;
use super::instance::{Instance, Tree};
use super::plan::Algorithm;
use super::ranks::Ranks;
use super::slide;
use super::window::Windows;
use crate::engine::{Bounder, Limits, Problem, Search, Toolkit};
use crate::solve::Interrupt;
use crate::{Result, Settings, Status};

/// The best tree that was found, and a bound if it is not proven optimal.
pub(super) struct Found {
    pub(super) tree: Tree,
    pub(super) open_bound: Option<f64>,
}

impl Found {
    pub(super) fn bound(&self, instance: &Instance) -> f64 {
        self.open_bound.unwrap_or_else(|| instance.value(&self.tree))
    }
}

/// Solves an instance without restrictions on one thread. The min-cut search, which may take
/// exponential time, ends after `node_limit` nodes.
pub(super) fn solve(
    algorithm: Algorithm,
    instance: &Instance,
    node_limit: Option<u64>,
    limits: &Limits,
) -> Result<Found, Interrupt> {
    let optimal = |tree| Ok(Found { tree, open_bound: None });
    match algorithm {
        Algorithm::Lightest => optimal(instance.lightest.clone()),
        Algorithm::Heaviest => optimal(instance.heaviest.clone()),
        Algorithm::Slide(positions) => {
            optimal(slide::best_tree(instance, &Ranks::new(instance, 1, limits)?, positions))
        }
        Algorithm::Window(split) => {
            algorithm.check_size(split * (instance.tree_size() - split), limits)?;
            let windows = Windows::new(instance, split, 1, limits)?;
            search(instance, &windows, None, limits, |part| Ok(part.toolkit()))
        }
        _ => {
            let classes = Classes::new(instance, limits)?;
            Algorithm::MinCut.check_size(classes.open_levels(), limits)?;
            let counts = Counts::new(instance, classes);
            search(instance, &counts, node_limit, limits, |part| Ok(part.toolkit()))
        }
    }
}

fn search<'a, P: Problem<Solution = Tree>, B: Bounder<P>>(
    instance: &Instance,
    problem: &'a P,
    node_limit: Option<u64>,
    limits: &Limits,
    equip: impl Fn(&'a P) -> Result<Toolkit<'a, P, B>> + Sync,
) -> Result<Found, Interrupt> {
    let settings = Settings { threads: Some(1), node_limit, ..Settings::default() };
    let search = Search::new(problem, &settings).limits(limits);
    let outcome = search.start([Some(instance.first_tree())]).run(equip)?;
    let tree = outcome.solution().cloned().unwrap_or_else(|| instance.first_tree());
    let bound = outcome.bound.unwrap_or(f64::NEG_INFINITY);
    Ok(Found { tree, open_bound: (outcome.status != Status::Optimal).then_some(bound) })
}
