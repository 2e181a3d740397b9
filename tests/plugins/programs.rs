//! Each kind of plug-in, and the LP layer's own cuts, against enumeration.

use rand::RngExt;
use spanwright::engine::{Search, Toolkit};
use spanwright::lp::{Branching, Gomory, LpBounder, Point, Row, Separator};
use spanwright::{Hooks, Result};

use crate::kit::{KINDS, Kit, record};
use crate::program::Program;
use crate::support::{on_threads, seeded};

/// Solves programs with up to two lazy rows, and returns the effect of each of `names`.
fn effects(seeds: u64, kinds: impl Fn(u64) -> Vec<&'static str>, names: &[&str]) -> Vec<u64> {
    let (mut effects, mut infeasible) = (vec![0; names.len()], 0);
    for seed in 0..seeds {
        let random = &mut seeded(seed);
        let program = Program::random(random);
        let kit = Kit::new(random, program.solutions(), seed as usize % 3);
        let mut plugins = kit.plugins(&kinds(seed));
        if let Some((known, _)) = kit.optimum().filter(|_| random.random_bool(0.5)) {
            plugins = plugins.known_optimum(known.clone());
        }
        let case = format!("seed {seed} with {plugins:?}");
        let report = program.solve(1 + seed as usize % 2, plugins);
        let report = report.unwrap_or_else(|error| panic!("{case}: {error}"));
        kit.assert_solved(&report, &case);
        infeasible += u64::from(kit.optimum().is_none());
        for (effect, name) in effects.iter_mut().zip(names) {
            *effect += record(&report.statistics, name).1;
        }
    }
    assert!(infeasible > seeds / 50 && infeasible < seeds / 2, "{infeasible}");
    effects
}

#[test]
fn lazy_rows_give_the_optimum_of_the_whole_program() {
    assert!(effects(1000, |_| Vec::new(), &["lazy"])[0] > 500);
}

#[test]
fn each_kind_of_plugin_has_an_effect_and_keeps_the_optimum() {
    for kind in KINDS {
        let effect = effects(150, |_| vec![kind], &[kind])[0];
        assert!(effect > 20, "{kind}: {effect}");
    }
}

#[test]
fn local_cuts_and_branching_rows_stay_in_their_subtree() {
    let effects = effects(1000, |_| vec!["local", "on-rows", "shuffle"], &["local", "on-rows"]);
    assert!(effects.iter().all(|&effect| effect > 500), "{effects:?}");
}

#[test]
fn any_mix_of_plugins_keeps_the_optimum() {
    let kinds = |seed: u64| {
        let random = &mut seeded(!seed);
        KINDS.into_iter().filter(|_| random.random_bool(0.4)).collect()
    };
    assert!(effects(1000, kinds, &KINDS).iter().all(|&effect| effect > 20));
}

/// Holds each cut against every solution of the program, or of the node if it is local.
struct CheckedGomory<'a>(Gomory, &'a Program);

impl Separator for CheckedGomory<'_> {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        let (cuts, ranges) = (self.0.cuts(point), point.ranges());
        let is_in_node = |own: &[f64]| {
            own.iter().zip(&ranges).all(|(x, (low, high))| (low..=high).contains(&x))
                && point.all_rows().all(|(row, _)| row.violation(own) <= 0.0)
        };
        for (solution, _) in if cuts.is_empty() { Vec::new() } else { self.1.solutions() } {
            let is_cut_off = cuts.iter().any(|cut| cut.violation(&solution) > 1e-14);
            assert!(!is_cut_off || self.is_local() && !is_in_node(&solution), "{solution:?}");
        }
        Ok(cuts)
    }

    fn is_local(&self) -> bool {
        self.0.is_local()
    }
}

#[test]
fn gomory_cuts_remove_no_solution_and_save_nodes() {
    let mut nodes = [0; 3];
    for seed in 0..200 {
        let random = &mut seeded(seed);
        let program = &Program::random(random);
        let kit = Kit::new(random, program.solutions(), 0);
        for (nodes, cuts) in
            nodes.iter_mut().zip([None, Some(Gomory::default()), Some(Gomory::local())])
        {
            let equip = |own| {
                let separator = cuts.map(|cuts| CheckedGomory(cuts, program));
                let bounder = separator.into_iter().fold(LpBounder::new(own), LpBounder::separator);
                Ok(Toolkit::new(bounder, Branching::default()))
            };
            let report = program.custom().branch_and_cut(&on_threads(1), Hooks::new(), equip);
            let report = report.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            kit.assert_solved(&report, &format!("seed {seed}"));
            *nodes += report.statistics.nodes;
        }
    }
    assert!(nodes[2] < nodes[1] && nodes[1] < nodes[0], "{nodes:?}");
}

/// Gives rows that the model lacks, and does not say that they are needed.
struct Forgetful(Vec<Row>);

impl Separator for Forgetful {
    fn separate(&mut self, _: &Point<'_>) -> Result<Vec<Row>> {
        Ok(self.0.clone())
    }
}

#[test]
fn a_separator_that_forgets_its_purpose_is_asked_at_a_whole_point_that_is_no_solution() {
    let mut program = Program::new(vec![-1.0; 8], Vec::new());
    program.rows.push(Row::at_most((0..8).map(|column| (column, 1.0)), 0.0));
    let equip = |own| {
        let bounder = LpBounder::new(own).separator(Forgetful(program.rows.clone()));
        Ok(Toolkit::new(bounder, Branching::default()))
    };
    let outcome = Search::new(&program, &on_threads(1)).run(equip).unwrap();
    assert_eq!((outcome.objective, outcome.statistics.nodes), (Some(0.0), 1));
}

#[test]
fn the_first_order_method_proves_the_optimum_of_a_model_that_allows_it() {
    for seed in 0..100 {
        let random = &mut seeded(seed);
        let mut program = Program::random(random);
        program.model.allow_approximation();
        let kit = Kit::new(random, program.solutions(), seed as usize % 3);
        let kinds: &[&str] = if seed % 2 == 0 { &[] } else { &["tableau", "on-rows"] };
        kit.assert_solved(&program.solve(1, kit.plugins(kinds)).unwrap(), &format!("seed {seed}"));
    }
}
