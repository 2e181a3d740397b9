//! The heuristics at the root.

use super::super::domain::State;
use super::super::edge::IndexedEdge;
use super::super::host::{Host, RunHost};
use super::super::instance::Tree;
use super::super::lagrangian::Multipliers;
use super::super::local::{Greedy, Guide, Improver};
use super::state::{End, Root, check, relax};
use crate::engine::Role;

/// While no tree meets the rows, the heuristics try the multipliers times each of these, which
/// makes the weights count for ever less.
const EMPHASES: [f64; 3] = [1.5, 4.0, 30.0];

impl Root {
    pub(in super::super) fn guide(&self) -> Result<Guide, End> {
        self.guide_by(&self.multipliers)
    }

    fn guide_by(&self, multipliers: &Multipliers) -> Result<Guide, End> {
        let (kernel, relaxation) = (&self.kernel, relax(&self.kernel, multipliers)?);
        let vertices = 0..kernel.vertex_count();
        let vertex_prices: Vec<_> = vertices.map(|v| multipliers.of_vertex(v)).collect();
        let reduced = relaxation.contraction.free.iter().copied().zip(relaxation.reduced_costs());
        let order = relaxation.ranked().map(|(place, _)| place).collect();
        let prices = (&vertex_prices[..], multipliers.of_rows());
        let mut guide = Guide::new(kernel, prices, reduced.collect(), order, self.unit);
        let states = kernel.domain.vertices.iter().enumerate();
        let branching = states.filter(|own| *own.1 == State::In).map(|(vertex, _)| vertex);
        branching.chain(relaxation.branch_vertices()).for_each(|v| guide.is_favoured[v] = true);
        Ok(guide)
    }

    /// Builds a tree and improves it. Then spends the work `kicks` on the best one.
    pub(in super::super) fn find_trees(
        &mut self,
        kicks: usize,
        host: &mut RunHost<'_, '_>,
    ) -> Result<(), End> {
        let (start, before) = (host.run.seconds(), host.incumbent_value());
        host.source = "local-search";
        self.build_tree(1.0, kicks, host)?;
        if self.ascent.has_converged && !self.kernel.rows.is_empty() {
            for emphasis in EMPHASES {
                if host.run.incumbent().is_none() {
                    self.build_tree(emphasis, kicks, host)?;
                }
            }
        }
        let effect = usize::from(host.incumbent_value() < before);
        host.record((Role::Heuristic, "local-search"), start, effect);
        Ok(())
    }

    fn build_tree(
        &mut self,
        emphasis: f64,
        kicks: usize,
        host: &mut RunHost<'_, '_>,
    ) -> Result<(), End> {
        let (mut guide, mut first) =
            (self.guide_by(&self.multipliers.scaled(emphasis))?, Vec::new());
        if !self.is_exact && self.kernel.limits_degrees() {
            let candidates = self.kernel.edges.len();
            first = self.completed_tree(&guide, host);
            check(host)?;
            if self.kernel.edges.len() > candidates {
                guide = self.guide_by(&self.multipliers.scaled(emphasis))?;
            }
        }
        let mut improver = Improver::new(&self.kernel, &guide);
        if !self.is_exact {
            improver = improver.beyond_kernel(host.instance);
        }
        improver.adopt(&first, host);
        if kicks > 0 {
            if let Some(best) = host.run.incumbent().map(|best| best.edge_indices.clone()) {
                improver.adopt(&best, host);
            }
            improver.kick(kicks, host.run.settings.seed ^ kicks as u64, host);
        }
        check(host)
    }

    /// The greedy tree, with edges from the whole network where the candidates do not suffice.
    /// Those become candidates, and so do the incumbent's.
    fn completed_tree(&mut self, guide: &Guide, host: &mut RunHost<'_, '_>) -> Tree {
        let (network, rules) = (host.instance.network, host.instance.rules);
        let mut greedy = Greedy::new(&self.kernel, &guide.order, &guide.is_favoured);
        greedy.complete(network, rules, &guide.row_prices, || host.spend(0));
        let own = greedy.places.iter().map(|&place| &self.kernel.edges[place]);
        let tree = own.chain(&greedy.others).map(|edge| edge.index).collect();
        let (mut edges, best) = (greedy.others, host.run.incumbent());
        edges.extend(IndexedEdge::look_up(network, best.map_or(&[], |own| &own.edge_indices)));
        if edges.iter().any(|edge| self.kernel.place(edge.index).is_none()) {
            self.add_edges(edges, host);
        }
        tree
    }
}
