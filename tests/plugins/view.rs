//! What a plug-in sees of the LP, held against the theory of linear programming.

use spanwright::lp::{self, Basic, Row};
use spanwright::plugins::{Node, Plugins};

use crate::kit::{Kit, record};
use crate::program::{COLUMNS, Program};
use crate::support::seeded;

/// The reduced costs are those of the duals, and the bound is the point's cost.
fn assert_dual_solution(lp: &lp::Point<'_>, scale: f64) {
    let mut costs: Vec<f64> = lp.columns().iter().map(|column| column.cost()).collect();
    let cost: f64 = costs.iter().zip(lp.values()).map(|(cost, value)| cost * value).sum();
    assert!((lp.bound() - cost).abs() < 1e-6 * scale);
    assert_eq!(lp.duals().len(), lp.all_rows().count());
    for ((row, _), dual) in lp.all_rows().zip(lp.duals()) {
        row.terms().iter().for_each(|&(column, value)| costs[column] -= dual * value);
        let side = if dual > 0.0 { row.lower() } else { row.upper() };
        assert!(dual.abs() < 1e-6 * scale || (row.activity(lp.values()) - side).abs() < 1e-6);
    }
    assert!(costs.iter().zip(lp.reduced_costs()).all(|(a, b)| (a - b).abs() < 1e-9 * scale));
}

/// Each tableau row holds at any point, and is a unit vector on the basis.
fn assert_tableau(lp: &lp::Point<'_>) {
    let (basis, anywhere) = (lp.basis().unwrap(), [0.3, -1.7, 2.9, 5.0, -0.1]);
    assert_eq!(basis.members().len(), lp.all_rows().count());
    assert_eq!(basis.tableau_row(basis.members().len()), None);
    for place in 0..basis.members().len() {
        let row = basis.tableau_row(place).unwrap();
        let activities = lp.all_rows().map(|(own, _)| own.activity(&anywhere));
        let terms = row.columns.iter().zip(anywhere).chain(row.rows.iter().zip(activities));
        assert!(terms.map(|(a, x)| a * x).sum::<f64>().abs() < 1e-7);
        for (other, member) in basis.members().iter().enumerate() {
            let coefficient = match *member {
                Basic::Column(column) => row.columns[column],
                Basic::Row(index) => row.rows[index],
            };
            assert!((coefficient - f64::from(other == place)).abs() < 1e-7);
        }
    }
}

/// Strong branching bounds both children, learns from them, and leaves the LP as it was.
fn assert_probes(node: &mut Node<'_>, program: &Program) -> spanwright::Result<()> {
    let Some(&variable) = node.candidates().first() else { return Ok(()) };
    let (value, bound, rows) = (node.values()[variable], node.bound(), node.lp().unwrap().duals());
    let bounds = node.strong_branch(variable, 1000)?;
    let ranges = node.ranges();
    for (solution, cost) in program.solutions() {
        let is_in_node = solution.iter().zip(&ranges).all(|(x, (l, u))| (l..=u).contains(&x))
            && node.lp().unwrap().all_rows().all(|(row, _)| row.violation(&solution) <= 0.0);
        assert!(!is_in_node || bounds[usize::from(solution[variable] > value)] <= cost);
    }
    assert!(bounds.iter().all(|&own| own >= bound));
    assert!(node.pseudo_costs(variable).unwrap().iter().all(|cost| *cost >= 0.0));
    assert_eq!(node.pseudo_costs(COLUMNS), None);
    assert!(node.probe(&[Row::at_least([(0, 1.0), (1, 1.0)], 5.0)], 1000)? >= node.cutoff());
    assert_eq!(node.lp().unwrap().duals().len(), rows.len());
    Ok(())
}

#[test]
fn duals_tableau_rows_and_probes_agree_with_the_lp() {
    let mut looks = 0;
    for seed in 0..60 {
        let random = &mut seeded(seed);
        let (program, copy) = (Program::random(random), Program::random(&mut seeded(seed)));
        let scale = program.costs.iter().map(|cost| cost.abs()).sum();
        let kit = Kit::new(random, program.solutions(), 1);
        let plugins = kit.plugins(&["local", "on-rows"]).bound("look", move |node| {
            for _ in 0..2 {
                let lp = node.lp().unwrap();
                assert_dual_solution(&lp, scale);
                assert_tableau(&lp);
                assert_eq!(
                    (node.reduced_costs(), node.ranges()),
                    (lp.reduced_costs(), lp.ranges())
                );
                assert_probes(node, &copy)?;
            }
            let incumbent =
                node.incumbent().map(|own| spanwright::engine::Problem::evaluate(&copy, &own));
            assert_eq!(incumbent.map(Result::unwrap), node.incumbent_value());
            Ok(None)
        });
        let report = program.solve(1, plugins).unwrap_or_else(|e| panic!("seed {seed}: {e}"));
        kit.assert_solved(&report, &format!("seed {seed}"));
        looks += record(&report.statistics, "look").0;
    }
    assert!(looks > 50, "{looks}");
}

#[test]
fn a_solution_is_shown_to_lazy_rows_without_an_lp_and_with_exact_values() {
    let program = Program::new(vec![-1.0, -2.0], vec![Row::at_most([(0, 3.0), (1, 3.0)], 7.0)]);
    let seen = std::sync::Arc::new(std::sync::Mutex::new(Vec::new()));
    let log = seen.clone();
    let plugins = Plugins::new().lazy("watch", move |point| {
        if point.lp().is_none() {
            assert!(point.is_whole() && point.bound() == f64::NEG_INFINITY);
            log.lock().unwrap().push(point.values().to_vec());
        }
        Ok(Vec::new())
    });
    let report = program.solve(1, plugins).unwrap();
    assert_eq!(seen.lock().unwrap().last(), Some(&vec![0.0, 2.0]));
    assert_eq!(report.objective, Some(-4.0));
}
