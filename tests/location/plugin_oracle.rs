//! Every location problem on one seeded case, with all its solutions listed.

use rand::{RngExt, SeedableRng};
use spanwright::plugins::Row;
use spanwright::problems::location::{Facility, Placement};
use spanwright::{Center, Cover, Hooks, MaxCover, Median, Report, Result, Settings, Status};

use crate::cost_cases::{Case, Random, directed, table};
use crate::oracle::{self, is_close};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Median,
    OpeningCosts,
    Center,
    Cover,
    WeightedCover,
    MaxCover,
}

pub(crate) const KINDS: [Kind; 6] = [
    Kind::Median,
    Kind::OpeningCosts,
    Kind::Center,
    Kind::Cover,
    Kind::WeightedCover,
    Kind::MaxCover,
];

/// A solution's variables, and its value.
pub(crate) type Valued = (Vec<f64>, f64);

pub(crate) struct Listed {
    pub(crate) case: Case,
    kind: Kind,
    radius: f64,
    /// The best first.
    pub(crate) solutions: Vec<Valued>,
}

/// Costs that are no metric and leave the LPs fractional.
fn tangled(random: &mut Random) -> Case {
    let row = |_| (0..11).map(|_| f64::from(random.random_range(1..100))).collect::<Vec<_>>();
    let costs: Vec<_> = (0..24).map(row).collect();
    Case::new(spanwright::Network::from_costs(&costs).unwrap(), costs, 24, random)
}

impl Listed {
    pub(crate) fn new(kind: Kind, seed: u64) -> Self {
        let random = &mut Random::seed_from_u64(seed);
        let case = match seed / 2 % 4 {
            0 => table(random),
            1 => directed(random),
            2 => tangled(random),
            _ => {
                let undirected = oracle::Case::varied(seed, 11, 4, true);
                Case::new(undirected.network(), undirected.distances(), 0, random)
            }
        };
        let mut costs: Vec<f64> = case.costs.concat();
        costs.retain(|cost| cost.is_finite());
        costs.sort_by(f64::total_cmp);
        let rank = costs.len() * if kind == Kind::MaxCover { 1 } else { 2 } / 5;
        let radius = costs.get(rank).copied().unwrap_or(1.0);
        let mut listed = Self { case, kind, radius, solutions: Vec::new() };
        let choices = (0..1_u32 << listed.case.opening_costs.len()).filter_map(|open| {
            let sites: Vec<usize> = (0..32).filter(|site| open >> site & 1 == 1).collect();
            Some((listed.variables(&sites), listed.value(&sites)?))
        });
        listed.solutions = choices.collect();
        listed.solutions.sort_by(|a, b| a.1.total_cmp(&b.1));
        listed
    }

    fn variables(&self, sites: &[usize]) -> Vec<f64> {
        let mut values = vec![0.0; self.case.network.vertex_count()];
        sites.iter().for_each(|site| values[self.case.first_site + site] = 1.0);
        values
    }

    fn value(&self, open: &[usize]) -> Option<f64> {
        let Case { costs, demands, fixed, sites, p, opening_costs, .. } = &self.case;
        let is_cover = matches!(self.kind, Kind::Cover | Kind::WeightedCover);
        let is_allowed = fixed.iter().all(|site| open.contains(site))
            && open.iter().all(|site| sites.contains(site) || fixed.contains(site))
            && (is_cover || open.len() <= *p);
        if !is_allowed {
            return None;
        }
        let nearest = |row: &Vec<f64>| open.iter().map(|&at| row[at]).fold(f64::INFINITY, f64::min);
        let clients = costs.iter().map(nearest).zip(demands).filter(|(_, demand)| **demand > 0.0);
        let paid = clients.clone().map(|(distance, demand)| distance * demand);
        let beyond = clients.filter(|(distance, _)| *distance > self.radius * (1.0 + 1e-12));
        let missed = beyond.fold(0.0, |sum, (_, demand)| sum + demand);
        let opening = open.iter().fold(0.0, |sum, &site| sum + opening_costs[site]);
        let value = match self.kind {
            Kind::Median => paid.sum(),
            Kind::OpeningCosts => opening + paid.sum::<f64>(),
            Kind::Center => paid.fold(0.0, f64::max),
            Kind::Cover | Kind::WeightedCover if missed > 0.0 => f64::INFINITY,
            Kind::Cover => open.len() as f64,
            Kind::WeightedCover => opening,
            Kind::MaxCover => missed,
        };
        value.is_finite().then_some(value)
    }

    /// Terms with coefficients of both signs, on sites and now and then on any vertex.
    pub(crate) fn random_terms(&self, random: &mut Random) -> Vec<(usize, f64)> {
        let (first, count) = (self.case.first_site, self.case.network.vertex_count());
        let scale = [1.0, 1.0, 0.25, 1000.0][random.random_range(0..4)];
        let term = |_| {
            let first = if random.random_bool(0.1) { 0 } else { first };
            let coefficient = scale * [1.0, 1.0, 2.0, -1.0, 3.0][random.random_range(0..5)];
            (random.random_range(first..count), coefficient)
        };
        (0..4).map(term).collect()
    }

    /// Rows that mostly cut off the best solution that the earlier ones have left.
    pub(crate) fn random_rows(&self, random: &mut Random) -> Vec<Row> {
        let mut rows = Vec::new();
        for _ in 0..random.random_range(1..5) {
            let Some((best, _)) = self.allowed_by(&rows).next() else { break };
            let terms = self.random_terms(random);
            let (level, step) = (activity(&terms, best), terms[0].1.abs() / 2.0);
            let is_upper = level > 0.0 && random.random_bool(0.7);
            rows.push(match is_upper {
                true => Row::at_most(terms, level - step),
                false => Row::at_least(terms, level + step),
            });
        }
        rows
    }

    pub(crate) fn allowed_by<'s>(&'s self, rows: &[Row]) -> std::vec::IntoIter<&'s Valued> {
        let meets = |own: &&Valued| rows.iter().all(|row| row.violation(&own.0) <= 0.0);
        self.solutions.iter().filter(meets).collect::<Vec<_>>().into_iter()
    }

    pub(crate) fn solve(
        &self,
        settings: &Settings,
        hooks: Hooks<'_, Placement>,
    ) -> Result<Report<Placement>> {
        let Case { network, demands, fixed, sites, p, opening_costs, first_site, .. } = &self.case;
        let vertices = |sites: &[usize]| sites.iter().map(|site| first_site + site).collect();
        let (fixed, sites): (Vec<usize>, Vec<usize>) = (vertices(fixed), vertices(sites));
        let costs = opening_costs.clone();
        macro_rules! solve {
            ($problem:expr) => {
                $problem
                    .demands(demands.clone())
                    .fixed(fixed)
                    .sites(sites)
                    .solve_with(settings, hooks)
            };
        }
        match self.kind {
            Kind::Median => solve!(Median::new(network, *p)),
            Kind::OpeningCosts => solve!(Median::new(network, *p).opening_costs(costs)),
            Kind::Center => solve!(Center::new(network, *p)),
            Kind::Cover => solve!(Cover::new(network, self.radius)),
            Kind::WeightedCover => solve!(Cover::new(network, self.radius).opening_costs(costs)),
            Kind::MaxCover => solve!(MaxCover::new(network, self.radius, *p)),
        }
    }

    /// The value of a placement, which must be a solution that meets the rows.
    pub(crate) fn value_of(&self, placement: &Placement, rows: &[Row]) -> f64 {
        let site = |facility: &Facility| match facility {
            Facility::Vertex(vertex) => vertex - self.case.first_site,
            Facility::OnEdge { .. } => panic!("{facility:?}"),
        };
        let sites: Vec<usize> = placement.facilities.iter().map(site).collect();
        let variables = self.variables(&sites);
        assert!(rows.iter().all(|row| row.violation(&variables) <= 0.0), "{sites:?} {rows:?}");
        assert_eq!(variables.iter().sum::<f64>(), sites.len() as f64, "{sites:?}");
        self.value(&sites).unwrap()
    }

    pub(crate) fn assert_optimal(&self, report: &Report<Placement>, rows: &[Row], seed: u64) {
        let name = format!("{:?}, seed {seed}", self.kind);
        let Some(&(_, optimum)) = self.allowed_by(rows).next() else {
            return assert_eq!(report.status, Status::Infeasible, "{name}");
        };
        assert_eq!((report.status, report.bound), (Status::Optimal, report.objective), "{name}");
        assert!(is_close(report.objective.unwrap(), optimum), "{name}: {optimum} {report:?}");
        assert!(
            is_close(self.value_of(report.solution.as_ref().unwrap(), rows), optimum),
            "{name}"
        );
    }
}

pub(crate) fn activity(terms: &[(usize, f64)], values: &[f64]) -> f64 {
    terms.iter().map(|&(variable, coefficient)| coefficient * values[variable]).sum()
}
