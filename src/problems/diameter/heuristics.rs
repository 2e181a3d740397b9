//! The heuristics that a search is given, and the phase of a run in which no model fits in memory
//! and they work alone. The minimum spanning tree is then still a true bound.

use super::annealing::{Annealing, Construction};
use super::instance::{IndexedTree, Instance, Subproblem};
use super::points::SparseAnnealing;
use super::repair::PenaltyAnnealing;
use crate::Result;
use crate::engine::{Bound, Bounder, Context, Heuristic, Problem, Role, Toolkit};

/// Without a time limit, the annealing gets this many turns, which is some tens of seconds.
const UNTIMED_TURNS: usize = 300;
/// The same for the coolings of a large point set.
const UNTIMED_COOLINGS: usize = 6;

/// Adds the heuristics to a toolkit. The annealing gets about this share of the work.
pub(super) fn equip<'p, P: Problem<Solution = IndexedTree>, B: Bounder<P>>(
    toolkit: Toolkit<'p, P, B>,
    instance: &'p Instance<'p>,
    share: f64,
) -> Toolkit<'p, P, B> {
    if let Some(annealing) = SparseAnnealing::new(instance, share) {
        return toolkit.heuristic(annealing);
    }
    if instance.shortcuts.is_separable {
        return toolkit
            .heuristic(Construction(instance))
            .heuristic(Annealing::new(instance, share));
    }
    toolkit
        .heuristic(PenaltyAnnealing::new(instance, share.max(0.1)))
        .heuristic(Construction(instance))
        .heuristic(Annealing::new(instance, share / 4.0))
}

/// Improves the incumbent until a limit is reached. Thread 0 keeps to annealing, and the others
/// try new centres too.
pub(super) fn improve(
    thread: usize,
    is_timed: bool,
    context: &mut Context<'_, Subproblem<'_, ()>>,
) -> Result<Bound> {
    let instance = context.problem().instance;
    if let Some(mut annealing) = SparseAnnealing::new(instance, 1.0) {
        for _ in (0..).take_while(|&cooling| is_timed || cooling < UNTIMED_COOLINGS) {
            take_turn(&mut annealing, context)?;
            if context.should_stop() {
                return Ok(Bound::AtLeast(instance.bound));
            }
        }
        context.stop_for_memory();
        return Ok(Bound::AtLeast(instance.bound));
    }
    let mut annealing = Annealing::new(instance, 1.0);
    let mut penalised = PenaltyAnnealing::new(instance, 1.0);
    let mut turns = 0;
    while !context.should_stop() {
        if !instance.shortcuts.is_separable {
            take_turn(&mut penalised, context)?;
        }
        if thread > 0 || turns == 0 {
            take_turn(&mut Construction(instance), context)?;
        }
        take_turn(&mut annealing, context)?;
        turns += 1;
        if thread == 0 && !is_timed && turns > UNTIMED_TURNS {
            context.stop_for_memory();
        }
    }
    Ok(Bound::AtLeast(instance.bound))
}

fn take_turn<'a>(
    heuristic: &mut impl Heuristic<Subproblem<'a, ()>>,
    context: &mut Context<'_, Subproblem<'a, ()>>,
) -> Result<()> {
    context.measure(Role::Heuristic, heuristic.name(), |context| {
        let before = context.incumbent_value();
        if !context.should_stop() {
            heuristic.search(None, context)?;
        }
        Ok(u64::from(context.incumbent_value() < before))
    })
}
