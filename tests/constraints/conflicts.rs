//! The constraints that an infeasible run names, against all trees.

use rand::RngExt;
use spanwright::problems::{Constraint, Infeasibility};
use spanwright::{Network, Status};

use crate::families::{Course, Family};
use crate::mixes::{self, Mix, all_trees};
use crate::support::{on_threads, seeded};

/// The mix of these constraints, each of which `whole` must have.
fn part_of(whole: &Mix, conflict: &[Constraint], network: &Network) -> Mix {
    let (mut part, mut limits) = (Mix::default(), vec![None; network.vertex_count()]);
    let has = |pairs: &[_], u, v| pairs.contains(&(u, v)) || pairs.contains(&(v, u));
    for constraint in conflict {
        match *constraint {
            Constraint::Require(u, v) if has(&whole.require, u, v) => part.require.push((u, v)),
            Constraint::Forbid(u, v) if has(&whole.forbid, u, v) => part.forbid.push((u, v)),
            Constraint::DegreeLimit { vertex, limit, .. } => {
                let own = whole.degree_limits.as_ref().and_then(|limits| limits[vertex]);
                assert_eq!(own.or(whole.degree_limit), Some(limit));
                limits[vertex] = Some(limit);
            }
            Constraint::Budget { ref name, most, .. } => {
                part.budgets.push(*whole.budgets.iter().find(|own| **own == (name, most)).unwrap());
            }
            Constraint::MaxBranchVertices(most) if whole.max_branch_vertices == Some(most) => {
                part.max_branch_vertices = Some(most);
            }
            _ => panic!("{constraint:?} is not in {whole:?}"),
        }
    }
    Mix { degree_limits: Some(limits), ..part }
}

#[test]
fn a_conflict_leaves_no_tree_and_each_of_its_constraints_is_needed() {
    let (mut conflicts, mut of_several) = (0, 0);
    for seed in 0..2000 {
        let random = &mut seeded(seed);
        let (size, extra) = (random.random_range(3..8), random.random_range(1..8));
        let network = mixes::network(random, size, extra);
        let family = Family::ALL[seed as usize % Family::ALL.len()];
        let mut trees = all_trees(&network);
        let mix = Mix::random(random, &network, &trees);
        trees.retain(|tree| family.value(&network, tree).is_some());
        let has_tree = |mix: &Mix| trees.iter().any(|tree| mix.allows(&network, tree));
        if has_tree(&mix) {
            continue;
        }
        let course = |resume| Course { settings: on_threads(1), resume, is_brief: false };
        let outcome = family.solve(&network, &mix, 1, course(None));
        let context = format!("seed {seed}: {family:?} {mix:?} {outcome:?}");
        assert_eq!(outcome.status, Status::Infeasible, "{context}");
        let again = family.solve(&network, &mix, 1, course(Some(outcome.checkpoint)));
        assert_eq!(again.infeasibility, outcome.infeasibility, "{context}");
        let Some(Infeasibility::Constraints { conflict, is_minimal, .. }) = outcome.infeasibility
        else {
            assert!(trees.is_empty(), "{context}");
            continue;
        };
        assert!(is_minimal && !has_tree(&part_of(&mix, &conflict, &network)), "{context}");
        for spared in 0..conflict.len() {
            let rest = [&conflict[..spared], &conflict[spared + 1..]].concat();
            assert!(has_tree(&part_of(&mix, &rest, &network)), "{context}");
        }
        conflicts += 1;
        of_several += usize::from(conflict.len() > 1);
    }
    assert!(conflicts > 300 && of_several > 100, "{conflicts} conflicts, {of_several} of several");
}
