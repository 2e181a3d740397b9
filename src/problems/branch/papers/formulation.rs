//! The papers' five models. They differ in how they say "spanning tree", and share the vertices'
//! part.

use good_lp::{Expression, Variable, constraint, variable};

use super::super::options::{Method, Objective};
use super::spanning::{Arc, Builder, Strengthening};
use super::whole::Whole;
use crate::engine::Limits;
use crate::lp::{Algebra, Model, Projection, Row};
use crate::solve::Interrupt;
use crate::{Error, Stop};

/// Of a model as algebra and in the LP solver, with the rows that go with the variable.
const BYTES_PER_VARIABLE: u64 = 2000;
/// Each worker has an LP of its own, and one larger than this would not be solved in any case.
const MAX_BYTES: u64 = 2_000_000_000;

/// Which variables must be integral.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Integrality {
    All,
    Vertices,
    None,
}

pub(super) struct Formulation {
    pub(super) model: Model,
    /// For each edge its column, or those of its arcs: first the one that leaves its end `u`.
    pub(super) edges: Vec<Vec<usize>>,
    /// For each vertex the column that says whether it branches, if the objective asks that.
    pub(super) indicators: Vec<usize>,
    /// The columns that have a cost, with that cost.
    pub(super) costed_columns: Vec<(usize, f64)>,
    /// The vertices that count against a limit on branch vertices, each with its indicator.
    pub(super) counters: Vec<(usize, usize)>,
}

impl Formulation {
    pub(super) fn new(
        whole: &Whole,
        method: Method,
        integrality: Integrality,
        rows: Strengthening,
        limits: &Limits,
    ) -> Result<Self, Interrupt> {
        check_size(whole, method, limits)?;
        let size = whole.kernel.vertex_count();
        let mut builder = Builder { algebra: Algebra::default(), size, arcs: Vec::new(), limits };
        let is_directed = !matches!(method, Method::Subtour | Method::Cerulli);
        let mut edges = Vec::new();
        for link in &whole.kernel.links {
            let mut add = |ends| {
                let kind = variable().clamp(0, 1);
                let kind = if integrality == Integrality::All { kind.integer() } else { kind };
                builder.algebra.named("x", ends, kind)
            };
            let mut own = vec![add([link.u, link.v])];
            own.extend(is_directed.then(|| add([link.v, link.u])));
            builder.arcs.push(Arc { tail: link.u, head: link.v, used: own[0] });
            builder.arcs.push(Arc { tail: link.v, head: link.u, used: own[own.len() - 1] });
            edges.push(own);
        }
        if is_directed {
            builder.one_parent(rows);
        } else {
            let total: Expression = edges.iter().flatten().sum();
            builder.algebra.require(constraint!(total == (size - 1) as f64));
        }
        match method {
            Method::SingleCommodity | Method::Cerulli => builder.single_commodity(is_directed)?,
            Method::MultiCommodity => builder.multi_commodity()?,
            Method::Mtz => builder.miller_tucker_zemlin(rows)?,
            _ => {}
        }
        let mut this = with_vertices(builder.algebra, whole, method, integrality, &edges);
        if !whole.rules.is_empty() {
            this.allow_only_trees(size);
            let edges = this.projection();
            this.counters = whole.rules.add_to(&mut this.model, whole.problem.network, &edges);
        }
        Ok(this)
    }

    /// As printed, a directed model may have further arcs into the source. They only add degree,
    /// but could meet a row over the edges that the tree alone does not.
    pub(super) fn allow_only_trees(&mut self, vertex_count: usize) {
        let columns = self.edges.iter().flatten().map(|&column| (column, 1.0));
        self.model.add_row(Row::equal(columns, (vertex_count - 1) as f64));
    }

    /// The network's edges as sums of columns.
    pub(super) fn projection(&self) -> Projection {
        let edges = self.edges.iter().enumerate();
        let terms = edges.flat_map(|(edge, own)| own.iter().map(move |&column| (edge, column)));
        Projection::new(self.edges.len(), terms, [])
    }

    /// How much of each edge a point has.
    pub(super) fn edge_values(&self, point: &[f64]) -> Vec<f64> {
        self.edges.iter().map(|columns| columns.iter().map(|&c| point[c]).sum()).collect()
    }
}

/// Refuses a model that is too large for any run, and stops at one too large for this run.
fn check_size(whole: &Whole, method: Method, limits: &Limits) -> Result<(), Interrupt> {
    let (size, arcs) = (whole.kernel.vertex_count() as u64, 2 * whole.kernel.links.len() as u64);
    let variables = 2 * size + arcs * if method == Method::MultiCommodity { size } else { 2 };
    let bytes = variables.saturating_mul(BYTES_PER_VARIABLE);
    if bytes > MAX_BYTES {
        return Err(Interrupt::Failed(Error::Invalid(format!(
            "the network is too large for the {method} model, which would need up to {variables} \
             variables and about {:.1} GB; the limit is {} GB",
            bytes as f64 / 1e9,
            MAX_BYTES as f64 / 1e9
        ))));
    }
    if limits.has_room_for(bytes) { Ok(()) } else { Err(Stop::Memory.into()) }
}

/// The degree rows (2.4) and the objective. For the degree sum, Cerulli's (2.13) and (2.14), with
/// the `z >= 0` that is missing there. Leaves are 2 and the degrees' excess over 2.
fn with_vertices(
    mut algebra: Algebra,
    whole: &Whole,
    method: Method,
    integrality: Integrality,
    edges: &[Vec<Variable>],
) -> Formulation {
    let (problem, graph) = (whole.problem, &whole.kernel.graph);
    let (mut indicators, mut costed_columns) = (Vec::new(), Vec::new());
    let mut objective = Expression::from(whole.constant);
    let threshold = problem.model.max_degree.min(graph.vertex_count()) as f64;
    for vertex in 0..graph.vertex_count() {
        let degree: Expression = graph.at(vertex).iter().flat_map(|at| &edges[at.edge]).sum();
        let most = graph.degree(vertex) as f64;
        let add = |algebra: &mut Algebra, symbol, upper: f64, priority| {
            let kind = variable().clamp(0, upper);
            let kind = if integrality == Integrality::None { kind } else { kind.integer() };
            let added = algebra.named(symbol, [vertex], kind);
            algebra.set_priority(added, priority);
            added
        };
        let mut charged = degree - threshold;
        let mut costed = None;
        if problem.model.objective != Objective::Leaves {
            let branches = add(&mut algebra, "y", 1.0, 2);
            let lift =
                if method == Method::Cerulli { (graph.vertex_count() - 1) as f64 } else { most };
            algebra.require(constraint!(charged.clone() <= lift * branches));
            indicators.push(algebra.column(branches));
            charged += threshold * branches;
            costed =
                Some(branches).filter(|_| problem.model.objective == Objective::BranchVertices);
        }
        let costed = costed.unwrap_or_else(|| {
            let counted = add(&mut algebra, "z", most, 1);
            algebra.require(constraint!(charged <= counted));
            counted
        });
        objective.add_mul(problem.cost(vertex), costed);
        costed_columns.push((algebra.column(costed), problem.cost(vertex)));
    }
    let columns = |own: &Vec<Variable>| own.iter().map(|&one| algebra.column(one)).collect();
    let edges = edges.iter().map(columns).collect();
    Formulation {
        model: algebra.minimise(objective),
        edges,
        indicators,
        costed_columns,
        counters: Vec::new(),
    }
}
