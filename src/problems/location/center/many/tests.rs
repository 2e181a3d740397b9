//! The methods for many facilities, on instances small enough for the exact search to check them.

use rand::RngExt;

use super::super::super::coverage::RowGeneration;
use super::super::super::placement::LocationRun;
use super::super::super::service::Service;
use super::super::incumbent::offer;
use super::{improve, lattice};
use crate::graph::testing::{connected, seeded};
use crate::{Center, Hooks, Metric, Network, Settings};

#[test]
fn the_solution_and_the_bound_lie_near_the_optimum_and_on_its_two_sides() {
    for seed in 0..12 {
        let random = &mut seeded(seed);
        let network = if seed % 3 == 0 {
            let points: Vec<[f64; 2]> = (0..300).map(|_| random.random()).collect();
            Network::from_points(points, Metric::Euclidean).unwrap()
        } else {
            let ends = connected(random, 300, 30).into_iter();
            Network::new(300, ends.map(|(u, v)| (u, v, random.random_range(1..100).into())))
                .unwrap()
        };
        let demands: Vec<f64> =
            (0..300).map(|_| random.random_range(3..4 + seed as u32 % 2).into()).collect();
        let problem = Center::new(&network, 40)
            .demands(demands)
            .fixed(0..seed as usize / 4)
            .vertex_only(seed % 3 == 1);
        let settings = Settings { threads: Some(1 + seed as usize / 6), ..Settings::default() };
        let optimum = problem.solve(&settings).unwrap().objective.unwrap();

        let (instance, run) =
            (&problem.instance(), &mut LocationRun::start(&settings, "test", Hooks::new()));
        let sites = lattice(instance);
        assert_eq!(sites.is_some(), seed % 3 == 0);
        let mut start = Service::new(instance, sites.unwrap_or_default());
        let mut rows = RowGeneration::new(instance, start.fill_farthest(|| false), run);
        run.raise_bound(0.0);
        offer(&start, "test", run).unwrap();
        let best = improve(start.clone(), &mut rows, run).unwrap().radius();
        assert!(
            best < start.radius() && (0.999_999..1.1).contains(&(best / optimum)),
            "seed {seed}: {best} {optimum}"
        );
        assert!(
            (0.9..1.000_001).contains(&(run.bound() / optimum)),
            "seed {seed}: {} {optimum}",
            run.bound()
        );
    }
}
