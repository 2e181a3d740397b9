//! `study diameter-methods` and `study ordered-models`: the exact methods side by side.
//!
//! Achuthan and Caccetta announce such an experiment, and Landete and Marín's is not in the part of
//! their paper that we have, so the instances are of our own choosing.

use anyhow::ensure;

use super::comparison::{Lineup, Measurement, Options, Recipe, Results, percent};
use super::table::Table;
use crate::io::ReadOptions;
use crate::problems::diameter::{self, PathRule};
use crate::problems::ordered::{self, Objective};
use crate::{BoundedDiameter, OrderedSpanningTree};

/// Two optima may differ by this, relatively, and both be proven.
const AGREEMENT: f64 = 1e-7;

const POINTS: Recipe = Recipe {
    sizes: &[8, 10, 12, 15, 20, 25, 30, 40],
    quick: 3,
    levels: 1,
    draw: |generator, vertices, _| generator.points(vertices),
};

const GRAPHS: Recipe = Recipe {
    sizes: &[6, 8, 10, 15, 20, 30, 40],
    quick: 3,
    levels: 2,
    draw: |generator, vertices, level| generator.cerulli(vertices, [1.5, 2.5][level]),
};

pub(super) fn diameter(options: &Options) -> anyhow::Result<u8> {
    use diameter::Method::{Kruskal, Layered, Mtz};
    let (networks, mut tables) = (options.networks(&POINTS, &ReadOptions::default())?, Vec::new());
    for limit in 4..=7 {
        let mut lineup = Lineup::default();
        let mut add = |name, choose: fn(BoundedDiameter) -> BoundedDiameter| {
            lineup.add(name, move |network, settings| {
                choose(BoundedDiameter::new(network, limit)).solve(settings)
            })
        };
        add("kruskal/longest-path", |own| own.method(Kruskal).path_rule(PathRule::LongestPath));
        add("kruskal", |own| own.method(Kruskal));
        add("mtz/no-cuts", |own| own.method(Mtz).subtour_cuts(false));
        add("mtz", |own| own.method(Mtz));
        add("layered", |own| own.method(Layered));
        tables.extend(effort(&format!("diameter {limit}"), &options.compare(&networks, lineup)?)?);
    }
    options.deliver("diameter-methods", tables)
}

pub(super) fn ordered(options: &Options) -> anyhow::Result<u8> {
    use ordered::Method::{Flow, Mtz};
    let reading = ReadOptions { keep_parallel_edges: true, ..ReadOptions::default() };
    let (networks, mut tables) = (options.networks(&GRAPHS, &reading)?, Vec::new());
    for name in ["range", "interquartile-range", "median-deviation", "absolute-deviation"] {
        let objective: &Objective = &name.parse()?;
        let mut lineup = Lineup::default();
        let mut add = |name, choose: fn(OrderedSpanningTree) -> OrderedSpanningTree| {
            lineup.add(name, move |network, settings| {
                choose(OrderedSpanningTree::new(network, objective.clone())).solve(settings)
            })
        };
        add("flow/no-cuts", |own| own.method(Flow).cuts([]));
        add("flow", |own| own.method(Flow));
        add("mtz/no-cuts", |own| own.method(Mtz).cuts([]));
        add("mtz", |own| own.method(Mtz));
        add("auto", |own| own);
        tables.extend(effort(name, &options.compare(&networks, lineup)?)?);
    }
    options.deliver("ordered-models", tables)
}

/// What each method needed, if all that finished agree.
fn effort(problem: &str, results: &Results) -> anyhow::Result<[Table; 3]> {
    for ((vertices, edges), runs) in &results.instances {
        let optima: Vec<f64> = runs.iter().filter_map(|run| run.value).collect();
        ensure!(
            optima.iter().all(|optimum| (optimum - optima[0]).abs() <= AGREEMENT * optimum.abs()),
            "the methods disagree on {problem} with {vertices} vertices and {edges} edges: {optima:?}"
        );
    }
    let (title, all) = (|what: &str| format!("{problem}: {what}"), 0..results.names.len());
    let solved = |runs: &[Measurement], column: usize| Some(percent(runs[column].value.is_some()));
    Ok([
        results.means(title("solved, in percent"), all.clone(), 0, solved),
        results.means(title("seconds"), all.clone(), 3, |runs, column| runs[column].seconds),
        results.means(title("nodes"), all, 0, |runs, column| runs[column].nodes),
    ])
}
