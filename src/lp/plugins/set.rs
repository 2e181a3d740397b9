//! The plug-ins of a run.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use spanwright_cuts::Row;

use super::ledger::Ledger;
use super::node::Node;
use super::point::Point;
use super::proposal::{Branch, Cut, Outcome, adopt};
use crate::Result;
use crate::engine::Standing;

type AtPoint<T> = (&'static str, Arc<dyn Fn(&Point<'_>) -> Outcome<T> + Send + Sync>);
type AtNode<T> = (&'static str, Arc<dyn Fn(&mut Node<'_>) -> Outcome<T> + Send + Sync>);
type Priority = (&'static str, Arc<dyn Fn(Standing) -> Outcome<f64> + Send + Sync>);

/// The caller's own rows, cuts, branching, heuristics, bounds and node order, for any problem.
///
/// All workers share them, and may call them at the same time. Each has a name, under which the
/// statistics count its calls, time and effect. Several of one kind are called in the order given.
#[derive(Clone, Default)]
#[must_use]
pub struct Plugins {
    pub(super) lazy: Vec<AtPoint<Vec<Row>>>,
    pub(super) cuts: Vec<AtPoint<Vec<Cut>>>,
    pub(super) branching: Vec<AtNode<Option<Branch>>>,
    pub(super) heuristics: Vec<AtPoint<Option<Vec<f64>>>>,
    pub(super) bounds: Vec<AtNode<Option<f64>>>,
    order: Option<Priority>,
    pub(super) known: Option<Arc<[f64]>>,
    /// The value of the known optimum, once a run has checked it.
    pub(super) known_value: Option<f64>,
    pub(super) ledger: Ledger,
    names: Option<Arc<dyn Fn(usize) -> String + Send + Sync>>,
}

impl Plugins {
    /// No plug-ins.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds rows that every solution must meet. `find` is called at whole and at fractional
    /// points, and a whole point for which it returns no violated row is feasible.
    #[doc(alias = "lazy constraint")]
    pub fn lazy(
        mut self,
        name: &str,
        find: impl Fn(&Point<'_>) -> Outcome<Vec<Row>> + Send + Sync + 'static,
    ) -> Self {
        self.lazy.push((intern(name), Arc::new(find)));
        self
    }

    /// Adds cuts, as [`Row`]s or [`Cut`]s. `find` is called at fractional points. A global cut
    /// that a solution of the run violates is an error.
    #[doc(alias("user cut", "separator"))]
    pub fn cuts<C: Into<Cut>>(
        mut self,
        name: &str,
        find: impl Fn(&Point<'_>) -> Outcome<Vec<C>> + Send + Sync + 'static,
    ) -> Self {
        let find = move |point: &Point<'_>| Ok(find(point)?.into_iter().map(C::into).collect());
        self.cuts.push((intern(name), Arc::new(find)));
        self
    }

    /// Adds a branching rule, which is called at open nodes with a fractional point. `None` leaves
    /// the node to the next rule, and in the end to the problem's own.
    pub fn branching(
        mut self,
        name: &str,
        choose: impl Fn(&mut Node<'_>) -> Outcome<Option<Branch>> + Send + Sync + 'static,
    ) -> Self {
        self.branching.push((intern(name), Arc::new(choose)));
        self
    }

    /// Adds a heuristic, which may propose a value for each variable. It is called at the first
    /// point of the root and at the last of each open node. What is no solution is passed over.
    pub fn heuristic(
        mut self,
        name: &str,
        propose: impl Fn(&Point<'_>) -> Outcome<Option<Vec<f64>>> + Send + Sync + 'static,
    ) -> Self {
        self.heuristics.push((intern(name), Arc::new(propose)));
        self
    }

    /// Adds a lower bound on the solutions of a node. It is called where the LP leaves one open.
    pub fn bound(
        mut self,
        name: &str,
        bound: impl Fn(&mut Node<'_>) -> Outcome<Option<f64>> + Send + Sync + 'static,
    ) -> Self {
        self.bounds.push((intern(name), Arc::new(bound)));
        self
    }

    /// Sets the node order: the open node of least priority is next, and among equals the newest.
    #[doc(alias = "node selection")]
    pub fn node_order(
        self,
        name: &str,
        priority: impl Fn(Standing) -> Outcome<f64> + Send + Sync + 'static,
    ) -> Self {
        Self { order: Some((intern(name), Arc::new(priority))), ..self }
    }

    /// For debugging: follows an optimal solution, given by its variables. A plug-in that removes
    /// it, or a proof that overlooks it, ends the run with
    /// [`Error::OptimumRemoved`](crate::Error::OptimumRemoved).
    #[doc(alias = "debug solution")]
    pub fn known_optimum(self, values: Vec<f64>) -> Self {
        Self { known: Some(values.into()), ..self }
    }

    /// Says how messages write a variable. By default variable 3 is `x3`.
    pub fn variable_names(self, name: impl Fn(usize) -> String + Send + Sync + 'static) -> Self {
        Self { names: Some(Arc::new(name)), ..self }
    }

    /// Whether there is none, and no known optimum.
    pub fn is_empty(&self) -> bool {
        !self.needs_lp() && self.order.is_none() && self.known.is_none()
    }

    /// Whether they change which solutions are feasible.
    pub(crate) fn has_lazy(&self) -> bool {
        !self.lazy.is_empty()
    }

    /// Whether any of them proposes solutions.
    pub(crate) fn has_heuristics(&self) -> bool {
        !self.heuristics.is_empty()
    }

    pub(crate) fn lazy_names(&self) -> impl Iterator<Item = &'static str> {
        self.lazy.iter().map(|(name, _)| *name)
    }

    /// Whether any of them is called at the points of an LP.
    pub(crate) fn needs_lp(&self) -> bool {
        self.has_lazy() || self.needs_simplex()
    }

    /// Whether any of them may ask for a basis. Lazy rows do without, as they also judge solutions.
    pub(super) fn needs_simplex(&self) -> bool {
        self.cuts.len() + self.branching.len() + self.heuristics.len() + self.bounds.len() > 0
    }

    pub(crate) fn known_values(&self) -> Option<&[f64]> {
        self.known.as_deref()
    }

    /// For a new run, which remembers no row of another.
    pub(crate) fn for_run(self, known_value: Option<f64>) -> Self {
        Self { known_value, ledger: Ledger::default(), ..self }
    }

    /// For a run on another problem over the same variables.
    pub(crate) fn without_known_optimum(self) -> Self {
        Self { known: None, ..self }
    }

    pub(super) fn name_of(&self, variable: usize) -> String {
        self.names.as_ref().map_or_else(|| format!("x{variable}"), |name| name(variable))
    }

    /// A row for a message, as `1 <= x3 + 2 x5 <= 2`, with at most a few terms.
    pub(super) fn spell(&self, row: &Row) -> String {
        const SHOWN: usize = 12;
        let term = |&(variable, value): &(usize, f64)| match value {
            1.0 => self.name_of(variable),
            _ => format!("{value} {}", self.name_of(variable)),
        };
        let mut terms: Vec<String> = row.terms().iter().take(SHOWN).map(term).collect();
        if row.terms().len() > SHOWN {
            terms.push(format!("{} more terms", row.terms().len() - SHOWN));
        }
        let sum = if terms.is_empty() { "0".into() } else { terms.join(" + ") };
        match (row.lower(), row.upper()) {
            (f64::NEG_INFINITY, upper) => format!("{sum} <= {upper}"),
            (lower, f64::INFINITY) => format!("{sum} >= {lower}"),
            (lower, upper) => format!("{lower} <= {sum} <= {upper}"),
        }
    }

    /// For a search within a heuristic: only what gives rows. The known optimum may lie outside it.
    pub(crate) fn rows_only(&self) -> Self {
        let Self { lazy, cuts, ledger, names, .. } = self.clone();
        Self { lazy, cuts, ledger, names, ..Self::default() }
    }

    /// For a search with no objective or with more solutions, where the others need not hold.
    pub(crate) fn lazy_only(&self) -> Self {
        Self { cuts: Vec::new(), ..self.rows_only() }
    }

    pub(crate) fn order_name(&self) -> Option<&'static str> {
        self.order.as_ref().map(|(name, _)| *name)
    }

    /// The caller's priority of a node, or its bound if there is no node order.
    pub(crate) fn priority(&self, node: Standing) -> Result<f64> {
        self.order.as_ref().map_or(Ok(node.bound), |(name, order)| adopt(name, order(node)))
    }
}

impl fmt::Debug for Plugins {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn names<T>(plugins: &[(&'static str, T)]) -> Vec<&'static str> {
            plugins.iter().map(|(name, _)| *name).collect()
        }
        formatter
            .debug_struct("Plugins")
            .field("lazy", &names(&self.lazy))
            .field("cuts", &names(&self.cuts))
            .field("branching", &names(&self.branching))
            .field("heuristics", &names(&self.heuristics))
            .field("bounds", &names(&self.bounds))
            .field("node_order", &self.order_name())
            .finish_non_exhaustive()
    }
}

/// The statistics hold names for good, so each distinct one is allocated once and never freed.
fn intern(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    let interned = names.get(name).copied().unwrap_or_else(|| String::from(name).leak());
    names.insert(interned);
    interned
}
