//! `study branch-bounds` and `study branch-heuristics`: the experiments of Carrabs et al. and of
//! Cerulli et al. The optima come from the default method, where the papers used CPLEX.

use std::ops::{ControlFlow, Range};

use super::comparison::{Lineup, Measurement, Options, Recipe, Results, percent};
use super::table::{Row, Table, deviation, mean};
use crate::engine::Event;
use crate::io::ReadOptions;
use crate::problems::branch::{Heuristic, Objective, Relaxation, Strengthening};
use crate::{BranchVertices, Network};

/// Two bounds that are closer than this count as equal.
const TOLERANCE: f64 = 1e-6;
/// The column of the optimum.
const OPTIMUM: usize = 0;

const CARRABS: Recipe = Recipe {
    sizes: &[20, 40, 60, 80, 100, 120, 140, 160, 180, 200, 250, 300, 350, 400, 450, 500],
    quick: 2,
    levels: 5,
    draw: |generator, vertices, level| generator.carrabs(vertices, level + 1),
};

const CERULLI: Recipe = Recipe {
    sizes: &[20, 30, 40, 50, 100, 300, 500, 1000],
    quick: 5,
    levels: 5,
    draw: |generator, vertices, level| {
        generator.cerulli(vertices, [1.5, 2.0, 4.0, 10.0, 15.0][level])
    },
};

/// The relaxations of Table 5.7. The first two have no MTZ rows to leave out.
const WEAKENED: [Relaxation; 4] = [
    Relaxation::ScContinuous,
    Relaxation::ScMixed,
    Relaxation::MtzContinuous,
    Relaxation::MtzMixed,
];

const OMISSIONS: [(&str, Strengthening); 4] = [
    ("(2.16)", Strengthening { one_direction: false, ..Strengthening::ALL }),
    ("(2.37)", Strengthening { lifted_steps: false, ..Strengthening::ALL }),
    (
        "(2.16) and (2.37)",
        Strengthening { one_direction: false, lifted_steps: false, lifted_source: true },
    ),
    ("(2.38) and (2.39)", Strengthening { lifted_source: false, ..Strengthening::ALL }),
];

fn networks(options: &Options, recipe: &Recipe) -> crate::Result<Vec<Network>> {
    options.networks(recipe, &ReadOptions { needs_weights: false, ..ReadOptions::default() })
}

/// The optimum, and then these heuristics.
fn lineup(objective: Objective, heuristics: &[Heuristic]) -> Lineup<'static> {
    let mut lineup = Lineup::default();
    lineup.add("optimum", move |network, settings| {
        BranchVertices::new(network).objective(objective).solve(settings)
    });
    for &heuristic in heuristics {
        lineup.add(heuristic, move |network, settings| {
            BranchVertices::new(network).objective(objective).heuristic(heuristic, settings)
        });
    }
    lineup
}

fn add_bound(lineup: &mut Lineup, relaxation: Relaxation, rows: Strengthening) -> usize {
    lineup.add(relaxation, move |network, settings| {
        let observer = &mut |_: &Event| ControlFlow::Continue(());
        BranchVertices::new(network).bound_with(relaxation, rows, settings, observer)
    })
}

/// Carrabs et al., section 5.
pub(super) fn bounds(options: &Options) -> anyhow::Result<u8> {
    let mut lineup = lineup(Objective::BranchVertices, Heuristic::ALL);
    let upper = OPTIMUM + 1..lineup.len();
    Relaxation::ALL.iter().for_each(|&own| _ = add_bound(&mut lineup, own, Strengthening::ALL));
    let lower = upper.end..lineup.len();
    // For each omission and relaxation, the columns with and without the rows.
    let pairs = OMISSIONS.map(|(_, rows)| {
        WEAKENED.map(|relaxation| {
            let applies =
                WEAKENED[2..].contains(&relaxation) || rows.lifted_steps && rows.lifted_source;
            let full = lower.start + Relaxation::ALL.iter().position(|&own| own == relaxation)?;
            applies.then(|| (full, add_bound(&mut lineup, relaxation, rows)))
        })
    });
    let results = options.compare(&networks(options, &CARRABS)?, lineup)?;
    let value = |runs: &[Measurement], column: usize| runs[column].value;
    let seconds = |runs: &[Measurement], column: usize| runs[column].seconds;
    let finished =
        |runs: &[Measurement], column: usize| Some(percent(runs[column].value.is_some()));
    let tables = vec![
        results.means("Lower bounds (Tables 5.1 and 5.2)", lower.clone(), 2, value),
        results.means("Their gaps to the optimum, in percent", lower.clone(), 1, gap),
        results.means("Their seconds", lower.clone(), 3, seconds),
        results.means("Finished in time, in percent", lower.clone(), 0, finished),
        spread(
            "Gaps of the lower bounds, in percent (Figures 5.1 and 5.2)",
            &results,
            lower.clone(),
        ),
        dominance(
            "Percent of instances with the row's bound above the column's (Tables 5.3 and 5.5)",
            &results,
            lower.clone(),
            |a, b| Some(a.value? > b.value? + TOLERANCE),
        ),
        dominance(
            "Percent of instances with the row faster than the column (Tables 5.4 and 5.6)",
            &results,
            lower,
            |a, b| Some(a.seconds? < b.seconds?),
        ),
        omissions(&results, pairs),
        results.means("Upper bounds (Tables 5.8 and 5.9)", OPTIMUM..upper.end, 2, value),
        results.means("Their gaps to the optimum, in percent", upper.clone(), 1, gap),
        results.means("Their seconds", OPTIMUM..upper.end, 3, seconds),
        spread("Gaps of the upper bounds, in percent (Figures 5.3 and 5.4)", &results, upper),
    ];
    options.deliver("branch-bounds", tables)
}

/// Cerulli et al., section 4.
pub(super) fn heuristics(options: &Options) -> anyhow::Result<u8> {
    let (networks, mut tables) = (networks(options, &CERULLI)?, Vec::new());
    let greedy = [Heuristic::EdgeWeighting, Heuristic::NodeColouring, Heuristic::Combined];
    for objective in [Objective::BranchVertices, Objective::DegreeSum] {
        let results = options.compare(&networks, lineup(objective, &greedy))?;
        let title = |what: &str| format!("{objective}: {what}");
        let all = OPTIMUM..greedy.len() + 1;
        let is_optimal = |runs: &[Measurement], column| Some(percent(gap(runs, column)? == 0.0));
        tables.extend([
            results.means(title("values (Tables 1 to 3)"), all.clone(), 1, |runs, c| runs[c].value),
            results.means(title("optimal, in percent"), OPTIMUM + 1..all.end, 0, is_optimal),
            results.means(title("seconds"), all, 4, |runs, c| runs[c].seconds),
        ]);
    }
    options.deliver("branch-heuristics", tables)
}

/// The difference as a percentage of the larger, which is the paper's gap for both kinds of bound.
fn difference(a: f64, b: f64) -> f64 {
    if (a - b).abs() <= TOLERANCE { 0.0 } else { 100.0 * (a - b).abs() / a.max(b) }
}

fn gap(runs: &[Measurement], column: usize) -> Option<f64> {
    Some(difference(runs[column].value?, runs[OPTIMUM].value?))
}

fn spread(title: &str, results: &Results, columns: Range<usize>) -> Table {
    let row = |column: usize| {
        let gaps = results.figures(|runs| gap(runs, column));
        Row { label: results.names[column].clone(), cells: vec![mean(&gaps), deviation(&gaps)] }
    };
    let rows = columns.map(row).collect();
    Table {
        title: title.into(),
        columns: vec!["mean".into(), "deviation".into()],
        rows,
        decimals: 1,
    }
}

fn dominance(
    title: &str,
    results: &Results,
    columns: Range<usize>,
    beats: fn(Measurement, Measurement) -> Option<bool>,
) -> Table {
    let share =
        |a: usize, b: usize| mean(&results.figures(|runs| beats(runs[a], runs[b]).map(percent)));
    let row = |a: usize| Row {
        label: results.names[a].clone(),
        cells: columns.clone().map(|b| share(a, b).filter(|_| a != b)).collect(),
    };
    let rows = columns.clone().map(row).collect();
    Table { title: title.into(), columns: results.names[columns].to_vec(), rows, decimals: 0 }
}

fn omissions(results: &Results, pairs: [[Option<(usize, usize)>; 4]; 4]) -> Table {
    let loss = |(with, without): (usize, usize)| {
        mean(&results.figures(|runs| Some(difference(runs[with].value?, runs[without].value?))))
    };
    let row = |((label, _), pairs): ((&str, _), [Option<_>; 4])| Row {
        label: label.into(),
        cells: pairs.map(|pair| pair.and_then(loss)).into(),
    };
    Table {
        title: "Percent of the bound that is lost without these rows (Table 5.7)".into(),
        columns: WEAKENED.map(|relaxation| relaxation.to_string()).into(),
        rows: OMISSIONS.into_iter().zip(pairs).map(row).collect(),
        decimals: 1,
    }
}
