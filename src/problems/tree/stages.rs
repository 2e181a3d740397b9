//! From the minimum spanning tree to a proof: the root, and the searches of the plan.

use super::cutting::{self, Cutting, Formulation};
use super::domain::State;
use super::edge::IndexedEdge;
use super::host::{Host, RunHost};
use super::instance::{Subproblem, Tree};
use super::kernel::Kernel;
use super::lagrangian::{self, Lagrangian, Start};
use super::local::Improver;
use super::options::Method;
use super::plan::{HEURISTICS, Plan, last_method, trial_nodes};
use super::root::{End, Root};
use super::scan::{Costed, Scanner, poll};
use super::spec::Options;
use crate::engine::{Bound, Fate, Problem};
use crate::solve::{SearchSetup, misfit};
use crate::{Status, Stop};

/// The root keeps looking for better trees while it has more edges a vertex than this to search.
const SMALL_KERNEL_PER_VERTEX: usize = 12;
/// No search on more edges would end, and each step on them would take too long to heed a limit.
const MAX_KERNEL: usize = 500_000;
/// Of a kernel with its relaxation and its LP, for each thread.
const BYTES_PER_EDGE: usize = 1500;
/// The work a vertex of the first kicks at the root. It doubles while they succeed.
const FIRST_KICKS_PER_VERTEX: usize = 5_000;
/// The most work that kicks take at a time.
const TURN_WORK: usize = 200_000_000;
/// If no search can follow and there is no time limit, the kicks get these many turns, which is
/// some tens of seconds.
const UNTIMED_TURNS: usize = 100;

const TOO_LARGE: &str = "the bound leaves more edges than an exact search can take, \
    so the run went on with local search alone";

pub(super) struct Stages<'a, 'r, 'h> {
    pub(super) scanner: &'a Scanner<'a>,
    pub(super) options: &'a Options,
    pub(super) host: RunHost<'r, 'h>,
}

impl Stages<'_, '_, '_> {
    pub(super) fn run(&mut self, plan: &Plan, minimum: &[Costed]) -> Result<(), End> {
        if let Some((root, method)) = self.resumed_root()? {
            return self.search(&root, method, None);
        }
        if plan.skips_root {
            let network = self.host.instance.network;
            let root = Root::new(Kernel::new(network, &plan.rules, IndexedEdge::all(network)));
            return self.search(&root, plan.method, None);
        }
        self.host.run.method = Method::Lagrangian.name();
        let root = self.root(minimum);
        if matches!(root, Err(End::Exhausted)) {
            self.host.run.count_root(Fate::Pruned);
        }
        let mut root = root?;
        if !root.is_exact {
            return self.improve(&root);
        }
        if plan.method != Method::Auto {
            return self.search(&root, plan.method, None);
        }
        let nodes = trial_nodes(&root.kernel, root.kernel.domain.places(State::Free).count());
        let nodes = nodes.saturating_sub(self.host.run.earlier_nodes());
        if nodes > 0 {
            self.search(&root, Method::Lagrangian, Some(nodes))?;
            poll(self.host.run)?;
            root.fix(&mut self.host)?;
        }
        self.search(&root, last_method(&root.kernel, self.options), None)
    }

    /// The kernel and the method of a checkpoint's open nodes.
    fn resumed_root(&mut self) -> Result<Option<(Root, Method)>, End> {
        let (run, instance) = (&self.host.run, self.host.instance);
        let (Some(premise), Some(method)) = (run.resumed_premise()?, run.resumed_method()) else {
            return Ok(None);
        };
        let method = method.parse().map_err(|_| misfit())?;
        let read = |own: &Vec<_>| Kernel::from_premise(instance.network, instance.rules, own);
        let mut root = Root::new(premise.parts.first().and_then(read).ok_or_else(misfit)?);
        root.find_multipliers(&mut self.host)?;
        Ok(Some((root, method)))
    }

    /// The root, with an exact kernel unless that is too large.
    fn root(&mut self, minimum: &[Costed]) -> Result<Root, End> {
        let (scanner, host) = (self.scanner, &mut self.host);
        let mut root = Root::with_candidates(scanner, minimum, host)?;
        root.ascend(scanner, host)?;
        let size = root.kernel.vertex_count();
        let mut kicks =
            if root.kernel.limits_degrees() { FIRST_KICKS_PER_VERTEX * size } else { 0 };
        let (was_exact, mut is_improving) = (root.is_exact, true);
        while !root.is_exact && is_improving {
            root.widen(SMALL_KERNEL_PER_VERTEX * size, scanner, host)?;
            if !root.is_exact {
                let before = host.incumbent_value();
                root.find_trees(kicks, host)?;
                is_improving = host.incumbent_value() < before && kicks < TURN_WORK;
                kicks = TURN_WORK.min(2 * kicks);
            }
        }
        if !root.is_exact {
            let bytes = BYTES_PER_EDGE * host.run.settings.thread_count();
            let mut most = MAX_KERNEL;
            while most > 0 && !host.run.limits.has_room_for((most * bytes) as u64) {
                most /= 2;
            }
            root.widen(most, scanner, host)?;
        }
        if root.is_exact && !was_exact {
            root.fix(host)?;
            root.ascend(scanner, host)?;
        }
        if root.is_exact && kicks > 0 {
            root.find_trees(kicks, host)?;
            root.fix(host)?;
        }
        Ok(root)
    }

    /// Searches the root's kernel. A `trial` of so many nodes does not go into checkpoints.
    fn search(&mut self, root: &Root, method: Method, trial: Option<u64>) -> Result<(), End> {
        let (run, instance, kernel) = (&mut *self.host.run, self.host.instance, &root.kernel);
        run.method = method.name();
        let (guide, best) = (&root.guide()?, run.incumbent().map(|best| best.edge_indices.clone()));
        let postsolve = |trees: &[&Tree]| instance.candidate(trees[0].clone());
        let outcome = if method == Method::Lagrangian {
            let start = Start { multipliers: &root.multipliers, guide };
            let search = Lagrangian::new(instance, kernel, run.bound(), start);
            let mut setup = setup(&search, best);
            match trial {
                Some(nodes) => setup.node_limit = nodes,
                None => setup = setup.stage(),
            }
            run.search(setup, postsolve, |own| Ok(lagrangian::toolkit(own))).map(|own| own.status)
        } else {
            let relaxation = root.relaxation()?;
            let tree: Vec<_> = relaxation.tree_places().collect();
            let formulation = Formulation::new(kernel, &relaxation.contraction, &tree);
            let search = Cutting::new(instance, kernel, run.bound(), formulation);
            let (plugins, options) = (&run.plugins().clone(), self.options);
            let equip = |own| cutting::toolkit(own, guide, options, plugins);
            run.search(setup(&search, best).stage().plugged(), postsolve, equip)
                .map(|own| own.status)
        };
        match outcome? {
            Status::Optimal | Status::Infeasible if !run.is_share() => Err(End::Exhausted),
            _ => Ok(()),
        }
    }

    /// Iterated local search on all threads, where no exact search can be posed.
    fn improve(&mut self, root: &Root) -> Result<(), End> {
        let (run, instance, kernel) = (&mut *self.host.run, self.host.instance, &root.kernel);
        run.method = HEURISTICS;
        run.notes.push(TOO_LARGE.into());
        let (guide, bound) = (&root.guide()?, run.bound());
        let turns = run.settings.time_limit.map_or(UNTIMED_TURNS, |_| usize::MAX);
        let search = Subproblem::<(), ()>::new(instance, kernel, bound, ());
        let best = run.incumbent().map(|best| best.edge_indices.clone());
        let postsolve = |trees: &[&Tree]| instance.candidate(trees[0].clone());
        run.phase(setup(&search, best).plugged(), postsolve, |_, context| {
            let mut improver = Improver::new(kernel, guide).beyond_kernel(instance);
            for _ in 0..turns {
                if context.should_stop() {
                    break;
                }
                if improver.weight().is_none_or(|own| context.cutoff() < own - guide.unit) {
                    improver.adopt(&context.incumbent().unwrap_or_default(), context);
                }
                improver.kick(TURN_WORK, context.next_seed(), context);
            }
            Ok(Bound::AtLeast(bound))
        })?;
        Err(Stop::Memory.into())
    }
}

fn setup<P: Problem<Solution = Tree>>(search: &P, start: Option<Tree>) -> SearchSetup<'_, P> {
    SearchSetup::sum(std::slice::from_ref(search), 0.0, Vec::from_iter(start))
}
