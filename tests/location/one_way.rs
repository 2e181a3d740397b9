//! Tables of costs and directed networks, held against the enumeration of all choices of sites.

use rand::SeedableRng;
use spanwright::api::{self, Data, Request, Spec};
use spanwright::problems::location::MedianMethod;
use spanwright::{Center, Cover, Direction, MaxCover, Median, Network, Status};

use crate::cost_cases::{Case, Random, directed, table};

impl Case {
    /// The least value of all choices, where `combine` joins the clients' costs.
    fn optimum(&self, combine: fn(f64, f64) -> f64, opening_costs: &[f64]) -> Option<f64> {
        let mask = |sites: &[usize]| sites.iter().fold(0_u32, |mask, site| mask | 1 << site);
        let (fixed, allowed) = (mask(&self.fixed), mask(&self.sites) | mask(&self.fixed));
        let value = |open: u32| {
            let paid = |(row, &demand): (&Vec<f64>, &f64)| {
                let costs =
                    (0..row.len()).filter(|site| open >> site & 1 == 1).map(|site| row[site]);
                if demand == 0.0 { 0.0 } else { demand * costs.fold(f64::INFINITY, f64::min) }
            };
            let opened = (0..opening_costs.len()).filter(|site| open >> site & 1 == 1);
            let opening: f64 = opened.map(|site| opening_costs[site]).sum();
            opening + self.costs.iter().zip(&self.demands).map(paid).fold(0.0, combine)
        };
        let is_choice = |open: &u32| {
            open & fixed == fixed && open & !allowed == 0 && open.count_ones() as usize <= self.p
        };
        (0..=allowed).filter(is_choice).map(value).reduce(f64::min).filter(|best| best.is_finite())
    }

    /// The same case with other costs, and perhaps no limit on the facilities.
    fn recosted(&self, cost: impl Fn(f64) -> f64, p: usize) -> Self {
        let costs = self.costs.iter().map(|row| row.iter().copied().map(&cost).collect()).collect();
        Self { costs, p, ..self.clone() }
    }

    /// The covering problems with their optima, at a radius that is one of the costs.
    fn covers(&self, fixed: &[usize], sites: &[usize]) -> [(Spec, Option<f64>); 3] {
        let mut costs: Vec<f64> = self.costs.concat();
        costs.retain(|cost| cost.is_finite());
        costs.sort_by(f64::total_cmp);
        let radius = costs.get(costs.len() * 3 / 4).copied().unwrap_or(1.0);
        let is_beyond = |cost: f64| cost > radius * (1.0 + 1e-13);
        let missed = self.recosted(|cost| f64::from(is_beyond(cost)), self.p);
        let within = self.recosted(|cost| if is_beyond(cost) { f64::INFINITY } else { 0.0 }, 99);
        let all = Cover::new(&self.network, radius).demands(self.demands.clone());
        let all = all.fixed(fixed.to_vec()).sites(sites.to_vec());
        let most = MaxCover::new(&self.network, radius, self.p).demands(self.demands.clone());
        let most = most.fixed(fixed.to_vec()).sites(sites.to_vec());
        let (sum, ones) = (|a, b| a + b, vec![1.0; self.opening_costs.len()]);
        let paying = all.clone().opening_costs(self.opening_costs.clone());
        let least_missed = missed.optimum(sum, &[]).unwrap_or(self.demands.iter().sum());
        [
            (all.try_into().unwrap(), within.optimum(sum, &ones)),
            (paying.try_into().unwrap(), within.optimum(sum, &self.opening_costs)),
            (most.try_into().unwrap(), Some(least_missed)),
        ]
    }

    /// Solves with each method, and has each result verified. Returns the median's summary.
    fn check(&self, seed: u64) -> String {
        let vertices = |sites: &[usize]| sites.iter().map(|site| self.first_site + site).collect();
        let [fixed, sites]: [Vec<usize>; 2] = [vertices(&self.fixed), vertices(&self.sites)];
        let covers = self.covers(&fixed, &sites);
        let (network, demands) = (&self.network, self.demands.clone());
        let median = Median::new(network, self.p).demands(demands.clone());
        let median = median.fixed(fixed.clone()).sites(sites.clone());
        let mut center = Center::new(network, self.p).demands(demands).fixed(fixed);
        if sites.len() < self.costs[0].len() {
            center = center.sites(sites);
        }
        let (total, radius) = (self.optimum(|a, b| a + b, &[]), self.optimum(f64::max, &[]));
        let with_opening = median.clone().opening_costs(self.opening_costs.clone());
        let specs: [(Spec, _); 4] = [
            (with_opening.try_into().unwrap(), self.optimum(|a, b| a + b, &self.opening_costs)),
            (center.try_into().unwrap(), radius),
            (median.clone().method(MedianMethod::Benders).try_into().unwrap(), total),
            (median.method(MedianMethod::Lagrangian).try_into().unwrap(), total),
        ];
        let mut summary = String::new();
        for (spec, optimum) in covers.into_iter().chain(specs) {
            let mut request = Request::new(spec, Data::from(network.clone()));
            request.settings.threads = Some(1);
            request.shuffle = seed.is_multiple_of(3).then_some(seed);
            let response = api::solve(request).unwrap();
            let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
            assert_eq!(response.status(), status, "seed {seed}: {response}");
            let (found, best) = (response.objective().unwrap_or(0.0), optimum.unwrap_or(0.0));
            assert!((found - best).abs() <= 1e-8 * best, "seed {seed}: {best}, but {response}");
            let verdict = response.verify().unwrap();
            assert!(verdict.is_valid(), "seed {seed}: {verdict}");
            summary = response.to_string();
        }
        summary
    }
}

fn check_all(case: fn(&mut Random) -> Case) {
    let check = |seed| case(&mut Random::seed_from_u64(seed)).check(seed);
    let summaries: Vec<String> = (0..200).map(check).collect();
    for outcome in ["optimal", "no site can serve", "every client has a site"] {
        let count = summaries.iter().filter(|summary| summary.contains(outcome)).count();
        assert!(count >= 5, "only {count} cases end with {outcome:?}");
    }
}

#[test]
fn tables_that_are_asymmetric_and_lack_pairs_equal_brute_force() {
    check_all(table);
}

#[test]
fn directed_networks_equal_brute_force() {
    check_all(directed);
}

#[test]
fn a_table_is_refused_where_it_makes_no_sense() {
    let table =
        Network::from_cost_pairs([("1", "1", 4.0), ("2", "1", 5.0), ("2", "b", 1.0)]).unwrap();
    assert_eq!((table.vertex("1"), table.site("1"), table.vertex("b")), (Some(0), Some(2), None));
    let settings = &spanwright::Settings::default();
    let errors = [
        (spanwright::BranchVertices::new(&table).solve(settings).err(), "no spanning tree"),
        (spanwright::BoundedDiameter::new(&table, 4).model().err(), "no spanning tree"),
        (Median::new(&table, 1).fixed([1]).solve(settings).err(), "the vertex 1 is a client"),
        (Center::new(&table, 1).demands([1.0; 4]).solve(settings).err(), "for 2 clients"),
        (Network::from_costs([[1.0, -2.0]]).err(), "client \"0\" to the site \"1\" is negative"),
        (Network::from_cost_pairs([("a", "s", 1.0), ("a", "s", 2.0)]).err(), "two costs, 1 and 2"),
        (table.clone().directed(Direction::ToFacility).err(), "undirected edge list"),
    ];
    for (error, cause) in errors {
        let error = error.expect(cause).to_string();
        assert!(error.contains(cause), "{error}");
    }
}
