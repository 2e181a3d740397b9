//! A Hamiltonian cycle by a SAT solver and abstraction refinement, after Ohashi and others (2025).
//!
//! The formula has a variable for each edge, and says that each vertex has two: its models are the
//! covers by disjoint cycles. The cycles of a model are [merged](super::merging) as far as they can
//! be. For each that is left, a clause then asks for edges that leave its vertices.

use std::cell::Cell;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use super::merging::Cycles;
use super::question::{Answer, Question};

/// One call of the solver ends after these many conflicts, so that limits are seen in time,
const CONFLICTS_PER_CALL: u64 = 500;
/// ... or, in a large formula, after these many divided by its variables,
const ASSIGNMENTS_PER_CALL: u64 = 10_000_000;
/// ... or after these many decisions for each variable.
const DECISIONS_PER_VARIABLE: u64 = 20;
/// Up to this many edges, "at least two" and "at most two" are written out as clauses.
const FEW_EDGES: usize = 8;
/// Cut clauses come slowly, and what was learnt from them should outlast the next few.
const LEAST_LEARNT_CLAUSES: i32 = 5000;
const WORK_PER_PROPAGATION: u64 = 150;
const WORK_PER_EDGE: u64 = 100;

/// What is left of one call.
#[derive(Default)]
struct Budget {
    conflicts: u64,
    decisions: Cell<u64>,
}

impl Callbacks for Budget {
    fn on_new_clause(&mut self, _: &[Lit], _: ClauseKind) {
        self.conflicts = self.conflicts.saturating_sub(1);
    }

    /// The solver asks before each decision.
    fn stop(&self) -> bool {
        self.decisions.set(self.decisions.get().saturating_sub(1));
        self.conflicts == 0 || self.decisions.get() == 0
    }
}

pub(super) struct CycleCover {
    solver: Solver<Budget>,
    /// For each edge, that the cover has it.
    edges: Vec<Lit>,
}

impl CycleCover {
    pub(super) fn new(question: &Question) -> Self {
        let options = SolverOpts { min_learnts_lim: LEAST_LEARNT_CLAUSES, ..SolverOpts::default() };
        let mut this = Self { solver: Solver::new(options, Budget::default()), edges: Vec::new() };
        for &is_required in &question.is_required {
            let edge = this.new_literal();
            this.edges.push(edge);
            if is_required {
                this.add(&[edge]);
            }
        }
        for vertex in 0..question.graph.vertex_count() {
            let star: Vec<Lit> =
                question.graph.at(vertex).iter().map(|at| this.edges[at.edge]).collect();
            this.exactly_two(&star);
        }
        this
    }

    /// Calls the solver once.
    pub(super) fn advance(&mut self, question: &Question, work: &mut u64) -> Answer {
        let variables = u64::from(self.solver.num_vars());
        *self.solver.cb_mut() = Budget {
            conflicts: CONFLICTS_PER_CALL.min(ASSIGNMENTS_PER_CALL / variables),
            decisions: Cell::new(DECISIONS_PER_VARIABLE * variables),
        };
        let before = self.solver.num_propagations();
        let verdict = self.solver.solve_limited(&[]);
        *work += WORK_PER_PROPAGATION * (self.solver.num_propagations() - before);
        *work += WORK_PER_EDGE * self.edges.len() as u64;
        if verdict == lbool::FALSE {
            return Answer::NoCycle;
        } else if verdict != lbool::TRUE {
            return Answer::Unknown;
        }
        let is_chosen = |&edge: &usize| self.solver.value_lit(self.edges[edge]) == lbool::TRUE;
        let mut cycles = Cycles::new(question, (0..self.edges.len()).filter(is_chosen));
        cycles.merge();
        let cuts = cycles.cuts();
        if cuts.is_empty() {
            return Answer::Cycle(cycles.edges());
        }
        for cut in cuts {
            let cut: Vec<Lit> = cut.into_iter().map(|edge| self.edges[edge]).collect();
            if cut.len() <= FEW_EDGES { self.at_least_two(&cut) } else { self.add(&cut) }
        }
        Answer::Unknown
    }

    fn new_literal(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    fn add(&mut self, clause: &[Lit]) {
        self.solver.add_clause_reuse(&mut clause.to_vec());
    }

    fn at_least_two(&mut self, literals: &[Lit]) {
        for left_out in 0..literals.len() {
            self.add(&[&literals[..left_out], &literals[left_out + 1..]].concat());
        }
    }

    fn exactly_two(&mut self, literals: &[Lit]) {
        if literals.len() > FEW_EDGES {
            return self.count_to_two(literals);
        }
        self.at_least_two(literals);
        for (i, &a) in literals.iter().enumerate() {
            for (j, &b) in literals[..i].iter().enumerate() {
                literals[..j].iter().for_each(|&c| self.add(&[!a, !b, !c]));
            }
        }
    }

    /// A sequential counter (Sinz, 2005), with both directions: `one` and `two` say that so many of
    /// the literals so far are true.
    fn count_to_two(&mut self, literals: &[Lit]) {
        let (mut one, mut two) = (literals[0], self.new_literal());
        self.add(&[!two]);
        for &literal in &literals[1..] {
            let (next_one, next_two) = (self.new_literal(), self.new_literal());
            self.add(&[!literal, !two]);
            self.add(&[!one, next_one]);
            self.add(&[!literal, next_one]);
            self.add(&[!next_one, one, literal]);
            self.add(&[!two, next_two]);
            self.add(&[!one, !literal, next_two]);
            self.add(&[!next_two, two, literal]);
            self.add(&[!next_two, one]);
            (one, two) = (next_one, next_two);
        }
        self.add(&[two]);
    }
}
