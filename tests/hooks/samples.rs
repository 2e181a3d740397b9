//! The stored checkpoints of each format version, in the library and under a dispatcher.

use spanwright::problems::location::{CenterMethod, MedianMethod};
use spanwright::problems::{branch, diameter, ordered};
use spanwright::{BoundedDiameter, BranchVertices, Center, Checkpoint, Dispatcher, Hooks, Median};
use spanwright::{OrderedSpanningTree, Status};

use crate::checks::{Solve, stop_after};
use crate::methods::solver;
use crate::support::{is_close, on_threads};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/samples");
const SEARCHES: &str = include_str!("../cli/samples/checkpoints-version-1/searches.tsv");
const COEFFICIENTS: [i8; 19] = [-1, 2, 7, -9, 5, -2, -8, -4, -6, 2, 6, -2, 3, 8, -6, 9, -2, -9, -3];

#[derive(Clone, Copy)]
enum Task {
    /// Resume the sample of this version.
    Resume(u32),
    Dispatch(u32),
    /// Write the sample of version 2.
    Record,
}

fn path(version: u32, name: &str) -> String {
    format!("{SAMPLES}/checkpoints-version-{version}/{name}.ckpt")
}

impl Task {
    fn for_each_sample(self) {
        for line in SEARCHES.lines().skip(1) {
            let [file, _, optimum] = line.split('\t').collect::<Vec<_>>()[..] else { panic!() };
            self.for_sample(file.trim_end_matches(".ckpt"), optimum.parse().unwrap());
        }
    }

    fn for_sample(self, name: &str, optimum: f64) {
        let file = format!("{SAMPLES}/checkpoints-version-1/{name}.csv");
        let network = &spanwright::read(file).unwrap();
        let branch = BranchVertices::new(network);
        let signed = ordered::Objective::Coefficients(COEFFICIENTS.map(f64::from).into());
        let (signed, median) = (OrderedSpanningTree::new(network, signed), Median::new(network, 4));
        macro_rules! perform {
            ($problem:expr) => {{
                let problem = $problem;
                self.perform(name, optimum, solver!(problem))
            }};
        }
        match name {
            "branch-and-cut" => perform!(branch.objective(branch::Objective::DegreeSum)),
            "branch-lagrangian" => perform!(branch.method(branch::Method::Lagrangian)),
            "branch-mtz" => perform!(branch.method(branch::Method::Mtz)),
            // These two were made with the default, which has these names.
            "diameter-layered" => {
                perform!(BoundedDiameter::new(network, 5).method(diameter::Method::Layered))
            }
            "center" => {
                perform!(Center::new(network, 6).vertex_only(true).method(CenterMethod::Cover))
            }
            "diameter-kruskal" => {
                perform!(BoundedDiameter::new(network, 4).method(diameter::Method::Kruskal))
            }
            "hops-mtz" => {
                perform!(BoundedDiameter::from_root(network, 0, 2).method(diameter::Method::Mtz))
            }
            "ordered-min-cut" => perform!(signed),
            "ordered-flow" => perform!(signed.method(ordered::Method::Flow)),
            "ordered-window" => {
                perform!(OrderedSpanningTree::new(network, ordered::Objective::AbsoluteDeviation))
            }
            "median-lagrangian" => perform!(median.method(MedianMethod::Lagrangian)),
            "median-benders" => perform!(median.method(MedianMethod::Benders)),
            _ => panic!("no problem is stated for {name}"),
        }
    }

    fn perform<S>(self, name: &str, optimum: f64, solve: Solve<'_, S>) {
        let version = if let Self::Resume(own) | Self::Dispatch(own) = self { own } else { 1 };
        let stored = Checkpoint::load(path(version, name)).unwrap();
        assert_eq!(std::fs::read(path(version, name)).unwrap()[22], version as u8);
        let (open, last) = (
            stored.open_nodes(),
            match self {
                Self::Dispatch(_) => dispatched(name, stored, solve),
                _ => {
                    // Into the method's own nodes and back, with none bounded.
                    let (report, rewritten) = stop_after(solve, 0, Some(stored)).unwrap();
                    assert_eq!(report.notes, [""; 0], "{name}");
                    rewritten
                }
            },
        );
        assert!(open > 1 && (last.is_finished() || last.open_nodes() == open), "{name}");
        if let Self::Record = self {
            last.save(path(2, name)).unwrap();
        }
        let report = solve(&on_threads(1), Hooks::new().resume(last)).unwrap();
        assert_eq!((report.status, &report.notes[..]), (Status::Optimal, &[][..]), "{name}");
        assert!(is_close(report.objective.unwrap(), optimum), "{name}");
    }
}

/// Works a search off in units that are out two at a time, each through its stored form.
fn dispatched<S>(name: &str, stored: Checkpoint, solve: Solve<'_, S>) -> Checkpoint {
    let (open, mut dispatcher) = (stored.open_nodes(), Dispatcher::new(stored).unwrap());
    let (mut nodes, mut shares) = (0, 0);
    while !dispatcher.is_finished() {
        let units: Vec<_> = (0..2).filter_map(|_| dispatcher.take(2)).collect();
        assert!(!units.is_empty() && (nodes > 0 || dispatcher.open_nodes() == open), "{name}");
        shares += units.len() - 1;
        for unit in units {
            let unit = Checkpoint::from_bytes(&unit.to_bytes().unwrap()).unwrap();
            let (report, result) = stop_after(solve, nodes, Some(unit)).unwrap();
            assert_eq!(report.notes, [""; 0], "{name}");
            dispatcher.hand_in(result).unwrap();
        }
        nodes = 2 * nodes + 1;
    }
    assert!(shares > 0, "{name}");
    dispatcher.checkpoint()
}

#[test]
fn stored_checkpoints_keep_their_open_nodes_and_lead_to_the_optimum() {
    [1, 2].map(Task::Resume).into_iter().for_each(Task::for_each_sample);
}

#[test]
fn stored_checkpoints_can_be_split_into_units_of_work() {
    [1, 2].map(Task::Dispatch).into_iter().for_each(Task::for_each_sample);
}

#[test]
#[ignore = "it writes the samples of version 2, which must not change once that is released"]
fn record_the_samples_of_version_2() {
    Task::Record.for_each_sample();
}
