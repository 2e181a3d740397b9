//! How much work a node gets: rounds of cuts, and strong branching.

/// The tailing-off rule: the loop ends when these many rounds have closed less than this fraction
/// of the gap.
#[derive(Clone, Copy)]
pub(super) struct TailingOff {
    pub(super) rounds: usize,
    pub(super) fraction: f64,
    /// Whether the LP starts without the cuts of a parent.
    pub(super) is_cold: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub(super) root: TailingOff,
    pub(super) tree: TailingOff,
    /// Whether a round ends with the first source that gives rows: the pool, then the lazy rows,
    /// then the cuts. That suits separators that cost more than an LP.
    pub(super) is_frugal: bool,
    /// A worker may have probed `probes_per_node * nodes + first_probes` children.
    pub(super) probes_per_node: f64,
    pub(super) first_probes: f64,
    pub(super) probe_iterations: u32,
    /// A column is probed until it has been seen to move each way this often.
    pub(super) reliability: u32,
    /// Probing ends when this many columns in a row have not been the best.
    pub(super) lookahead: u32,
}

impl Effort {
    /// For searches that mostly end within a few nodes. Cuts at the root serve the whole tree, and
    /// below it branching soon does more than another round. A probe costs about as much as a
    /// node, so a worker probes only after ten nodes, and from then on once for each at most.
    pub(crate) const LIGHT: Self = Self {
        root: TailingOff { rounds: 3, fraction: 0.05, is_cold: true },
        tree: TailingOff { rounds: 2, fraction: 0.2, is_cold: false },
        is_frugal: false,
        probes_per_node: 1.0,
        first_probes: -10.0,
        probe_iterations: 30,
        reliability: 1,
        lookahead: 4,
    };

    /// For a model of which nothing is known, and whose nodes cost several calls of a separator.
    pub(crate) const THOROUGH: Self = Self {
        root: TailingOff { rounds: 10, fraction: 0.02, is_cold: true },
        tree: TailingOff { rounds: 3, fraction: 0.1, is_cold: false },
        is_frugal: true,
        probes_per_node: 10.0,
        first_probes: 100.0,
        probe_iterations: 50,
        reliability: 2,
        lookahead: 8,
    };

    /// For a search within a heuristic.
    pub(crate) const HASTY: Self = Self { is_frugal: true, ..Self::LIGHT };
}
