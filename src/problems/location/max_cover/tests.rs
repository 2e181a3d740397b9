//! The dual bound and the relaxation by cells, against all choices of sites.

use rand::RngExt;

use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::service::Service;
use super::super::set_cover::Sets;
use super::super::spec::Facilities;
use super::dual::{CoverageDual, Iterate};
use super::incidence::Incidence;
use super::residual::Residual;
use super::rows::of_cells;
use super::solve::search;
use crate::graph::Direction;
use crate::graph::testing::{connected, seeded, subsets};
use crate::solve::Facility;
use crate::{Hooks, Network, Settings};

const VERTICES: usize = 12;

/// Ten columns and twenty rows.
fn random_incidence(seed: u64) -> Incidence {
    let (random, mut columns) = (&mut seeded(seed), Sets::new(20));
    (0..10).for_each(|_| columns.push((0..20).filter(|_| random.random_bool(0.25))));
    Incidence {
        sites: (0..10).collect(),
        columns,
        clients: (0..20).collect(),
        demands: (0..20).map(|_| f64::from(random.random_range(1..9))).collect(),
        opened: Vec::new(),
        client_count: 20,
    }
}

#[test]
fn the_dual_bound_and_its_fixings_hold_for_every_choice_below_the_cutoff() {
    let (free, mut fixed) = (Vec::from_iter(0..10_u32), [0; 2]);
    for seed in 0..100 {
        let (incidence, p) = (random_incidence(seed), 2 + seed as usize % 3);
        let valued = |choice: Vec<usize>| {
            let open: Vec<u32> = choice.into_iter().map(|column| column as u32).collect();
            (Residual::new(&incidence, &open, &[], f64::INFINITY).missed, open)
        };
        let mut choices: Vec<_> = subsets(10).filter(|own| own.len() <= p).map(valued).collect();
        let optimum = choices.iter().map(|own| own.0).fold(f64::INFINITY, f64::min);
        let cutoff = optimum + 0.5 + (seed % 2) as f64;
        choices.retain(|own| own.0 < cutoff);

        let residual = Residual::new(&incidence, &[], &free, cutoff + 0.5);
        let iterate = Iterate::first(&residual, (20, 10), p);
        let mut dual = CoverageDual::new(&residual, (&free[..], p), &iterate, 1.0);
        let random = &mut seeded(seed);
        for _ in 0..20 {
            let dual_bound = dual.round(random, || false);
            assert!(dual_bound.bound <= optimum, "seed {seed}");
            for (column, fixing) in free.iter().zip(dual_bound.fixings(cutoff)) {
                let Some(opens) = fixing else { continue };
                assert!(choices.iter().all(|own| own.1.contains(column) == opens), "seed {seed}");
                fixed[usize::from(opens)] += 1;
            }
        }
    }
    assert!(fixed[0] > 500 && fixed[1] > 100, "{fixed:?}");
}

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
