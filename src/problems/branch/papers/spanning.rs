//! The rows by which the compact models say that the chosen arcs span the network.
//!
//! The first vertex is the source. Arcs into it are left free, as printed: they only add degree.
//! Bounds that the papers leave infinite are set where they cut off no optimum of any relaxation.

use good_lp::{Expression, Variable, constraint, variable};

use crate::Stop;
use crate::engine::Limits;
use crate::lp::Algebra;

const SOURCE: usize = 0;
/// The limits are looked at after this many arcs.
const ARCS_PER_CHECK: usize = 4096;

/// The rows that the paper adds to its basic models. Its Table 5.7 leaves them out in turn.
#[derive(Clone, Copy)]
pub(crate) struct Strengthening {
    /// (2.16): at most one of an edge's two arcs.
    pub(crate) one_direction: bool,
    /// (2.37) in place of (2.29).
    pub(crate) lifted_steps: bool,
    /// (2.38) and (2.39) in place of (2.30) and (2.31).
    pub(crate) lifted_source: bool,
}

impl Strengthening {
    pub(crate) const ALL: Self =
        Self { one_direction: true, lifted_steps: true, lifted_source: true };
}

/// An arc, and the variable that lets the tree use it.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) tail: usize,
    pub(super) head: usize,
    pub(super) used: Variable,
}

pub(super) struct Builder<'a> {
    pub(super) algebra: Algebra,
    pub(super) size: usize,
    /// The two arcs of an edge are neighbours.
    pub(super) arcs: Vec<Arc>,
    pub(super) limits: &'a Limits,
}

impl Builder<'_> {
    fn arc(&self, index: usize) -> Result<Arc, Stop> {
        let stop = index.is_multiple_of(ARCS_PER_CHECK).then(|| self.limits.reached()).flatten();
        stop.map_or(Ok(self.arcs[index]), Err)
    }

    /// (2.8) and (2.16).
    pub(super) fn one_parent(&mut self, rows: Strengthening) {
        let mut entering = vec![Expression::default(); self.size];
        self.arcs.iter().for_each(|arc| entering[arc.head] += arc.used);
        entering.into_iter().skip(1).for_each(|sum| self.algebra.require(constraint!(sum == 1)));
        for pair in self.arcs.chunks(2).filter(|_| rows.one_direction) {
            self.algebra.require(constraint!(pair[0].used + pair[1].used <= 1));
        }
    }

    /// (2.9) to (2.11), or on edges Cerulli's (2.3) to (2.6), in which a chosen edge needs no flow.
    pub(super) fn single_commodity(&mut self, is_directed: bool) -> Result<(), Stop> {
        let total = (self.size - 1) as f64;
        let mut sent = vec![Expression::default(); self.size];
        for index in 0..self.arcs.len() {
            let Arc { tail, head, used } = self.arc(index)?;
            let flow = self.algebra.named("f", [tail, head], variable().clamp(0, total));
            self.algebra.require(constraint!(flow <= total * used));
            if is_directed {
                self.algebra.require(constraint!(used <= flow));
            }
            sent[tail] += flow;
            sent[head] -= flow;
        }
        self.balance(sent, |vertex| if vertex == SOURCE { total } else { -1.0 });
        Ok(())
    }

    /// (2.19) to (2.22). The source's own commodity has nowhere to go, and is left out.
    pub(super) fn multi_commodity(&mut self) -> Result<(), Stop> {
        for sink in 1..self.size {
            let mut sent = vec![Expression::default(); self.size];
            for index in 0..self.arcs.len() {
                let Arc { tail, head, used } = self.arc(index)?;
                let flow = self.algebra.named("f", [tail, head, sink], variable().clamp(0, 1));
                self.algebra.require(constraint!(flow <= used));
                sent[tail] += flow;
                sent[head] -= flow;
            }
            self.balance(sent, |vertex| f64::from(vertex == SOURCE) - f64::from(vertex == sink));
        }
        Ok(())
    }

    fn balance(&mut self, sent: Vec<Expression>, supply: impl Fn(usize) -> f64) {
        for (vertex, sent) in sent.into_iter().enumerate() {
            self.algebra.require(constraint!(sent == supply(vertex)));
        }
    }

    /// (2.37) to (2.39), or the rows (2.29) to (2.31) that they lift.
    pub(super) fn miller_tucker_zemlin(&mut self, rows: Strengthening) -> Result<(), Stop> {
        let size = self.size as f64;
        let (least, most) = if rows.lifted_source { (0.0, size) } else { (1.0, size - 1.0) };
        let label = |vertex| {
            let range = if vertex == SOURCE { (0.0, 0.0) } else { (least, most) };
            self.algebra.named("u", [vertex], variable().clamp(range.0, range.1))
        };
        let labels: Vec<Variable> = (0..self.size).map(label).collect();
        let mut from_source = vec![None::<Expression>; self.size];
        for index in 0..self.arcs.len() {
            let Arc { tail, head, used } = self.arc(index)?;
            if tail == SOURCE {
                *from_source[head].get_or_insert_default() += used;
            } else if head != SOURCE {
                let lift = if rows.lifted_steps { size - 2.0 } else { 0.0 };
                let step = lift * self.arcs[index ^ 1].used + size * used + labels[tail];
                self.algebra.require(constraint!(step <= labels[head] + (size - 1.0)));
            }
        }
        // Parallel arcs from the source count as one.
        for (label, used) in labels.into_iter().zip(from_source).filter(|_| rows.lifted_source) {
            let Some(used) = used else { continue };
            self.algebra.require(constraint!(label + (size - 1.0) * used.clone() <= size));
            self.algebra.require(constraint!(label + used >= 2));
        }
        Ok(())
    }
}
