//! A search for a Hamiltonian path, for as long as the bound says that no vertex need branch.
//!
//! The LP gives no guidance there, and rotations fail on graphs that have few such paths. A cycle is
//! sought first, as its degree equations propagate best, and then a cycle through an added vertex
//! that stands for the two ends. Each goes to [dynamic programming](dynamic_program) if the graph has a
//! small treewidth, and otherwise to [a SAT solver](cycle_cover). They only offer trees: no bound
//! rests on a refutation.

mod cycle_cover;
mod dynamic_program;
mod elimination;
mod merging;
mod question;
mod table;
#[cfg(test)]
mod tests;

use self::cycle_cover::CycleCover;
use self::dynamic_program::DynamicProgram;
use self::question::{Answer, Question};
use super::kernel::{Kernel, Subproblem, Tree};
use crate::Result;
use crate::engine::{Context, Heuristic};

/// The work for each edge in the call before the root, which is about that of a root's LPs.
const FIRST_WORK_PER_EDGE: u64 = 100_000;
/// With fewer vertices the LP is quick, and has the first turn.
const FIRST_CALL_VERTICES: usize = 200;
/// It rests while the indicators of the LP sum to more than this.
const MAX_BRANCHING: f64 = 0.1;
/// A larger graph could not be encoded within the grace that a time limit has.
const MAX_EDGES: usize = 100_000;

#[derive(Default)]
pub(super) struct Hamiltonian {
    /// The questions that are still open. None before the first call that has use for them.
    attempts: Option<Vec<Attempt>>,
}

struct Attempt {
    question: Question,
    solver: Solver,
    /// Its work so far, weighted so that a cycle gets more than a path.
    priority: u64,
}

enum Solver {
    Unchosen,
    DynamicProgram(DynamicProgram),
    CycleCover(Box<CycleCover>),
}

impl<P: Subproblem> Heuristic<P> for Hamiltonian {
    fn search(&mut self, guide: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let kernel = context.problem().kernel();
        let is_early = guide.is_none() && kernel.vertex_count() < FIRST_CALL_VERTICES;
        if is_early || context.bound() > kernel.least_edge_cost || kernel.links.len() > MAX_EDGES {
            return Ok(());
        }
        // A worker that has no node knows no bound, but it has the LP's point.
        let branching = |guide| context.problem().read_guide(guide).1.iter().sum::<f64>();
        if guide.is_some_and(|guide| branching(guide) > MAX_BRANCHING) {
            return Ok(());
        }
        let attempts = self.attempts.get_or_insert_with(|| Attempt::all(kernel));
        let allowance = match guide {
            Some(_) => context.allowance(),
            None => FIRST_WORK_PER_EDGE * kernel.links.len() as u64,
        };
        let mut work = 0;
        while work <= allowance && !context.should_stop() {
            // Before the LP has had its say, only the first question is worth its cost.
            let count = if guide.is_some() { attempts.len() } else { 1 };
            let open = attempts.iter_mut().take(count).enumerate();
            let Some((index, attempt)) = open.min_by_key(|own| own.1.priority) else { break };
            let (answer, spent) = attempt.advance(&|| context.should_stop());
            work += spent;
            if let Answer::Cycle(cycle) = &answer {
                let path = path_of(kernel, cycle);
                if kernel.allows(&path) {
                    context.offer(path);
                }
            }
            if !matches!(answer, Answer::Unknown) {
                attempts.remove(index);
                if guide.is_none() {
                    break;
                }
            }
        }
        context.spend(work);
        Ok(())
    }

    fn share(&self) -> f64 {
        3.0
    }

    fn name(&self) -> &'static str {
        "hamiltonian"
    }
}

impl Attempt {
    fn all(kernel: &Kernel) -> Vec<Self> {
        let attempt = |question| Self { question, solver: Solver::Unchosen, priority: 0 };
        Question::all(kernel).into_iter().map(attempt).collect()
    }

    /// Takes one short step, and returns its work too.
    fn advance(&mut self, should_stop: &dyn Fn() -> bool) -> (Answer, u64) {
        let (question, mut work) = (&self.question, 0);
        let by_sat = || Solver::CycleCover(Box::new(CycleCover::new(question)));
        let answer = match &mut self.solver {
            Solver::Unchosen => {
                let program = DynamicProgram::new(question, &mut work, should_stop);
                self.solver = program.map_or_else(by_sat, Solver::DynamicProgram);
                Answer::Unknown
            }
            Solver::DynamicProgram(program) => {
                program.advance(question, &mut work, should_stop).unwrap_or_else(|| {
                    self.solver = by_sat();
                    Answer::Unknown
                })
            }
            Solver::CycleCover(cover) => cover.advance(question, &mut work),
        };
        self.priority += work * if question.has_added_vertex { 4 } else { 1 };
        (answer, work)
    }
}

/// The cycle's edges that the kernel has, less the most expensive if they still close it.
fn path_of(kernel: &Kernel, cycle: &[usize]) -> Tree {
    let mut edges: Vec<usize> =
        cycle.iter().copied().filter(|&edge| edge < kernel.links.len()).collect();
    edges.sort_by(|&a, &b| {
        kernel.links[a].exchange_cost().total_cmp(&kernel.links[b].exchange_cost())
    });
    kernel.greedy_tree(edges.into_iter())
}
