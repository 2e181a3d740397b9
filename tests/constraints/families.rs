//! One problem of each family, with its value worked out apart from the solvers.

use spanwright::problems::{Infeasibility, branch, ordered};
use spanwright::{BoundedDiameter, BranchVertices, Checkpoint, Hooks, Network};
use spanwright::{OrderedSpanningTree, Report, Settings, SpanningTree, Status};

use crate::mixes::{Mix, constrained, degrees, edges_of};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Family {
    Tree,
    BranchVertices,
    DegreeSum,
    Diameter,
    Range,
}

const MAX_DIAMETER: usize = 4;

/// A report in terms that all families share.
#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) status: Status,
    /// Each tree's sorted edges, its value, and whether its place is proven.
    pub(crate) trees: Vec<(Vec<usize>, f64, bool)>,
    pub(crate) infeasibility: Option<Infeasibility>,
    pub(crate) checkpoint: Checkpoint,
}

/// How a run begins and ends.
#[derive(Default)]
pub(crate) struct Course {
    pub(crate) settings: Settings,
    pub(crate) resume: Option<Checkpoint>,
    /// Whether to stop at the first chance after some work, as a unit of work may.
    pub(crate) is_brief: bool,
}

impl Family {
    pub(crate) const ALL: [Self; 5] =
        [Self::Tree, Self::BranchVertices, Self::DegreeSum, Self::Diameter, Self::Range];

    /// None if the tree is no solution, whatever the side constraints.
    pub(crate) fn value(self, network: &Network, tree: &[usize]) -> Option<f64> {
        let weights = Vec::from_iter(edges_of(network, tree).iter().map(|edge| edge.weight));
        let branches = degrees(network, tree).into_iter().filter(|&degree| degree > 2);
        let extreme = |pick: fn(f64, f64) -> f64| weights.iter().copied().reduce(pick);
        match self {
            Self::Diameter if diameter(network, tree) > MAX_DIAMETER => None,
            Self::Tree | Self::Diameter => Some(weights.iter().sum()),
            Self::BranchVertices => Some(branches.count() as f64),
            Self::DegreeSum => Some(branches.sum::<usize>() as f64),
            Self::Range => Some(extreme(f64::max)? - extreme(f64::min)?),
        }
    }

    pub(crate) fn solve(
        self,
        network: &Network,
        mix: &Mix,
        best: usize,
        course: Course,
    ) -> Outcome {
        macro_rules! solve {
            ($builder:expr) => {
                outcome(
                    course,
                    |settings, hooks| {
                        constrained!($builder, mix).best(best).solve_with(settings, hooks).unwrap()
                    },
                    |tree| tree.edge_indices.clone(),
                )
            };
        }
        match self {
            Self::Tree => solve!(SpanningTree::new(network)),
            Self::BranchVertices => solve!(BranchVertices::new(network)),
            Self::DegreeSum => {
                solve!(BranchVertices::new(network).objective(branch::Objective::DegreeSum))
            }
            Self::Diameter => solve!(BoundedDiameter::new(network, MAX_DIAMETER)),
            Self::Range => solve!(OrderedSpanningTree::new(network, ordered::Objective::Range)),
        }
    }
}

fn outcome<S>(
    course: Course,
    solve: impl FnOnce(&Settings, Hooks<'_, S>) -> Report<S>,
    edges: impl Fn(&S) -> Vec<usize>,
) -> Outcome {
    let mut stored = Vec::new();
    let keep = |checkpoint: &Checkpoint| stored = checkpoint.to_bytes().unwrap();
    let mut hooks = Hooks::new().on_checkpoint(std::time::Duration::MAX, keep);
    if let Some(checkpoint) = course.resume {
        hooks = hooks.resume(checkpoint);
    }
    if course.is_brief {
        hooks = hooks.budget(std::time::Duration::ZERO);
    }
    let report = solve(&course.settings, hooks);
    let first = report.solution.iter().zip(report.objective);
    let first = first.map(|(tree, value)| (tree, value, report.bound == Some(value)));
    let others =
        report.alternatives.iter().map(|own| (&own.solution, own.objective, own.is_proven));
    let sorted = |(tree, value, is_proven)| {
        let mut edges = edges(tree);
        edges.sort_unstable();
        (edges, value, is_proven)
    };
    Outcome {
        status: report.status,
        trees: first.chain(others).map(sorted).collect(),
        infeasibility: report.infeasibility.clone(),
        checkpoint: Checkpoint::from_bytes(&stored).unwrap(),
    }
}

/// The most edges on a path, by the Floyd-Warshall algorithm.
fn diameter(network: &Network, tree: &[usize]) -> usize {
    let size = network.vertex_count();
    let mut hops = vec![vec![size; size]; size];
    for edge in edges_of(network, tree) {
        (hops[edge.u][edge.v], hops[edge.v][edge.u]) = (1, 1);
    }
    (0..size).for_each(|vertex| hops[vertex][vertex] = 0);
    for via in 0..size {
        for (u, v) in (0..size).flat_map(|u| (0..size).map(move |v| (u, v))) {
            hops[u][v] = hops[u][v].min(hops[u][via] + hops[via][v]);
        }
    }
    hops.into_iter().flatten().max().unwrap()
}
