//! Every objective and method against the enumeration of all spanning trees.

use rand::RngExt;
use spanwright::lp::Branching;
use spanwright::problems::branch::{Cut, Method, Objective, Reduce};
use spanwright::{BranchVertices, Edge, Network, Status};

use crate::support::{
    Random, assert_spanning_tree, connected_ends, for_each_tree, is_close, on_threads, seeded,
};
use crate::unweighted;

/// A problem in the words of its definition.
#[derive(Debug)]
pub(crate) struct Statement {
    objective: Objective,
    max_degree: usize,
    costs: Option<Vec<f64>>,
}

impl Statement {
    pub(crate) fn random(random: &mut Random, objective: Objective, size: usize) -> Self {
        if objective == Objective::Leaves {
            return Self { objective, max_degree: 2, costs: None };
        }
        let max_degree = [2, 2, 2, 2, 2, 1, 1, 3, 0][random.random_range(0..9)];
        let kind = random.random_range(0..8);
        let cost = |_| match kind {
            0 => f64::from(random.random_range(0..4)),
            1 => f64::from(random.random_range(1..9)) * 1e-6,
            2 => f64::from(random.random_range(1..9)) * 1e9,
            3 => random.random::<f64>(),
            _ => 10_f64.powf(random.random_range(-5.0..5.0)),
        };
        Self { objective, max_degree, costs: (kind < 5).then(|| (0..size).map(cost).collect()) }
    }

    pub(crate) fn pose<'a>(&self, network: &'a Network) -> BranchVertices<'a> {
        let problem =
            BranchVertices::new(network).objective(self.objective).max_degree(self.max_degree);
        match &self.costs {
            Some(costs) => problem.vertex_costs(costs.clone()),
            None => problem,
        }
    }

    pub(crate) fn value(&self, tree: &[Edge]) -> f64 {
        let at_vertex = |vertex: usize| {
            let degree = tree.iter().filter(|edge| edge.u == vertex || edge.v == vertex).count();
            let cost = self.costs.as_ref().map_or(1.0, |costs| costs[vertex]);
            match self.objective {
                Objective::Leaves => f64::from(degree == 1),
                _ if degree <= self.max_degree => 0.0,
                Objective::DegreeSum => cost * degree as f64,
                _ => cost,
            }
        };
        (0..=tree.len()).map(at_vertex).sum()
    }

    pub(crate) fn optimum(&self, network: &Network) -> (f64, Vec<Edge>) {
        let mut best = (f64::INFINITY, Vec::new());
        for_each_tree(network, &mut |tree| {
            let value = self.value(tree);
            if value < best.0 {
                best = (value, tree.to_vec());
            }
        });
        best
    }
}

fn equals_brute_force(objective: Objective, method: Method) {
    let mut searched = 0;
    for seed in 0..2000 {
        let random = &mut seeded(seed);
        let (size, extra) = (random.random_range(1..17), random.random_range(0..8));
        let network = unweighted(size, connected_ends(random, size, extra));
        let statement = Statement::random(random, objective, size);
        let (optimum, best_tree) = statement.optimum(&network);
        let mut problem = statement.pose(&network).method(method);
        if method == Method::BranchAndCut {
            let cuts: Vec<Cut> = Cut::ALL.iter().copied().filter(|_| random.random()).collect();
            problem = problem.cuts(cuts).branching(Branching::ALL[random.random_range(0..3)]);
        }
        if seed % 5 == 0 {
            let mut rules: Vec<Reduce> =
                Reduce::ALL.iter().copied().filter(|_| random.random()).collect();
            rules.extend(rules.contains(&Reduce::Bridges).then_some(Reduce::ForcedVertices));
            problem = problem.reductions(rules);
        }
        if seed % 2 == 0 {
            problem = problem.known_optimum(&best_tree);
        }
        let settings = on_threads([1, 2, 4][seed as usize % 3]);
        let report =
            problem.solve(&settings).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let tree = report.solution.unwrap().edges;
        assert_spanning_tree(&network, &tree);
        assert_eq!(
            (report.status, report.bound),
            (Status::Optimal, report.objective),
            "seed {seed}"
        );
        assert!(is_close(report.objective.unwrap(), optimum), "seed {seed}: {statement:?}");
        assert!(is_close(statement.value(&tree), optimum), "seed {seed}");
        assert_eq!(report.statistics.rejected_solutions, 0);
        searched += usize::from(report.statistics.nodes > 0);
    }
    assert!(searched > 100, "only {searched} cases got past the reductions and heuristics");
}

#[test]
fn branch_vertices_by_branch_and_cut() {
    equals_brute_force(Objective::BranchVertices, Method::BranchAndCut);
}

#[test]
fn degree_sum_by_branch_and_cut() {
    equals_brute_force(Objective::DegreeSum, Method::BranchAndCut);
}

#[test]
fn leaves_by_branch_and_cut() {
    equals_brute_force(Objective::Leaves, Method::BranchAndCut);
}

#[test]
fn branch_vertices_by_the_lagrangian_bound() {
    equals_brute_force(Objective::BranchVertices, Method::Lagrangian);
}

#[test]
fn degree_sum_by_the_lagrangian_bound() {
    equals_brute_force(Objective::DegreeSum, Method::Lagrangian);
}

#[test]
fn leaves_by_the_lagrangian_bound() {
    equals_brute_force(Objective::Leaves, Method::Lagrangian);
}

#[test]
fn a_point_set_is_solved_like_its_complete_graph() {
    for seed in 0..200 {
        let random = &mut seeded(seed);
        let size = random.random_range(1..7);
        let points =
            Network::from_points((0..size).map(|x| [x as f64, 0.0]), spanwright::Metric::Euclidean)
                .unwrap();
        let statement = Statement::random(random, Objective::ALL[seed as usize % 3], size);
        let report = statement.pose(&points).solve(&on_threads(1)).unwrap();
        assert_spanning_tree(&points, &report.solution.unwrap().edges);
        assert!(is_close(report.objective.unwrap(), statement.optimum(&points).0), "seed {seed}");
    }
}
