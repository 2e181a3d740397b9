//! The choice of a method, from the limit, the size of the network and the memory.
//!
//! Each shortcut rests on something that the model has, and must be left out of one that lacks it:
//!
//! | Shortcut | Assumes |
//! |---|---|
//! | The lightest of parallel edges | that only an edge's weight tells it from another |
//! | A minimum spanning tree that meets the limit is optimal | that the limit is the only constraint |
//! | Stars: each vertex hangs from the nearer central vertex | the same |
//! | Layered: no arc as heavy as its head's edge to the centre | the same |

use super::instance::Instance;
use super::{BoundedDiameter, Method, ShallowTree, kruskal, layered, mtz};
use crate::solve::Run;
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

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Plan {
    /// A depth of 1: every centre is tried.
    Stars,
    /// A short Kruskal search, and then the layered graph.
    TrialThenLayered,
    Layered,
    Kruskal,
    Mtz,
    /// No model fits in memory, so the minimum spanning tree stays the bound.
    Heuristics,
}

impl Plan {
    /// The plan if the memory allows it.
    pub(super) fn new(problem: &BoundedDiameter<'_>) -> Result<Self> {
        problem.validate()?;
        Ok(match problem.options.method {
            Method::Auto if problem.model.limit().depth() == 1 => Self::Stars,
            Method::Auto => Self::TrialThenLayered,
            Method::Layered => Self::Layered,
            Method::Kruskal => Self::Kruskal,
            Method::Mtz => Self::Mtz,
        })
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Stars => STARS,
            Self::TrialThenLayered | Self::Layered => Method::Layered.name(),
            Self::Kruskal => Method::Kruskal.name(),
            Self::Mtz => Method::Mtz.name(),
            Self::Heuristics => HEURISTICS,
        }
    }

    /// The plan that fits in memory, given the limit that a minimum spanning tree would meet. A
    /// resumed search stays what it was, whatever the memory and the threads are now.
    pub(super) fn fitted(
        self,
        instance: &Instance,
        unlimited_length: usize,
        run: &mut Run<'_, ShallowTree>,
    ) -> Result<Self> {
        let is_resumed = run.resumed_method() == Some(self.name());
        let was_kruskal = run.resumed_method() == Some(Self::Kruskal.name());
        if self != Self::Kruskal && !was_kruskal && self.fits(instance, run) {
            let is_loose = 2 * instance.limit.edges() >= unlimited_length;
            let skips_trial = self == Self::TrialThenLayered
                && (is_resumed || !is_loose || !Self::Kruskal.fits(instance, run));
            return Ok(if skips_trial { Self::Layered } else { self });
        }
        let cause = match self {
            Self::Mtz if is_resumed => "its mtz model does not fit in memory; use a higher limit",
            Self::TrialThenLayered | Self::Layered if is_resumed => {
                "its layered graph does not fit in memory; use fewer threads or a higher limit"
            }
            _ if Self::Kruskal.fits(instance, run) => return Ok(Self::Kruskal),
            _ => return Ok(Self::Heuristics),
        };
        Err(Error::Checkpoint(cause.into()))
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

/// The nodes that the Kruskal search may use before a layered graph with this many edges takes
/// over. Under a loose limit it wins at once or not at all, so it gets a small part of the time
/// that the layered graph is measured to take.
pub(super) fn trial_nodes(layered_edges: usize) -> u64 {
    ((layered_edges as f64).powf(1.5) / 400.0).min(200_000.0) as u64
}
