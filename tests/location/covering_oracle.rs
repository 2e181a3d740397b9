//! The optima of the covering problems by brute force. It shares no code with the solver.

use spanwright::problems::location::{Facility, Placement};
use spanwright::{Cover, MaxCover, Network, Report, Status};

use crate::oracle::{Case, is_close};

/// A case of at most 64 vertices, and a radius.
#[derive(Debug)]
pub(crate) struct Covering {
    pub(crate) case: Case,
    pub(crate) radius: f64,
}

impl Covering {
    /// The radius is a distance between vertices or half of one, so that many clients tie with it.
    pub(crate) fn varied(seed: u64, most_vertices: usize, most_facilities: usize) -> Self {
        let case = Case::varied(seed, most_vertices, most_facilities, true);
        let mut distances = case.distances().concat();
        distances.retain(|distance| distance.is_finite());
        distances.sort_by(f64::total_cmp);
        let distance = distances[distances.len() * (seed as usize % 7 + 1) / 12];
        Self { case, radius: distance * [1.0, 0.5, 1.0, 0.83][seed as usize / 7 % 4] }
    }

    /// Random distances that are no metric, which leave the reductions little to do. A site covers
    /// about this percentage of the clients.
    pub(crate) fn tangled(seed: u64, vertices: usize, percentage: u32, p: usize) -> Self {
        let mut case = Case::plain(seed, vertices, 0, 1, p);
        let lengths = Case::plain(seed, vertices * vertices, 0, 100, 1).edges;
        let pairs = (0..vertices).flat_map(|u| (0..u).map(move |v| (u, v)));
        case.edges = pairs.zip(lengths).map(|((u, v), (.., length))| (u, v, length)).collect();
        case.is_matrix = true;
        Self { case, radius: percentage.into() }
    }

    pub(crate) fn cover<'a>(&self, network: &'a Network) -> Cover<'a> {
        let Case { demands, fixed, sites, vertex_only, .. } = &self.case;
        let problem = Cover::new(network, self.radius).demands(demands.clone());
        let problem = problem.fixed(fixed.clone()).vertex_only(*vertex_only);
        sites.iter().fold(problem, |problem, sites| problem.sites(sites.clone()))
    }

    pub(crate) fn max_cover<'a>(&self, network: &'a Network) -> MaxCover<'a> {
        let Case { p, demands, fixed, sites, .. } = &self.case;
        let problem = MaxCover::new(network, self.radius, *p).demands(demands.clone());
        sites
            .iter()
            .fold(problem.fixed(fixed.clone()), |problem, sites| problem.sites(sites.clone()))
    }

    /// The same case with plain distances as its costs, and any number of facilities.
    fn unweighted(&self) -> Case {
        let demands = self.case.demands.iter().map(|&demand| f64::from(demand > 0.0)).collect();
        Case { demands, p: usize::MAX, ..self.case.clone() }
    }

    /// The clients that these distances leave beyond the radius, as a bit mask.
    fn missed(&self, distances: &[f64]) -> u64 {
        let is_missed = |&vertex: &usize| distances[vertex] > self.radius * (1.0 + 1e-11);
        (0..distances.len()).filter(is_missed).map(|vertex| 1 << vertex).sum()
    }

    /// The clients that the fixed facilities miss, and those that each candidate misses.
    fn masks(&self, is_absolute: bool) -> (u64, Vec<u64>) {
        let case = self.unweighted();
        let rows = case.distances();
        let candidates = case.candidates(&rows, is_absolute);
        let masks = candidates.iter().map(|distances| self.missed(distances)).collect();
        (self.missed(&case.costs_of_fixed(&rows)), masks)
    }

    /// The fewest facilities, or the clients that nothing covers.
    fn fewest(&self) -> Result<usize, u64> {
        /// One of the candidates must cover the first client that is left.
        fn can_cover(left: u64, masks: &[u64], count: usize) -> bool {
            let first = left & left.wrapping_neg();
            let mut useful = masks.iter().filter(|&&missed| missed & first == 0);
            left == 0
                || (count > 0 && useful.any(|missed| can_cover(left & missed, masks, count - 1)))
        }
        let (left, mut masks) = self.masks(self.case.is_absolute());
        masks.sort_unstable();
        masks.dedup();
        match masks.iter().fold(left, |left, missed| left & missed) {
            0 => Ok(self.case.fixed.len() + (0..).find(|&n| can_cover(left, &masks, n)).unwrap()),
            uncovered => Err(uncovered),
        }
    }

    pub(crate) fn assert_fewest(&self, report: &Report<Placement>) {
        let fewest = match self.fewest() {
            Ok(fewest) => fewest,
            Err(uncovered) => return self.assert_uncovered(report, uncovered),
        };
        let optimum = Some(fewest as f64);
        let claim = (report.status, report.objective, report.bound);
        assert_eq!(claim, (Status::Optimal, optimum, optimum), "{self:?}");
        let placement = report.solution.as_ref().unwrap();
        let missed = self.missed(&self.unweighted().costs_of(placement));
        assert_eq!((placement.facilities.len(), missed), (fewest, 0), "{self:?}");
    }

    /// The least cost at which these candidates cover what is `left`, if that is below `limit`.
    fn cheapest(left: u64, candidates: &[(u64, f64)], mut limit: f64) -> f64 {
        if left == 0 {
            return 0.0;
        }
        let first = left & left.wrapping_neg();
        for &(missed, cost) in candidates.iter().filter(|own| own.0 & first == 0) {
            if cost < limit {
                let rest = Self::cheapest(left & missed, candidates, limit - cost);
                limit = if rest < limit - cost { cost + rest } else { limit };
            }
        }
        limit
    }

    /// `costs` must be finite, and has one for each vertex.
    pub(crate) fn assert_cheapest(&self, costs: &[f64], report: &Report<Placement>) {
        let (left, masks) = self.masks(false);
        let uncovered = masks.iter().fold(left, |left, missed| left & missed);
        if uncovered != 0 {
            return self.assert_uncovered(report, uncovered);
        }
        let sites = self.case.sites.clone().unwrap_or_else(|| (0..costs.len()).collect());
        let candidates: Vec<_> = masks.into_iter().zip(sites.iter().map(|&at| costs[at])).collect();
        let fixed: f64 = self.case.fixed.iter().map(|&at| costs[at]).sum();
        let optimum = fixed + Self::cheapest(left, &candidates, f64::INFINITY);
        assert_eq!((report.status, report.bound), (Status::Optimal, report.objective), "{self:?}");
        let placement = report.solution.as_ref().unwrap();
        let has = |&at: &usize| placement.facilities.contains(&Facility::Vertex(at));
        let paid = (0..costs.len()).filter(has).map(|at| costs[at]).sum();
        assert_eq!(self.missed_by(placement) & left, 0, "{self:?}");
        let are_right = is_close(paid, optimum) && is_close(report.objective.unwrap(), optimum);
        assert!(are_right, "{paid} is not {optimum}: {costs:?} {self:?}");
    }

    fn demand_of(&self, clients: u64) -> f64 {
        let demands = self.case.demands.iter().enumerate();
        demands.filter(|(vertex, _)| clients >> vertex & 1 == 1).map(|(_, demand)| demand).sum()
    }

    /// The least demand that is left of these clients after any `count` of the candidates.
    fn least_missed(&self, left: u64, masks: &[u64], count: usize) -> f64 {
        if count == 0 || masks.is_empty() {
            return self.demand_of(left);
        }
        let with = |at: usize| self.least_missed(left & masks[at], &masks[at + 1..], count - 1);
        (0..masks.len()).map(with).fold(f64::INFINITY, f64::min)
    }

    /// The clients that facilities at vertices leave beyond the radius. They must be allowed.
    fn missed_by(&self, placement: &Placement) -> u64 {
        let (Case { fixed, sites, .. }, rows) = (&self.case, self.case.distances());
        assert!(fixed.iter().all(|&at| placement.facilities.contains(&Facility::Vertex(at))));
        let missed = |facility: &Facility| {
            let Facility::Vertex(at) = facility else { panic!("{facility:?}") };
            assert!(fixed.contains(at) || sites.iter().all(|sites| sites.contains(at)));
            self.missed(&rows[*at])
        };
        placement.facilities.iter().map(missed).fold(u64::MAX, |left, missed| left & missed)
    }

    pub(crate) fn assert_least_missed(&self, report: &Report<Placement>) {
        let (left, masks) = self.masks(false);
        let optimum = self.least_missed(left, &masks, self.case.p - self.case.fixed.len());
        assert_eq!((report.status, report.bound), (Status::Optimal, report.objective), "{self:?}");
        let placement = report.solution.as_ref().unwrap();
        let missed = self.missed_by(placement);
        assert!(placement.facilities.len() <= self.case.p, "{self:?}");
        assert!(is_close(report.objective.unwrap(), optimum), "{optimum}: {report:?} {self:?}");
        assert!(is_close(self.demand_of(missed), optimum), "{self:?}");
        assert!(is_close(placement.covered_demand.unwrap(), self.demand_of(!missed)), "{self:?}");
    }

    fn assert_uncovered(&self, report: &Report<Placement>, uncovered: u64) {
        let Some(spanwright::problems::Infeasibility::Uncovered { clients, .. }) =
            &report.infeasibility
        else {
            panic!("{report:?} for {self:?}");
        };
        let named: u64 = clients.iter().map(|client| 1 << client).sum();
        assert_eq!((report.status, named), (Status::Infeasible, uncovered), "{self:?}");
    }
}

/// How often a plug-in of this name was called.
pub(crate) fn calls(report: &Report<Placement>, name: &str) -> u64 {
    let plugins = report.statistics.plugins.iter();
    plugins.filter(|plugin| plugin.name == name).map(|plugin| plugin.calls).sum()
}
