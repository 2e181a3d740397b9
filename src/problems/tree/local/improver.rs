//! The local search as a whole, at the root and as a heuristic of the engine.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::domain::State;
use super::super::edge::IndexedEdge;
use super::super::host::Host;
use super::super::instance::{Instance, Tree};
use super::super::kernel::Kernel;
use super::chains::Chains;
use super::exchange::exchange;
use super::greedy::Greedy;
use super::guide::Guide;
use super::tally::Tally;
use crate::Result;
use crate::engine::{Context, Heuristic, Problem};
use crate::lp::Projection;

/// The penalties rise by this factor, at most these many times, until a tree is feasible.
const PRESSURE_GROWTH: f64 = 4.0;
const MAX_ROUNDS: usize = 7;
/// The most work a vertex for the chains, and for the exchanges, in a round. It is less after the
/// first and while a row is broken, since high penalties make almost any chain look promising.
const DESCENT_WORK_PER_VERTEX: usize = 60_000;
const REPAIR_WORK_PER_VERTEX: usize = 5_000;
/// In a search, the kicks of a turn get half of its allowance, but at least this much work a vertex
/// and no more than this beyond.
const LEAST_TURN_PER_VERTEX: u64 = 500;
const MAX_TURN: u64 = 50_000_000;
/// Its work as a part of the search's.
const SHARE: f64 = 0.15;

pub(in super::super) struct Improver<'k> {
    kernel: &'k Kernel,
    guide: &'k Guide,
    /// The problem, if edges may be taken from outside the kernel.
    whole: Option<&'k Instance<'k>>,
    /// The best tree that it has, which may be infeasible.
    best: Option<Chains<'k>>,
}

impl<'k> Improver<'k> {
    pub(in super::super) fn new(kernel: &'k Kernel, guide: &'k Guide) -> Self {
        Self { kernel, guide, whole: None, best: None }
    }

    /// Lets it use any edge, if the network is complete and there are no rows.
    pub(in super::super) fn beyond_kernel(self, instance: &'k Instance<'k>) -> Self {
        let is_possible = instance.network.is_complete() && self.kernel.rows.is_empty();
        Self { whole: is_possible.then_some(instance), ..self }
    }

    /// The weight of its best tree, if that is feasible.
    pub(in super::super) fn weight(&self) -> Option<f64> {
        self.best.as_ref().filter(|best| best.tally.is_feasible()).map(|best| best.tally.weight)
    }

    /// Builds a tree greedily, from the edges at the places `first` and then in the guide's order,
    /// and repairs and improves it.
    pub(in super::super) fn construct(&mut self, first: &[usize], host: &mut dyn Host) {
        let (kernel, guide) = (self.kernel, self.guide);
        let mut degrees = vec![0; kernel.vertex_count()];
        first.iter().flat_map(|&place| kernel.edges[place].ends()).for_each(|v| degrees[v] += 1);
        let is_busy: Vec<_> = degrees.into_iter().map(|degree| degree > 2).collect();
        let is_favoured = if first.is_empty() { &guide.is_favoured } else { &is_busy };
        let mut greedy = Greedy::new(kernel, &[first, &guide.order].concat(), is_favoured);
        greedy.force(guide.order.iter().copied());
        if greedy.is_spanning() {
            self.start_from(Tally::new(kernel, guide, &greedy.places), host);
        }
    }

    fn start_from(&mut self, tally: Tally<'k>, host: &mut dyn Host) {
        let found = self.repair(tally, host);
        host.spend(50 * self.kernel.edges.len() + 400 * self.kernel.vertex_count());
        let rank = |own: &Chains<'_>| (!own.tally.is_feasible(), own.tally.merit());
        if self.best.as_ref().is_none_or(|best| rank(&found) <= rank(best)) {
            self.best = Some(found);
        }
    }

    /// Starts from a tree of the network, as far as the kernel has its edges.
    pub(in super::super) fn adopt(&mut self, tree: &[usize], host: &mut dyn Host) {
        if let Some(whole) = self.whole.filter(|_| tree.len() + 1 == self.kernel.vertex_count()) {
            let mut tally = Tally::new(self.kernel, self.guide, &[]);
            for edge in IndexedEdge::look_up(whole.network, tree) {
                let place = tally.admit(edge);
                tally.add(place);
            }
            return self.start_from(tally, host);
        }
        let places = tree.iter().filter_map(|&index| self.kernel.place(index));
        let places = places.filter(|&place| self.kernel.domain.edges[place] != State::Out);
        self.construct(&Vec::from_iter(places), host);
    }

    fn repair(&self, tally: Tally<'k>, host: &mut dyn Host) -> Chains<'k> {
        let (kernel, size) = (self.kernel, self.kernel.vertex_count());
        offer(&tally, host);
        let (mut chains, mut pressure) = (Chains::new(tally, self.whole), 1.0);
        for round in 0..MAX_ROUNDS {
            chains.tally.set_pressure(pressure);
            let is_guided = round == 0 && chains.tally.meets_rows();
            let budget =
                size * if is_guided { DESCENT_WORK_PER_VERTEX } else { REPAIR_WORK_PER_VERTEX };
            if kernel.limits_degrees() {
                for vertex in 0..size {
                    if round == 0
                        || chains.tally.excess() == 0
                        || chains.tally.is_overloaded(vertex)
                    {
                        chains.wake(vertex);
                    }
                }
                chains.descend(budget, host);
            }
            let needs_exchanges = !kernel.rows.is_empty() || kernel.max_branch_vertices.is_some();
            if needs_exchanges && exchange(&mut chains.tally, budget, host) {
                chains = Chains::new(chains.tally, self.whole);
            }
            if chains.tally.is_feasible() || !host.spend(0) {
                break;
            }
            pressure *= PRESSURE_GROWTH;
        }
        offer(&chains.tally, host);
        chains
    }

    /// Iterated local search from its best tree, for about this much work.
    pub(in super::super) fn kick(&mut self, work: usize, seed: u64, host: &mut dyn Host) {
        let Some(chains) = &mut self.best else { return };
        let (random, size) =
            (&mut Xoshiro256PlusPlus::seed_from_u64(seed), self.kernel.vertex_count());
        let end = chains.work + work;
        let mut next_offer = chains.work;
        while chains.work < end && host.spend(200) {
            let mut vertex = random.random_range(0..size);
            if chains.tally.excess() > 0 {
                let mut all = (vertex..size).chain(0..vertex);
                vertex = all.find(|&own| chains.tally.is_overloaded(own)).unwrap_or(vertex);
            }
            chains.kick(vertex, random.random_range(1..=3), random, host);
            // An offer is checked edge by edge, which must not take longer than the search.
            if chains.work >= next_offer && offer(&chains.tally, host) {
                next_offer = chains.work + 2000 * size;
            }
        }
        offer(&chains.tally, host);
    }

    /// As a plug-in. Its guides are values of the kernel's edges, or points that `edges` maps to
    /// such values.
    pub(in super::super) fn heuristic(self, edges: Option<&'k Projection>) -> LocalSearch<'k> {
        LocalSearch { improver: self, edges, adopted: f64::INFINITY }
    }
}

/// Offers a tree that is feasible and better, and says whether it was.
fn offer(tally: &Tally<'_>, host: &mut dyn Host) -> bool {
    let is_better = tally.weight < host.cutoff() && tally.is_feasible();
    if is_better {
        host.offer(tally.places().into_iter().map(|place| tally.edges[place].index).collect());
    }
    is_better
}

pub(in super::super) struct LocalSearch<'k> {
    improver: Improver<'k>,
    edges: Option<&'k Projection>,
    /// The weight of the last incumbent that it has started from.
    adopted: f64,
}

impl<P: Problem<Solution = Tree>> Heuristic<P> for LocalSearch<'_> {
    fn search(&mut self, guide: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let Some(guide) = guide else { return Ok(()) };
        let values = self.edges.map_or_else(|| guide.to_vec(), |edges| edges.values(guide));
        let kernel = self.improver.kernel;
        let is_used =
            |&place: &usize| values[place] > 0.1 && kernel.domain.edges[place] != State::Out;
        let mut first: Vec<_> = (0..values.len()).filter(is_used).collect();
        first.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
        self.improver.construct(&first, context);
        if let Some(best) = context.incumbent().filter(|_| context.incumbent_value() < self.adopted)
        {
            self.improver.adopt(&best, context);
        }
        if kernel.limits_degrees() {
            let least = LEAST_TURN_PER_VERTEX * kernel.vertex_count() as u64;
            let work = (context.allowance() / 2).clamp(least, least + MAX_TURN);
            self.improver.kick(work as usize, context.next_seed(), context);
        }
        self.adopted = context.incumbent_value();
        Ok(())
    }

    fn share(&self) -> f64 {
        SHARE
    }

    fn name(&self) -> &'static str {
        "local-search"
    }
}
