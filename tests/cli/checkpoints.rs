//! `--checkpoint`, `--resume` and `--start`.

use std::fs;
use std::time::Duration;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::json;
use spanwright::Checkpoint;

use crate::{ENDLESS, Folder, finish, run, start};

/// A search of many cheap nodes.
const KRUSKAL: &str = "solve diameter points.csv --max-diameter 4 --method kruskal --json";

fn with_points(count: usize) -> Folder {
    Folder::new().with("points.csv", run(&format!("generate points -n {count} --seed 1")).out)
}

fn saved(folder: &Folder) -> Option<Checkpoint> {
    folder.path("saved").exists().then(|| Checkpoint::load(folder.path("saved")).unwrap())
}

#[test]
fn a_search_that_is_killed_twenty_times_proves_the_same_optimum() {
    let (folder, mut random) = (with_points(14), Xoshiro256PlusPlus::seed_from_u64(0));
    let words = format!("{KRUSKAL} --checkpoint saved --resume saved --checkpoint-interval 0");
    let (mut nodes, mut kills) = (0, 0);
    while kills < 20 {
        let mut child = folder.start(&format!("{words} --threads {}", 1 + kills % 3));
        while saved(&folder).is_none_or(|now| now.nodes() <= nodes && !now.is_finished()) {
            assert!(child.try_wait().unwrap().is_none_or(|status| status.success()));
            std::thread::sleep(Duration::from_millis(1));
        }
        std::thread::sleep(Duration::from_micros(random.random_range(0..20_000)));
        child.kill().unwrap();
        child.wait().unwrap();
        let last = saved(&folder).unwrap();
        (nodes, kills) = (last.nodes(), kills + usize::from(!last.is_finished()));
        // On a fast machine the search may end first, and is then begun again.
        if last.is_finished() || kills == 20 {
            let (resumed, unbroken) = (folder.run(&words).json(), folder.run(KRUSKAL).json());
            assert_eq!((&resumed["status"], &resumed["notes"]), (&json!("optimal"), &json!([])));
            assert_eq!(resumed["objective"], unbroken["objective"]);
            fs::remove_file(folder.path("saved")).unwrap();
            nodes = 0;
        }
    }
}

#[cfg(unix)]
#[test]
fn a_signal_leaves_a_checkpoint_of_the_result() {
    for signal in ["INT", "TERM"] {
        let folder = Folder::new();
        let mut child =
            start(&format!("{ENDLESS} --checkpoint {}", folder.path("saved").display()));
        let _notes = crate::signals::send_once_searching(&mut child, signal);
        let (result, last) = (finish(child).json(), saved(&folder).unwrap());
        assert_eq!(last.objective(), result["objective"].as_f64());
        assert_eq!((last.bound(), last.is_finished()), (result["bound"].as_f64(), false));
    }
}

#[test]
fn a_damaged_or_foreign_checkpoint_is_refused_and_left_as_it_is() {
    let folder = with_points(20);
    folder.run(&format!("{KRUSKAL} --checkpoint saved --node-limit 9"));
    let whole = fs::read(folder.path("saved")).unwrap();
    let flipped = |place: usize| {
        let mut bytes = whole.clone();
        bytes[place] ^= 4;
        bytes
    };
    for (words, bytes, cause) in [
        (KRUSKAL.into(), flipped(whole.len() - 1), "checksum"),
        (KRUSKAL.into(), flipped(22), "format version 6"),
        (KRUSKAL.into(), whole[..whole.len() / 2].into(), "damaged"),
        (KRUSKAL.into(), b"a,b\n".into(), "not a spanwright checkpoint"),
        (KRUSKAL.replace('4', "5"), whole.clone(), "other parameters"),
        (format!("{KRUSKAL} --shuffle 1"), whole.clone(), "another network"),
        ("solve median points.csv -p 2".into(), whole.clone(), "problem diameter"),
    ] {
        fs::write(folder.path("saved"), &bytes).unwrap();
        let refused = folder.run(&format!("{words} --resume saved --checkpoint saved"));
        assert!(refused.status == 2 && refused.err.contains(cause), "{cause}: {}", refused.err);
        assert_eq!(fs::read(folder.path("saved")).unwrap(), bytes);
    }
}

#[test]
fn a_checkpoint_replaces_no_other_file() {
    let folder = with_points(20).with("notes.txt", "mine");
    folder.run(&format!("{KRUSKAL} --checkpoint saved --node-limit 9"));
    for name in ["saved", "notes.txt", "points.csv"] {
        let before = fs::read(folder.path(name)).unwrap();
        assert_eq!(folder.run(&format!("{KRUSKAL} --checkpoint {name}")).status, 2, "{name}");
        assert_eq!(fs::read(folder.path(name)).unwrap(), before);
    }
}

#[test]
fn every_problem_starts_from_its_result_and_resumes_from_its_checkpoint() {
    for line in include_str!("../../instances/optima.tsv").lines().skip(1) {
        let (folder, words) = (Folder::new(), line.split('\t').next().unwrap());
        let [result, saved] =
            ["result.json", "saved"].map(|n| folder.path(n).display().to_string());
        let keeping = format!("solve {words} --json --checkpoint {saved} --resume {saved}");
        let best = run(&format!("{keeping} --output {result}")).json();
        let again = run(&keeping).json();
        assert_eq!((&again["status"], &again["stats"]["nodes"]), (&"optimal".into(), &0.into()));
        let started = run(&format!("solve {words} --json --start {result} --node-limit 0")).json();
        assert_eq!(
            [&again["objective"], &started["objective"]],
            [&best["objective"]; 2],
            "{words}"
        );
    }
}

/// Each stored search must go on from its own open nodes, in this release and every later one.
#[test]
fn checkpoints_of_each_format_version_resume_to_the_optimum() {
    let samples = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/samples/checkpoints-version-1");
    let table = fs::read_to_string(format!("{samples}/searches.tsv")).unwrap();
    for (line, version) in table.lines().skip(1).flat_map(|line| [(line, 1), (line, 2)]) {
        let [name, words, optimum] = line.split('\t').collect::<Vec<_>>()[..] else { panic!() };
        let name = format!("../checkpoints-version-{version}/{name}");
        assert!(Checkpoint::load(format!("{samples}/{name}")).unwrap().open_nodes() > 1, "{name}");
        let mut resume = crate::command(&format!("solve {words} --resume {name} --json"));
        let result = finish(resume.current_dir(samples).spawn().unwrap()).json();
        assert_eq!(
            (&result["status"], &result["notes"]),
            (&json!("optimal"), &json!([])),
            "{name}"
        );
        let (found, optimum) =
            (result["objective"].as_f64().unwrap(), optimum.parse::<f64>().unwrap());
        assert!((found - optimum).abs() <= 1e-12 * optimum.abs(), "{name}: {found}");
    }
    assert!(table.lines().count() > 5);
}

#[test]
fn a_default_center_run_is_traced_and_resumes_under_its_method_s_name() {
    let network = include_str!("samples/checkpoints-version-1/center.csv");
    let folder = Folder::new().with("center.csv", network);
    let words = "solve center center.csv -p 6 --vertex-only --threads 1 --json";
    let keeping = format!("{words} --node-limit 12 --checkpoint saved --trace trace.jsonl");
    let stopped = folder.run(&keeping).json();
    let traced =
        folder.read("trace.jsonl").lines().filter(|line| line.contains("\"fate\"")).count();
    assert_eq!((&stopped["stats"]["nodes"], traced), (&json!(12), 12));
    let resumed = folder.run(&format!("{words} --resume saved --method cover")).json();
    assert_eq!((&resumed["status"], &resumed["objective"]), (&json!("optimal"), &json!(121)));
}
