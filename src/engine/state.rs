//! The bookkeeping of a search: open nodes, incumbents, and who works on what. One lock guards them.

use std::collections::VecDeque;
use std::sync::Arc;

use super::objective::Grid;
use super::open_nodes::OpenNodes;
use super::{OpenNode, PackedNode, Problem, Stop};
use crate::Error;

/// A worker comes back to the queue after at most these many nodes, which keeps the search close
/// to its node order and makes the cost of the lock negligible.
const NODES_PER_TASK: u64 = 256;

pub(super) struct Incumbent<S> {
    pub(super) solution: Arc<S>,
    pub(super) value: f64,
    pub(super) source: &'static str,
}

/// One independent part of the problem.
pub(super) struct Part<P: Problem> {
    pub(super) grid: Grid,
    pub(super) open: OpenNodes<P::Node>,
    pub(super) incumbent: Option<Incumbent<P::Solution>>,
    /// The latest guide, for workers that have no node.
    pub(super) guide: Option<Arc<[f64]>>,
    pub(super) has_heuristics: bool,
    /// Workers that hold nodes of it.
    holders: usize,
    tasks_dealt: u64,
}

pub(super) enum Task<P: Problem> {
    /// Search below a node. `other_bound` is the least bound left in the queue.
    Explore { node: OpenNode<P::Node>, node_budget: u64, other_bound: f64, is_first: bool },
    /// Run the heuristics, since no node is free.
    Assist { part: usize, guide: Option<Arc<[f64]>> },
    /// Nothing to do in this round of a deterministic search.
    Rest,
}

/// What a worker brings back from a task.
pub(super) struct TaskResult<P: Problem> {
    pub(super) part: usize,
    pub(super) open: Vec<OpenNode<P::Node>>,
    pub(super) nodes: u64,
    /// A solution held back until the end of a deterministic round.
    pub(super) incumbent: Option<Incumbent<P::Solution>>,
}

/// What is assigned to a worker.
pub(super) struct Assignment<P: Problem> {
    /// The part whose nodes it holds, and the node budget set aside for it.
    pub(super) holding: Option<(usize, u64)>,
    /// Nodes that cover all that it holds, if snapshots are taken on the way.
    pub(super) copies: Vec<PackedNode>,
    pub(super) handed_in: Option<TaskResult<P>>,
    pub(super) dealt: Option<Task<P>>,
}

pub(super) struct State<P: Problem> {
    pub(super) parts: Vec<Part<P>>,
    pub(super) assignments: Vec<Assignment<P>>,
    /// The parts with a node that is open or in progress.
    unfinished: VecDeque<usize>,
    /// The part of the node limit that is neither used nor set aside.
    nodes_left: u64,
    pub(super) is_infeasible: bool,
    pub(super) round: u64,
    pub(super) sleepers: usize,
    pub(super) stopped_by: Option<Stop>,
    pub(super) failure: Option<Error>,
}

impl<P: Problem> Part<P> {
    pub(super) fn value(&self) -> f64 {
        self.incumbent.as_ref().map_or(f64::INFINITY, |incumbent| incumbent.value)
    }

    pub(super) fn cutoff(&self) -> f64 {
        self.grid.cutoff(self.value())
    }

    pub(super) fn is_finished(&self) -> bool {
        self.holders == 0 && self.open.is_empty()
    }
}

impl<P: Problem> State<P> {
    pub(super) fn new(problems: &[P], threads: usize, node_limit: Option<u64>) -> Self {
        let part = |problem: &P| Part {
            grid: Grid(problem.granularity()),
            open: OpenNodes::new(),
            incumbent: None,
            guide: None,
            has_heuristics: true,
            holders: 0,
            tasks_dealt: 0,
        };
        let assignment =
            |_| Assignment { holding: None, copies: Vec::new(), handed_in: None, dealt: None };
        Self {
            parts: problems.iter().map(part).collect(),
            assignments: (0..threads).map(assignment).collect(),
            unfinished: (0..problems.len()).collect(),
            nodes_left: node_limit.unwrap_or(u64::MAX),
            is_infeasible: false,
            round: 0,
            sleepers: 0,
            stopped_by: None,
            failure: None,
        }
    }

    pub(super) fn is_finished(&self) -> bool {
        self.unfinished.is_empty() || self.is_infeasible
    }

    pub(super) fn is_out_of_nodes(&self) -> bool {
        self.nodes_left == 0 && self.is_at_rest()
    }

    pub(super) fn is_at_rest(&self) -> bool {
        self.idle_workers() == self.assignments.len()
    }

    pub(super) fn idle_workers(&self) -> usize {
        self.assignments.iter().filter(|assignment| assignment.holding.is_none()).count()
    }

    /// Strikes a part off if no node of it is left.
    pub(super) fn review(&mut self, index: usize) {
        if self.parts[index].is_finished()
            && let Some(place) = self.unfinished.iter().position(|&part| part == index)
        {
            self.unfinished.remove(place);
            self.parts[index].guide = None;
            self.is_infeasible |= self.parts[index].incumbent.is_none();
        }
    }

    /// Notes that a worker holds no more nodes, after bounding `nodes` of them.
    pub(super) fn release(&mut self, worker: usize, nodes: u64) {
        if let Some((part, budget)) = self.assignments[worker].holding.take() {
            self.assignments[worker].copies.clear();
            self.nodes_left += budget - nodes;
            self.parts[part].holders -= 1;
            self.review(part);
        }
    }

    /// The next node of the part that has had the least attention. With `unbroken`, the worker may
    /// search all of its subtree.
    pub(super) fn deal_node(&mut self, worker: usize, unbroken: bool) -> Option<Task<P>> {
        if self.nodes_left == 0 {
            return None;
        }
        let ready = || self.unfinished.iter().copied().filter(|&i| !self.parts[i].open.is_empty());
        let untouched = ready().find(|&index| self.parts[index].tasks_dealt == 0);
        let index = untouched.or_else(|| ready().min_by_key(|&i| self.parts[i].tasks_dealt))?;
        let share = self.nodes_left.div_ceil(self.assignments.len() as u64);
        let node_budget = if unbroken { share } else { share.min(NODES_PER_TASK) };
        let part = &mut self.parts[index];
        let node = part.open.pop()?;
        part.holders += 1;
        part.tasks_dealt += 1;
        self.nodes_left -= node_budget;
        self.assignments[worker].holding = Some((index, node_budget));
        let (other_bound, is_first) = (part.open.least_bound(), untouched.is_some());
        Some(Task::Explore { node, node_budget, other_bound, is_first })
    }

    /// Heuristic work on one of the unfinished parts, a different one for each worker.
    pub(super) fn deal_assistance(&self, worker: usize) -> Option<Task<P>> {
        let parts = || self.unfinished.iter().filter(|&&index| self.parts[index].has_heuristics);
        let &part = parts().nth(worker.checked_rem(parts().count())?)?;
        Some(Task::Assist { part, guide: self.parts[part].guide.clone() })
    }
}
