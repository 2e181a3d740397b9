//! Seeded instances, and their optima by brute force. It shares no code with the solver.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use spanwright::problems::location::{Facility, Placement};
use spanwright::{Center, Median, Network, Report, Settings, Status};

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) edges: Vec<(usize, usize, f64)>,
    /// Whether the edges are all pairs, and stand as given.
    pub(crate) is_matrix: bool,
    pub(crate) demands: Vec<f64>,
    pub(crate) p: usize,
    pub(crate) fixed: Vec<usize>,
    pub(crate) sites: Option<Vec<usize>>,
    pub(crate) vertex_only: bool,
}

pub(crate) fn settings(seed: u64) -> Settings {
    let mut settings = Settings::default();
    (settings.threads, settings.seed) = (Some([1, 2, 1, 4, 1][seed as usize % 5]), seed);
    settings.deterministic = seed.is_multiple_of(2);
    settings
}

pub(crate) fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-8 * a.abs().max(b.abs())
}

impl Case {
    /// A connected network with whole lengths from 1 to `longest`, and a demand of 1 everywhere.
    pub(crate) fn plain(seed: u64, vertices: usize, extra: usize, longest: u32, p: usize) -> Self {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut edges = Vec::new();
        for index in 1..vertices + extra {
            let u = if index < vertices { index } else { random.random_range(1..vertices) };
            edges.push((u, random.random_range(0..u), f64::from(random.random_range(1..=longest))));
        }
        let demands = vec![1.0; vertices];
        Self {
            edges,
            is_matrix: false,
            demands,
            p,
            fixed: Vec::new(),
            sites: None,
            vertex_only: false,
        }
    }

    /// A mix of ties, zeros, real numbers, scales, components, fixed facilities and sites.
    pub(crate) fn varied(
        seed: u64,
        most_vertices: usize,
        most_facilities: usize,
        has_cycles: bool,
    ) -> Self {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(!seed);
        let count = random.random_range(most_vertices / 3..=most_vertices).max(2);
        let extra = if has_cycles { random.random_range(0..=2 * count) } else { 0 };
        let longest = [2, 6, 100][random.random_range(0..3)];
        let mut case =
            Self::plain(seed, count, extra, longest, random.random_range(1..=most_facilities));
        if has_cycles && random.random_bool(0.15) {
            let pairs = (0..count).flat_map(|u| (0..u).map(move |v| (u, v)));
            case.edges =
                pairs.map(|(u, v)| (u, v, f64::from(random.random_range(1..=longest)))).collect();
            case.is_matrix = true;
        } else if random.random_bool(0.25) {
            case.edges.retain(|_| random.random_bool(0.85));
        }
        let (has_zeros, is_real) = (random.random_bool(0.3), random.random_bool(0.25));
        let scale = [1.0, 1.0, 0.1, 1e-6, 1e9][random.random_range(0..5)];
        for (_, _, length) in &mut case.edges {
            *length += if is_real { random.random::<f64>() } else { 0.0 };
            *length *= if has_zeros && random.random_bool(0.2) { 0.0 } else { scale };
        }
        let kind = random.random_range(0..6);
        case.demands.fill_with(|| match kind {
            0 => f64::from(random.random_range(0..4)),
            1 => f64::from(random.random_range(1..200)) / 10.0,
            2 => 10_f64.powf(random.random_range(-3.0..3.0)),
            _ => 1.0,
        });
        if random.random_bool(0.25) {
            case.fixed = (0..count).filter(|_| random.random_bool(0.2)).take(case.p).collect();
        }
        if random.random_bool(0.2) {
            case.sites = Some((0..count).filter(|_| random.random_bool(0.5)).collect());
        }
        case.vertex_only = random.random_bool(0.25);
        case
    }

    pub(crate) fn network(&self) -> Network {
        match self.is_matrix {
            true => Network::from_matrix(self.distances()),
            false => Network::new(self.demands.len(), self.edges.iter().copied()),
        }
        .unwrap()
    }

    pub(crate) fn center<'a>(&self, network: &'a Network) -> Center<'a> {
        let problem = Center::new(network, self.p).demands(self.demands.clone());
        let problem = problem.fixed(self.fixed.clone()).vertex_only(self.vertex_only);
        self.sites.iter().fold(problem, |problem, sites| problem.sites(sites.clone()))
    }

    pub(crate) fn median<'a>(&self, network: &'a Network) -> Median<'a> {
        let problem =
            Median::new(network, self.p).demands(self.demands.clone()).fixed(self.fixed.clone());
        self.sites.iter().fold(problem, |problem, sites| problem.sites(sites.clone()))
    }

    /// The same problem on the spanning tree of a solution, if that keeps the optimum.
    pub(crate) fn on_tree_of(&self, placement: &Placement) -> Option<Self> {
        let tree = placement.tree.as_ref().filter(|_| !self.is_matrix)?;
        let edges: Vec<_> =
            tree.iter().map(|edge| (edge.u.max(edge.v), edge.u.min(edge.v), edge.weight)).collect();
        let is_given = |edge| self.edges.contains(edge);
        assert!(edges.len() + 1 == self.demands.len() && edges.iter().all(is_given));
        let tree = Self { edges, ..self.clone() };
        assert!(tree.distances()[0].iter().all(|distance| distance.is_finite()));
        Some(tree)
    }

    pub(crate) fn distances(&self) -> Vec<Vec<f64>> {
        let count = self.demands.len();
        let mut rows = vec![vec![f64::INFINITY; count]; count];
        for (u, v, length) in self.edges.iter().copied().chain((0..count).map(|v| (v, v, 0.0))) {
            rows[u][v] = rows[u][v].min(length);
            rows[v][u] = rows[u][v];
        }
        for via in (0..count).filter(|_| !self.is_matrix) {
            let onward = rows[via].clone();
            for row in &mut rows {
                let first = row[via];
                row.iter_mut().zip(&onward).for_each(|(own, rest)| *own = own.min(first + rest));
            }
        }
        rows
    }

    /// What each vertex pays at these distances.
    pub(crate) fn costs(&self, distances: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let cost =
            |(distance, &demand): (f64, &f64)| if demand > 0.0 { demand * distance } else { 0.0 };
        distances.into_iter().zip(&self.demands).map(cost).collect()
    }

    fn costs_on_edge(&self, rows: &[Vec<f64>], (u, v): (usize, usize), ways: [f64; 2]) -> Vec<f64> {
        self.costs(rows[u].iter().zip(&rows[v]).map(|(a, b)| (a + ways[0]).min(b + ways[1])))
    }

    pub(crate) fn is_absolute(&self) -> bool {
        !self.vertex_only && !self.is_matrix && self.sites.is_none()
    }

    /// The costs at each vertex that is a site, and at each intersection point if `absolute`.
    pub(crate) fn candidates(&self, rows: &[Vec<f64>], absolute: bool) -> Vec<Vec<f64>> {
        let count = self.demands.len();
        let sites = self.sites.clone().unwrap_or_else(|| (0..count).collect());
        let mut all: Vec<_> = sites.iter().map(|&site| self.costs(rows[site].clone())).collect();
        for &(u, v, length) in self.edges.iter().filter(|_| absolute) {
            for (a, b) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
                let (near, far) = (self.demands[a], self.demands[b]);
                let from_u = (far * (rows[v][b] + length) - near * rows[u][a]) / (near + far);
                let from_v = (near * (rows[u][a] + length) - far * rows[v][b]) / (near + far);
                if from_u > 0.0 && from_v > 0.0 {
                    all.push(self.costs_on_edge(rows, (u, v), [from_u, from_v]));
                }
            }
        }
        all
    }

    pub(crate) fn costs_of_fixed(&self, rows: &[Vec<f64>]) -> Vec<f64> {
        let nearest =
            |row: &Vec<f64>| self.fixed.iter().map(|&at| row[at]).fold(f64::INFINITY, f64::min);
        self.costs(rows.iter().map(nearest))
    }

    /// Every split of the vertices into groups, each with its best facility. Infinite if infeasible.
    pub(crate) fn least_radius(&self) -> f64 {
        let (rows, groups) = (self.distances(), 1_usize << self.demands.len());
        let radii = |costs: &[f64]| {
            let mut radii = vec![0.0_f64; groups];
            (1..groups).for_each(|set| {
                radii[set] = radii[set & (set - 1)].max(costs[set.trailing_zeros() as usize])
            });
            radii
        };
        let mut alone = vec![f64::INFINITY; groups];
        for costs in self.candidates(&rows, self.is_absolute()) {
            alone.iter_mut().zip(radii(&costs)).for_each(|(best, radius)| *best = best.min(radius));
        }
        let mut best = radii(&self.costs_of_fixed(&rows));
        for _ in self.fixed.len()..self.p {
            for set in (1..groups).rev() {
                let parts = std::iter::successors(Some(set), |part| {
                    Some((part - 1) & set).filter(|&part| part > 0)
                });
                best[set] =
                    parts.map(|part| alone[part].max(best[set ^ part])).fold(best[set], f64::min);
            }
        }
        best[groups - 1]
    }

    /// Every choice of vertices, and the least `objective` of their costs.
    pub(crate) fn least_over_vertices(&self, objective: fn(&[f64]) -> f64) -> f64 {
        fn least(
            costs: &[f64],
            sites: &[Vec<f64>],
            left: usize,
            objective: fn(&[f64]) -> f64,
        ) -> f64 {
            let with = |at: usize| {
                let costs: Vec<f64> =
                    costs.iter().zip(&sites[at]).map(|(a, b)| a.min(*b)).collect();
                least(&costs, &sites[at + 1..], left - 1, objective)
            };
            (0..if left > 0 { sites.len() } else { 0 }).map(with).fold(objective(costs), f64::min)
        }
        let rows = self.distances();
        least(
            &self.costs_of_fixed(&rows),
            &self.candidates(&rows, false),
            self.p - self.fixed.len(),
            objective,
        )
    }

    /// Checks the facilities and the assignments, and returns what each vertex pays.
    pub(crate) fn costs_of(&self, placement: &Placement) -> Vec<f64> {
        let (rows, facilities) = (self.distances(), &placement.facilities);
        assert!(facilities.len() <= self.p);
        assert!(self.fixed.iter().all(|&vertex| facilities.contains(&Facility::Vertex(vertex))));
        let costs_at = |facility: &Facility| match *facility {
            Facility::Vertex(at) => {
                assert!(
                    self.fixed.contains(&at) || self.sites.iter().all(|sites| sites.contains(&at))
                );
                self.costs(rows[at].clone())
            }
            Facility::OnEdge { edge, offset } => {
                assert!(self.is_absolute() && 0.0 < offset && offset <= edge.weight / 2.0);
                assert!(self.edges.contains(&(
                    edge.u.max(edge.v),
                    edge.u.min(edge.v),
                    edge.weight
                )));
                self.costs_on_edge(&rows, (edge.u, edge.v), [offset, edge.weight - offset])
            }
        };
        let all: Vec<_> = facilities.iter().map(costs_at).collect();
        let paid = |(vertex, &demand): (usize, &f64)| {
            let Some(assignment) = placement.assignments[vertex] else {
                assert_eq!(demand, 0.0);
                return 0.0;
            };
            let paid = all[assignment.facility][vertex];
            assert!(is_close(paid, demand * assignment.distance));
            assert!(all.iter().all(|costs| costs[vertex] >= paid * (1.0 - 1e-9)));
            paid
        };
        self.demands.iter().enumerate().map(paid).collect()
    }

    pub(crate) fn assert_optimal(
        &self,
        report: &Report<Placement>,
        optimum: f64,
        objective: fn(&[f64]) -> f64,
    ) {
        if optimum.is_infinite() {
            return assert_eq!(report.status, Status::Infeasible, "{self:?}");
        }
        assert_eq!((report.status, report.bound), (Status::Optimal, report.objective), "{self:?}");
        assert_eq!(report.statistics.rejected_solutions, 0, "{self:?}");
        let actual = objective(&self.costs_of(report.solution.as_ref().unwrap()));
        let claimed = report.objective.unwrap();
        assert!(
            is_close(claimed, optimum) && is_close(actual, optimum),
            "{claimed} and {actual} are not {optimum}: {self:?}"
        );
    }
}

pub(crate) fn largest(costs: &[f64]) -> f64 {
    costs.iter().copied().fold(0.0, f64::max)
}

pub(crate) fn sum(costs: &[f64]) -> f64 {
    costs.iter().sum()
}
