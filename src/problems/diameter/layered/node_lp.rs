//! The LP of a node: its rows and plug-ins, the trees that are made of its points, and the arcs
//! that it eliminates.

use std::collections::BTreeMap;

use super::super::annealing::{REFINING_SWEEPS, offer, refine};
use super::super::instance::{IndexedTree, offer_if_feasible};
use super::super::levels::Levels;
use super::super::repair::repair;
use super::centred::Centred;
use super::formulation::Formulation;
use super::graph::LayeredGraph;
use super::node::LayeredSearch;
use super::region::Region;
use super::separation::LayeredCuts;
use super::side_rows::{BranchCopy, DegreeSubsets, add_copy_rows, add_edge_rows, projection};
use crate::Result;
use crate::engine::{Context, Role};
use crate::lp::{BranchRows, NodeLp, Tightened};

/// What the LP's last point has to branch on.
#[derive(Default)]
pub(super) struct Fractions {
    /// For each copy, `(vertex, depth, sum of its values up to that depth)`.
    pub(super) depths: Vec<(usize, usize, f64)>,
    /// Vertices, each with the sum of its copies' `y`.
    pub(super) branch_vertices: Vec<(usize, f64)>,
    /// Edges by their indices, each with the sum of its arcs.
    pub(super) edges: Vec<(usize, f64)>,
    /// The children that a plug-in has chosen.
    pub(super) children: Option<Vec<BranchRows>>,
}

/// Solves the LP, which starts from the cuts of these components, and drops the arcs that it fixes.
/// Unless it is cut off early, its duals of the rules' rows become the `multipliers`.
pub(super) fn solve_lp(
    graph: &mut LayeredGraph,
    node: &Centred,
    region: Option<&Region>,
    components: &[(usize, Vec<usize>)],
    multipliers: &mut Vec<f64>,
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<Fractions> {
    log::trace!("an LP on {} arcs, with {} initial cuts", graph.arc_count(), components.len());
    let (formulation, mut model) = Formulation::new(graph, components);
    let (mut edge_rows, mut branch_copies, mut edges) = (Vec::new(), Vec::new(), None);
    if let Some(region) = region {
        let edges = edges.insert(projection(&formulation, region));
        edge_rows = add_edge_rows(&mut model, graph, region, edges);
        branch_copies = add_copy_rows(&mut model, &formulation, region);
    }
    let (mut fractions, mut ranges) = (Fractions::default(), Vec::new());
    context.measure(Role::Bounder, "lp", |context| {
        let mut lp = NodeLp::new(&model).separator(LayeredCuts::new(&formulation));
        if let Some(edges) = &edges {
            lp = lp.plugins(&context.problem().instance.plugins, edges, &node.rows);
        }
        if !branch_copies.is_empty() {
            lp = lp.separator(DegreeSubsets(&branch_copies));
        }
        let tightened = lp.solve(context, |values, context| {
            offer_rounded(&formulation, region, values, context);
            context.guide(&[])
        })?;
        fractions = Fractions::new(&formulation, &branch_copies, &tightened);
        if tightened.bound < context.cutoff()
            || multipliers.is_empty() && tightened.bound.is_finite()
        {
            let price = |(factor, row): (f64, usize)| -factor * tightened.duals[row];
            *multipliers = edge_rows.iter().map(|row| row.map_or(0.0, price)).collect();
        }
        ranges = tightened.ranges;
        Ok(u64::from(context.should_stop()))
    })?;
    let is_open = |column: usize| ranges[column].1 > 0.0;
    let is_kept: Vec<bool> = graph
        .ends()
        .enumerate()
        .map(|(arc, (_, head))| is_open(arc) && is_open(formulation.columns[head as usize]))
        .collect();
    graph.retain(|arc| is_kept[arc]);
    Ok(fractions)
}

impl Fractions {
    fn new(formulation: &Formulation, branch_copies: &[BranchCopy], lp: &Tightened) -> Self {
        let (graph, values) = (formulation.graph, &lp.values);
        let depths = graph.terminals.iter().flat_map(|&vertex| {
            let cumulative = formulation.cumulative_values(vertex, values);
            cumulative.map(move |(depth, value)| (vertex, depth, value))
        });
        Self {
            depths: depths.collect(),
            branch_vertices: sums(
                branch_copies.iter().map(|own| (own.vertex, values[own.indicator])),
            ),
            edges: sums(
                graph.edges.iter().zip(values).map(|(&edge, &value)| (edge as usize, value)),
            ),
            children: lp.children.clone(),
        }
    }
}

/// The sum of the positive values of each key.
fn sums(entries: impl Iterator<Item = (usize, f64)>) -> Vec<(usize, f64)> {
    let mut sums = BTreeMap::new();
    entries
        .filter(|own| own.1 > 0.0)
        .for_each(|(key, value)| *sums.entry(key).or_default() += value);
    sums.into_iter().collect()
}

/// Offers the trees that short annealings make of a point.
fn offer_rounded(
    formulation: &Formulation,
    region: Option<&Region>,
    values: &[f64],
    context: &mut Context<'_, LayeredSearch<'_>>,
) {
    let instance = context.problem().instance;
    let median =
        |vertex| formulation.cumulative_values(vertex, values).find(|value| value.1 >= 0.5);
    let depths = (0..instance.vertex_count()).map(|v| median(v).map_or(0, |value| value.0));
    let depths: Vec<usize> = depths.collect();
    if let Some(tree) = region.and_then(|region| round(formulation.graph, region, &depths, values))
    {
        offer_if_feasible(tree.clone(), context);
        if !instance.shortcuts.is_separable {
            return repair(instance, &tree, context);
        }
    }
    if let Some(levels) = Levels::new(instance, depths) {
        offer(instance, &levels.tree(), context);
        refine(instance, levels, REFINING_SWEEPS, context);
    }
}

/// Each vertex joins at its wanted depth, or as soon after as it can, by its arc of the highest
/// value from a vertex that has joined. An integral point gives its own tree.
fn round(
    graph: &LayeredGraph,
    region: &Region,
    wanted: &[usize],
    values: &[f64],
) -> Option<IndexedTree> {
    let mut depths = vec![usize::MAX; graph.size];
    region.centre.iter().for_each(|&vertex| depths[vertex] = 0);
    let mut arcs = Vec::new();
    for depth in 1..=graph.layers {
        for &vertex in &graph.terminals {
            if depths[vertex] != usize::MAX || wanted[vertex] > depth {
                continue;
            }
            let above = |arc: usize| depths[graph.tails[arc] as usize % graph.size];
            let best =
                graph.arcs_into(vertex).filter(|&arc| above(arc) < depth).max_by(|&a, &b| {
                    values[a].total_cmp(&values[b]).then(graph.costs[b].total_cmp(&graph.costs[a]))
                });
            if let Some(arc) = best {
                depths[vertex] = above(arc) + 1;
                arcs.push((arc, vertex));
            }
        }
    }
    (arcs.len() == graph.terminals.len()).then(|| region.tree(graph, arcs.into_iter()))
}
