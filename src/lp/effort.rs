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

/// What the rounds of a cut loop do.
#[derive(Clone, Copy)]
pub(super) struct Rounds {
    /// Whether a round ends with the first source that gives enough rows: the pool, then the lazy
    /// rows, then the cuts. That suits separators that cost as much as an LP.
    pub(super) is_frugal: bool,
    /// A cut leaves the LP when it has been slack in this many rounds.
    pub(super) purge_age: u32,
    /// The root's loop ends when this part of the columns is fixed, for a restart without them.
    pub(super) restart_at: f64,
    /// Whether a fractional point of the first-order method is branched on even if its error is
    /// still large. On a large LP the simplex method would cost more than many nodes.
    pub(super) accepts_rough_points: bool,
}

impl Rounds {
    pub(super) const PLAIN: Self = Self {
        is_frugal: false,
        purge_age: 1,
        restart_at: f64::INFINITY,
        accepts_rough_points: false,
    };
    const FRUGAL: Self = Self { is_frugal: true, purge_age: 2, ..Self::PLAIN };
}

#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub(super) root: TailingOff,
    pub(super) tree: TailingOff,
    pub(super) rounds: Rounds,
    /// A worker may have probed `probes_per_node * nodes + first_probes` children.
    pub(super) probes_per_node: f64,
    pub(super) first_probes: f64,
    pub(super) probe_iterations: u32,
    /// A column is probed until it has been seen to move each way this often.
    pub(super) reliability: u32,
    /// Probing ends when this many columns in a row have not been the best.
    pub(super) lookahead: u32,
    /// A [soft dive](super::soft_diving) follows the first node, and one in so many after it.
    pub(super) nodes_per_dive: Option<u64>,
    /// Whether the first-order method goes on from its last duals, and not from the best, which
    /// gave the bound. On a large LP one solve may be too short to beat the duals that it starts
    /// from, and the next would start there again.
    pub(super) keeps_last_duals: bool,
}

impl Effort {
    /// For searches that mostly end within a few nodes. Cuts at the root serve the whole tree, and
    /// below it branching soon does more than another round. A probe costs about as much as a
    /// node, so a worker probes only after ten nodes, and from then on once for each at most.
    pub(crate) const LIGHT: Self = Self {
        root: TailingOff { rounds: 3, fraction: 0.05, is_cold: true },
        tree: TailingOff { rounds: 2, fraction: 0.2, is_cold: false },
        rounds: Rounds::PLAIN,
        probes_per_node: 1.0,
        first_probes: -10.0,
        probe_iterations: 30,
        reliability: 1,
        lookahead: 4,
        nodes_per_dive: None,
        keeps_last_duals: false,
    };

    /// For a model of which nothing is known, and whose nodes cost several calls of a separator.
    pub(crate) const THOROUGH: Self = Self {
        root: TailingOff { rounds: 10, fraction: 0.08, is_cold: true },
        tree: TailingOff { rounds: 3, fraction: 0.1, is_cold: false },
        rounds: Rounds::FRUGAL,
        probes_per_node: 4.0,
        first_probes: 100.0,
        probe_iterations: 30,
        reliability: 2,
        lookahead: 8,
        nodes_per_dive: None,
        keeps_last_duals: false,
    };

    /// For a search within a heuristic, whose plunges end near the optimum only after enough cuts.
    pub(crate) const HASTY: Self = Self {
        root: TailingOff { rounds: 5, fraction: 0.03, is_cold: true },
        tree: TailingOff { rounds: 2, fraction: 0.1, is_cold: false },
        rounds: Rounds::FRUGAL,
        ..Self::LIGHT
    };

    /// For a large LP of the first-order method, whose gap is a sum of many local gaps. A tree
    /// multiplies those, so the root cuts for as long as that gains anything. A probe costs a
    /// hundredth of a node, and a dive about as much as one.
    pub(crate) const PATIENT: Self = Self {
        root: TailingOff { rounds: 12, fraction: 0.01, is_cold: true },
        rounds: Rounds { accepts_rough_points: true, ..Rounds::PLAIN },
        probes_per_node: 20.0,
        first_probes: 0.0,
        nodes_per_dive: Some(16),
        keeps_last_duals: true,
        ..Self::LIGHT
    };

    /// The same, for a search in which the caller's code may read the duals behind each bound.
    /// Those of a dive belong to other costs.
    pub(crate) fn showing_duals(self) -> Self {
        Self { keeps_last_duals: false, nodes_per_dive: None, ..self }
    }

    /// The same, for a search that will restart once the root has fixed this part of the columns.
    pub(crate) fn restarting_at(self, restart_at: f64) -> Self {
        Self { rounds: Rounds { restart_at, ..self.rounds }, ..self }
    }
}
