//! The caller's plug-ins on every location problem, held against all choices of sites.

use std::sync::Arc;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use spanwright::plugins::{Branch, Plugins, Point, Row};
use spanwright::problems::Infeasibility;
use spanwright::problems::location::{CenterMethod, Facility, MedianMethod};
use spanwright::{Center, Cover, Error, Hooks, MaxCover, Median, Network, Settings, Start, Status};

use crate::cost_cases::Random;
use crate::covering_oracle::calls;
use crate::oracle::is_close;
use crate::plugin_oracle::{KINDS, Listed, Valued, activity};

fn settings(seed: u64) -> Settings {
    let mut settings = Settings::default();
    (settings.threads, settings.seed) = (Some(1 + seed as usize % 2), seed);
    settings
}

/// A `shy` plug-in gives its rows at whole points only.
fn lazy(rows: &[Row], is_shy: bool) -> Plugins {
    let rows = rows.to_vec();
    let find = move |point: &Point<'_>| {
        Ok(if is_shy && !point.is_whole() { Vec::new() } else { rows.clone() })
    };
    Plugins::new().lazy("rows", find)
}

#[test]
fn lazy_rows_give_the_optimum_of_brute_force() {
    for kind in KINDS {
        let (mut changed, mut infeasible) = (0, 0);
        for seed in 0..240 {
            let listed = Listed::new(kind, seed);
            let rows = listed.random_rows(&mut Random::seed_from_u64(!seed));
            let hooks = Hooks::new().plugins(lazy(&rows, seed % 3 == 0));
            let hooks = hooks.on_incumbent(|own, value| {
                assert!(is_close(listed.value_of(own, &rows), value), "{kind:?}, seed {seed}");
            });
            let report = listed.solve(&settings(seed), hooks).unwrap();
            listed.assert_optimal(&report, &rows, seed);
            let Some((_, free)) = listed.solutions.first() else {
                assert_ne!(report.infeasibility, Some(Infeasibility::LazyRows));
                continue;
            };
            changed += usize::from(report.objective.is_some_and(|own| !is_close(own, *free)));
            infeasible += usize::from(report.infeasibility == Some(Infeasibility::LazyRows));
        }
        assert!(changed > 30 && infeasible > 10, "{kind:?}: {changed} {infeasible}");
    }
}

/// One of each other kind. The cuts, the bound and the heuristic draw on the list of solutions.
fn with_all_others(plugins: Plugins, listed: &Listed, rows: &[Row], seed: u64) -> Plugins {
    let random = &mut Random::seed_from_u64(seed);
    let solutions: Arc<Vec<Valued>> = Arc::new(listed.allowed_by(rows).cloned().collect());
    let tight = |terms: Vec<(usize, f64)>| {
        let least = solutions.iter().map(|own| activity(&terms, &own.0)).reduce(f64::min)?;
        Some(Row::at_least(terms, least))
    };
    let cuts: Vec<Row> = (0..20).filter_map(|_| tight(listed.random_terms(random))).collect();
    let (for_bound, proposal) = (solutions.clone(), solutions.get(solutions.len() / 9).cloned());
    let nonsense: Vec<f64> = (0..listed.case.network.vertex_count())
        .map(|_| f64::from(random.random::<bool>()))
        .collect();
    let plugins = plugins
        .cuts("cuts", move |_| Ok(cuts.clone()))
        .heuristic("proposal", move |_| Ok(proposal.clone().map(|own| own.0)))
        .heuristic("nonsense", move |_| Ok(Some(nonsense.clone())))
        .node_order("deepest", |node| Ok(-f64::from(node.depth)))
        .branching("pairs", |node| {
            Ok(match node.candidates()[..] {
                [a, b, ..] if node.depth() < 2 && node.values()[a] + node.values()[b] < 0.9 => {
                    let pair = [(a, 1.0), (b, 1.0)];
                    let children = [Row::at_most(pair, 0.0), Row::at_least(pair, 1.0)];
                    Some(Branch::Children(children.map(|row| vec![row]).into()))
                }
                ref all => all.last().copied().map(Branch::Variable),
            })
        })
        .bound("listed", move |node| {
            let ranges = node.ranges();
            let is_inside = |(values, _): &&Valued| {
                values.iter().zip(&ranges).all(|(value, range)| (range.0..=range.1).contains(value))
            };
            let least = for_bound.iter().find(is_inside).map_or(f64::INFINITY, |own| own.1);
            Ok((node.depth() > 1).then_some(least * (1.0 - 1e-12)))
        });
    match solutions.first() {
        Some((best, _)) => plugins.known_optimum(best.clone()),
        None => plugins,
    }
}

#[test]
fn every_kind_of_plug_in_is_called_and_keeps_the_optimum() {
    const NAMES: [&str; 5] = ["cuts", "proposal", "deepest", "pairs", "listed"];
    for kind in KINDS {
        let mut counts = [0; NAMES.len()];
        for seed in 0..160 {
            let listed = Listed::new(kind, seed);
            let (mut rows, mut plugins) = (Vec::new(), Plugins::new());
            if seed % 3 == 0 {
                rows = listed.random_rows(&mut Random::seed_from_u64(!seed));
                plugins = lazy(&rows, true);
            }
            let hooks = Hooks::new().plugins(with_all_others(plugins, &listed, &rows, seed));
            let report = listed.solve(&settings(seed), hooks);
            let report = report.unwrap_or_else(|error| panic!("{kind:?}, seed {seed}: {error}"));
            listed.assert_optimal(&report, &rows, seed);
            counts.iter_mut().zip(NAMES).for_each(|(count, name)| *count += calls(&report, name));
        }
        assert!(counts.iter().all(|&count| count > 2), "{kind:?}: {counts:?}");
    }
}

#[test]
fn a_search_under_lazy_rows_goes_on_from_its_checkpoints() {
    for kind in KINDS {
        let mut resumed = 0;
        for seed in (0..200).filter(|seed| seed / 2 % 4 == 2) {
            let listed = Listed::new(kind, seed);
            let rows = listed.random_rows(&mut Random::seed_from_u64(!seed));
            let (mut settings, mut kept) = (settings(seed), None);
            for nodes in [Some(1), Some(2), None] {
                settings.node_limit = nodes;
                let mut hooks = Hooks::new().plugins(lazy(&rows, false));
                if let Some(checkpoint) = kept.take() {
                    hooks = hooks.resume(checkpoint);
                }
                let hooks = hooks.on_checkpoint(Duration::MAX, |own| kept = Some(own.clone()));
                let report = listed.solve(&settings, hooks).unwrap();
                assert_eq!(report.notes, [""; 0], "{kind:?}, seed {seed}");
                if report.stopped_by.is_none() {
                    listed.assert_optimal(&report, &rows, seed);
                    break;
                }
                resumed += 1;
            }
        }
        assert!(resumed > 5, "{kind:?}: {resumed}");
    }
}

#[test]
fn a_known_optimum_names_the_cut_that_removes_it() {
    for kind in KINDS {
        let mut named = 0;
        for seed in (0..400).filter(|seed| seed / 2 % 4 == 2) {
            let listed = Listed::new(kind, seed);
            let Some((best, _)) = listed.solutions.first() else { continue };
            let known = Plugins::new().known_optimum(best.clone());
            let report = listed.solve(&settings(seed), Hooks::new().plugins(known.clone()));
            listed.assert_optimal(&report.unwrap(), &[], seed);
            let ones = best.iter().copied().enumerate().filter(|own| own.1 == 1.0);
            let wrong = Row::at_most(ones, best.iter().sum::<f64>() - 1.0);
            let plugins = known.cuts("wrong", move |_| Ok(vec![wrong.clone()]));
            match listed.solve(&settings(seed), Hooks::new().plugins(plugins)) {
                Ok(report) => assert_eq!(calls(&report, "wrong"), 0, "{kind:?}, seed {seed}"),
                Err(Error::OptimumRemoved(cause)) if cause.contains("wrong") => named += 1,
                Err(error) => panic!("{kind:?}, seed {seed}: {error}"),
            }
        }
        assert!(named > 0, "{kind:?}");
    }
}

#[test]
fn a_facility_that_a_lazy_row_asks_for_stays_though_it_serves_nobody() {
    let table = Network::from_costs([[1.0, 9.0, 5.0], [2.0, 9.0, 5.0]]).unwrap();
    let both = [Facility::Vertex(2), Facility::Vertex(3)];
    for has_start in [false, true] {
        let hooks = || {
            let hooks = Hooks::new().plugins(lazy(&[Row::at_least([(3, 1.0)], 1.0)], false));
            if has_start { hooks.start(Start::facilities(both)) } else { hooks }
        };
        let center = Center::new(&table, 2).solve_with(&settings(0), hooks()).unwrap();
        let cover = Cover::new(&table, 2.0).solve_with(&settings(0), hooks()).unwrap();
        for report in [center, cover] {
            assert_eq!((report.status, report.objective), (Status::Optimal, Some(2.0)));
            assert_eq!(report.solution.unwrap().facilities, both);
        }
    }
}

#[test]
fn what_would_call_no_plug_in_is_refused_with_the_remedy() {
    let path = Network::new(3, [(0, 1, 1.0), (1, 2, 1.0)]).unwrap();
    let (settings, hooks) = (settings(0), || Hooks::new().plugins(lazy(&[], false)));
    let at_vertices = Center::new(&path, 1).vertex_only(true);
    let lagrangian = MedianMethod::Lagrangian;
    for (outcome, remedy) in [
        (Center::new(&path, 1).solve_with(&settings, hooks()), "--vertex-only"),
        (Cover::new(&path, 1.0).solve_with(&settings, hooks()), "--vertex-only"),
        (
            at_vertices.clone().method(CenterMethod::Tree).solve_with(&settings, hooks()),
            "method out",
        ),
        (Median::new(&path, 1).method(lagrangian).solve_with(&settings, hooks()), "method out"),
        (
            MaxCover::new(&path, 1.0, 1).method(lagrangian).solve_with(&settings, hooks()),
            "method out",
        ),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(remedy), "{message}");
    }
    let report = at_vertices.solve_with(&settings, hooks()).unwrap();
    assert_eq!((report.method, report.objective), ("site-lp", Some(1.0)));
    let order = Plugins::new().node_order("deepest", |node| Ok(-f64::from(node.depth)));
    let anywhere = Center::new(&path, 2).solve_with(&settings, Hooks::new().plugins(order));
    assert_eq!(anywhere.unwrap().objective, Some(0.5));
}
