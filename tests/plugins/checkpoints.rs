//! Checkpoints and units of work, with plug-ins and for a problem of the caller's own.

use std::time::Duration;

use spanwright::engine::{Search, Toolkit};
use spanwright::lp::{Branching, LpBounder, LpNode};
use spanwright::plugins::{Plugins, Row};
use spanwright::{Checkpoint, Dispatcher, Error, Hooks, Report, Result, Start};

use crate::kit::Kit;
use crate::program::Program;
use crate::support::{on_threads, seeded};

/// Bounds at most two nodes, and passes the checkpoint through its bytes.
fn step(
    program: &Program,
    plugins: &Plugins,
    from: Option<Checkpoint>,
) -> Result<(Report<Vec<f64>>, Checkpoint)> {
    let (mut settings, mut bytes) = (on_threads(1), Vec::new());
    settings.node_limit = Some(2);
    let keep = |checkpoint: &Checkpoint| bytes = checkpoint.to_bytes().unwrap();
    let hooks = Hooks::new().plugins(plugins.clone()).on_checkpoint(Duration::MAX, keep);
    let report = program.solve_with(&settings, from.into_iter().fold(hooks, Hooks::resume))?;
    Ok((report, Checkpoint::from_bytes(&bytes)?))
}

#[test]
fn a_search_with_branching_rows_resumes_to_the_optimum() {
    let mut resumed = 0;
    for seed in 0..150 {
        let random = &mut seeded(seed);
        let program = Program::random(random);
        let kit = Kit::new(random, program.solutions(), seed as usize % 3);
        let plugins = kit.plugins(&["on-rows", "local"][..1 + seed as usize % 2]);
        let (mut report, mut checkpoint) = step(&program, &plugins, None).unwrap();
        while report.stopped_by.is_some() {
            (report, checkpoint) = step(&program, &plugins, Some(checkpoint)).unwrap();
            resumed += 1;
            assert!(resumed < 5000, "seed {seed} goes round in circles");
        }
        kit.assert_solved(&report, &format!("seed {seed}"));
    }
    assert!(resumed > 200, "{resumed}");
}

#[test]
fn units_of_work_add_up_to_the_optimum_though_some_have_no_solution() {
    let mut units = 0;
    for seed in 0..150 {
        let random = &mut seeded(seed);
        let program = Program::random(random);
        let kit = Kit::new(random, program.solutions(), seed as usize % 3);
        let plugins = kit.plugins(&["on-rows"]);
        let work = |from| step(&program, &plugins, from).unwrap();
        let mut dispatcher = Dispatcher::new(work(None).1).unwrap();
        while !dispatcher.is_finished() {
            let lent = [dispatcher.take(2), dispatcher.take(2)];
            for unit in lent.into_iter().flatten() {
                dispatcher.hand_in(work(Some(unit)).1).unwrap();
                units += 1;
            }
        }
        kit.assert_solved(&work(Some(dispatcher.checkpoint())).0, &format!("seed {seed}"));
    }
    assert!(units > 200, "{units}");
}

#[test]
fn a_checkpoint_opens_only_with_the_same_data_and_lazy_rows() {
    let program = Program::random(&mut seeded(0));
    let lazy = |name: &str| Plugins::new().lazy(name, |_| Ok(Vec::new()));
    let all = [Plugins::new(), lazy("one"), lazy("other")];
    for (i, writer) in all.iter().enumerate() {
        let checkpoint = step(&program, writer, None).unwrap().1;
        for (j, reader) in all.iter().enumerate() {
            let outcome = step(&program, reader, Some(checkpoint.clone()));
            assert_eq!(matches!(outcome, Err(Error::Checkpoint(_))), i != j, "{i} {j}");
        }
        let other = step(&Program::random(&mut seeded(1)), writer, Some(checkpoint));
        assert!(matches!(other, Err(Error::Checkpoint(_))));
    }
}

#[test]
fn a_node_without_rows_is_stored_as_its_bounds() {
    let node: LpNode = serde_json::from_str("[[1,0.0,1.0]]").unwrap();
    assert_eq!(serde_json::to_string(&node).unwrap(), "[[1,0.0,1.0]]");
}

#[test]
fn an_own_problem_takes_a_start_and_shows_its_incumbents() {
    let program = Program::new(vec![-1.0, -2.0], vec![Row::at_most([(0, 3.0), (1, 3.0)], 7.0)]);
    let (settings, mut values) = (on_threads(1), Vec::new());
    let equip = |own| Ok(Toolkit::new(LpBounder::new(own), Branching::default()));
    let start = Start::custom(&vec![1.0, -1.0]).unwrap();
    let hooks = Hooks::new().start(start).on_incumbent(|_, value| values.push(value));
    let report = program.custom().branch_and_bound(&settings, hooks, equip).unwrap();
    let bare = Search::new(&program, &settings).run(equip).unwrap();
    assert_eq!((values[0], values.last().copied()), (1.0, bare.objective));
    assert_eq!(report.solution.as_ref(), bare.solution());

    let lazy = Plugins::new().lazy("mine", |_| Ok(Vec::new()));
    for hooks in [Hooks::new().plugins(lazy), Hooks::new().start(Start::tree([]))] {
        let refusal = program.custom().branch_and_bound(&settings, hooks, equip);
        assert!(refusal.unwrap_err().is_bad_input());
    }
}
