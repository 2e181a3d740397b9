//! The choice of a method, from the limit, the constraints, the plug-ins, the size of the network
//! and the memory. What each shortcut assumes is listed in [`super::shortcuts`].

use super::instance::Instance;
use super::shortcuts::Shortcuts;
use super::{BoundedDiameter, Method, ShallowTree, kruskal, layered, mtz, paths};
use crate::lp::Plugins;
use crate::message::option_as;
use crate::solve::{Rules, Run};
use crate::{Error, Result};

/// What a report names as its method when that is none of [`Method`].
pub(super) const OTHER_METHODS: [&str; 3] = [MINIMUM_TREE, STARS, HEURISTICS];
pub(super) const MINIMUM_TREE: &str = "minimum-spanning-tree";
const STARS: &str = "stars";
const HEURISTICS: &str = "heuristics";

/// Without a memory limit, no model of more than this is built.
const DEFAULT_MODEL_BYTES: u64 = 3 << 30;
/// Sorting more edges than this takes over a second, in which no limit is checked.
const MAX_SORTED_EDGES: usize = 8_000_000;
/// The LP of paths has two columns an edge, and with more edges than this its root takes minutes.
const MAX_LP_EDGES: usize = 200_000;
/// A node with an LP costs far more than this many of the Kruskal search, but so does the layered
/// graph under the constraints that call for one.
const KRUSKAL_NODES_PER_LP: u64 = 6;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Plan {
    /// A depth of 1: every centre is tried.
    Stars,
    /// Short searches if the limit is loose, and then the layered graph.
    TrialThenLayered,
    Layered,
    Kruskal,
    Mtz,
    Paths,
    /// No model fits in memory, so the minimum spanning tree stays the bound.
    Heuristics,
}

impl Plan {
    /// The plan if the memory allows it.
    pub(super) fn new(
        problem: &BoundedDiameter<'_>,
        rules: &Rules,
        plugins: &Plugins,
    ) -> Result<Self> {
        let is_separable = Shortcuts::new(rules, plugins.has_lazy()).is_separable;
        let is_shallow = problem.model.limit().depth() == 1;
        Ok(match problem.options.method {
            Method::Kruskal if plugins.needs_lp() => {
                let [kruskal, layered] =
                    [Method::Kruskal, Method::Layered].map(|method| option_as("method", method));
                return Err(Error::option(format!(
                    "{kruskal} has no LP at which to call the plug-ins; use {layered}, or the default"
                )));
            }
            Method::Auto if is_shallow && is_separable && !plugins.needs_lp() => Self::Stars,
            Method::Auto => Self::TrialThenLayered,
            Method::Layered => Self::Layered,
            Method::Kruskal => Self::Kruskal,
            Method::Mtz => Self::Mtz,
            Method::Paths => Self::Paths,
        })
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Stars => STARS,
            Self::TrialThenLayered | Self::Layered => Method::Layered.name(),
            Self::Kruskal => Method::Kruskal.name(),
            Self::Mtz => Method::Mtz.name(),
            Self::Paths => Method::Paths.name(),
            Self::Heuristics => HEURISTICS,
        }
    }

    /// The searches that fit in memory, given the limit that a minimum spanning tree would meet:
    /// the trials, and the plan after them. A resumed search stays what it was, whatever the memory
    /// and the threads are now.
    pub(super) fn fitted(
        self,
        instance: &Instance,
        unlimited_length: usize,
        run: &mut Run<'_, ShallowTree>,
    ) -> Result<(Vec<Self>, Self)> {
        let needs_lp = instance.plugins.needs_lp();
        let was = |plan: Self| run.resumed_method() == Some(plan.name());
        let can_bind = instance.limit.edges() + 1 < instance.vertex_count();
        let plan = match self {
            _ if was(Self::Kruskal) && !needs_lp => Self::Kruskal,
            _ if was(Self::Paths) => Self::Paths,
            Self::TrialThenLayered if was(self) => Self::Layered,
            Self::TrialThenLayered if !can_bind => Self::Paths,
            _ => self,
        };
        let is_resumed = was(plan);
        if plan.fits(instance, run) {
            let mut trials = self.trials(instance, unlimited_length);
            let is_fresh = !is_resumed && plan != Self::Kruskal;
            trials.retain(|&trial| is_fresh && trial != plan && trial.fits(instance, run));
            return Ok((trials, plan));
        }
        let cause = match plan {
            Self::Mtz if is_resumed => "its mtz model does not fit in memory; use a higher limit",
            Self::Paths if is_resumed => "its LP does not fit in memory; use a higher limit",
            Self::Layered if is_resumed => {
                "its layered graph does not fit in memory; use fewer threads or a higher limit"
            }
            _ => {
                let others = [(Self::Paths, !suits_kruskal(instance)), (Self::Kruskal, !needs_lp)]
                    .into_iter();
                let mut others = others.filter(|&(other, is_useful)| is_useful && other != plan);
                let next =
                    others.find(|(other, _)| plan != Self::Kruskal && other.fits(instance, run));
                return Ok((Vec::new(), next.map_or(Self::Heuristics, |(other, _)| other)));
            }
        };
        Err(Error::Checkpoint(cause.into()))
    }

    /// The short searches that come before it. They do not look at depths, and so win only if the
    /// limit is loose.
    fn trials(self, instance: &Instance, unlimited_length: usize) -> Vec<Self> {
        let (limit, mut trials) = (instance.limit.edges(), Vec::new());
        if self != Self::TrialThenLayered {
            return trials;
        }
        if suits_kruskal(instance) && 2 * limit >= unlimited_length {
            trials.push(Self::Kruskal);
        }
        let has_limits = !instance.rules.degree_limits.is_empty();
        if (has_limits || !suits_kruskal(instance)) && 3 * limit >= 2 * unlimited_length {
            trials.push(Self::Paths);
        }
        trials
    }

    /// The nodes that a trial may use before the layered graph takes over. It wins at once or not
    /// at all, so it gets a small part of the time that the layered graph is measured to take.
    pub(super) fn trial_nodes(self, instance: &Instance) -> u64 {
        let layered_edges = instance.weights.edge_count() * instance.limit.depth();
        let nodes = ((layered_edges as f64).powf(1.5) / 400.0).min(200_000.0) as u64;
        if self == Self::Paths { nodes / KRUSKAL_NODES_PER_LP } else { nodes }
    }

    /// Whether its model may be built. If not, the run gets a note.
    fn fits(self, instance: &Instance, run: &mut Run<'_, ShallowTree>) -> bool {
        let (edges, threads) = (instance.weights.edge_count(), run.settings.thread_count());
        // None is a size that is of no use whatever the memory.
        let (model, bytes) = match self {
            Self::Stars | Self::Heuristics => return true,
            Self::TrialThenLayered | Self::Layered => {
                ("the layered graph", layered::bytes_needed(instance, threads))
            }
            Self::Kruskal => {
                let bytes = edges as u64 * (kruskal::BYTES_PER_EDGE + threads as u64);
                ("the sorted list of edges", (edges <= MAX_SORTED_EDGES).then_some(bytes))
            }
            Self::Paths => {
                let bytes = edges as u64 * paths::BYTES_PER_EDGE * threads as u64;
                ("the LP of paths", (edges <= MAX_LP_EDGES).then_some(bytes))
            }
            Self::Mtz => ("the mtz model", Some(edges as u64 * mtz::BYTES_PER_EDGE)),
        };
        let fits = bytes.is_some_and(|bytes| match run.settings.memory_limit {
            Some(_) => run.limits.has_room_for(bytes),
            None => bytes <= DEFAULT_MODEL_BYTES,
        });
        if !fits {
            let size = bytes.map_or("is too large".into(), |bytes| {
                format!("would need about {} MB", bytes.div_ceil(1_000_000))
            });
            run.notes.push(format!("{model} {size}, so it was not built"));
        }
        fits
    }
}

/// Whether the Kruskal search can soon meet the rules. It branches well on degrees, and a tree
/// that is excluded has few neighbours, but it does not see a budget or a branch vertex coming.
fn suits_kruskal(instance: &Instance) -> bool {
    let rules = instance.rules;
    !instance.plugins.needs_lp()
        && rules.max_branch_vertices.is_none()
        && rules.rows.len() == usize::from(rules.excluded.is_some())
}
