//! The relaxation by cells, against all choices of sites in a small network.

use rand::RngExt;

use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::service::Service;
use super::super::spec::Facilities;
use super::rows::of_cells;
use super::solve::search;
use crate::graph::Direction;
use crate::graph::testing::{connected, seeded, subsets};
use crate::solve::Facility;
use crate::{Hooks, Network, Settings};

const VERTICES: usize = 12;

#[test]
fn cells_give_a_true_bound_and_a_search_of_them_the_optimum() {
    let (mut positive, mut weak) = (0, 0);
    for seed in 0..200 {
        let random = &mut seeded(seed);
        let ends = connected(random, VERTICES, 6).into_iter();
        let edges: Vec<_> = ends.map(|(u, v)| (u, v, random.random_range(1..9).into())).collect();
        let mut network = Network::new(VERTICES, edges).unwrap();
        if seed % 3 == 0 {
            network = network.directed(Direction::ToFacility).unwrap();
        }
        let mut model = Facilities::new(2);
        model.demands = Some((0..VERTICES).map(|_| f64::from(random.random_range(0..5))).collect());
        model.fixed = (0..seed as usize % 4 / 3).collect();
        let mut instance = Instance::new(&network, &model, false);
        instance.coverage = Some(5.0);
        let missed = |sites: Vec<usize>| {
            Service::new(&instance, sites.into_iter().map(Facility::Vertex)).total()
        };
        let choices = subsets(VERTICES).filter(|sites| sites.len() == instance.budget);
        let optimum = choices.map(missed).fold(f64::INFINITY, f64::min);

        let run = &mut LocationRun::start(&Settings::default(), "test", Hooks::new());
        let cells = of_cells(&instance, 5.0, 7, run).unwrap();
        search(&instance, &cells, None, run).unwrap();
        assert!(!run.is_proven() || run.objective() == optimum, "seed {seed}");
        assert!(run.bound() <= optimum, "seed {seed}");
        positive += usize::from(run.bound() > 0.0);
        weak += usize::from(run.bound() < optimum);
        search(&instance, &cells, Some(&Vec::new), run).unwrap();
        assert_eq!((run.objective(), run.bound()), (optimum, optimum), "seed {seed}");
    }
    assert!(positive > 100 && weak > 50, "{positive} {weak}");
}
