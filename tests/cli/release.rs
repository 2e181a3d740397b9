//! What scripts written against release 0.1.0 rely on: its flags, and the fields of its results.
//!
//! The files in `samples/release-0.1.0` are what that release's program printed and accepted. They
//! are never recorded again: a failure here is a break for its users.

use serde::Deserialize;
use serde_json::Value;

use crate::{Folder, Run, command, finish, run};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/samples/release-0.1.0");
/// Times, counters and remarks for people. Only their types are promised.
const INCIDENTAL: [&str; 2] = ["stats", "notes"];
/// Sums may be taken in another order, and the continuous bounds come from an LP.
const RELATIVE_TOLERANCE: f64 = 1e-9;

#[derive(Deserialize)]
struct Recorded {
    arguments: String,
    exit: i32,
    /// The fields whose values depend on a choice among equally good solutions, or on where a
    /// limit happens to stop the search.
    ties: Vec<String>,
    result: Value,
}

fn recorded() -> Vec<Recorded> {
    let lines = include_str!("samples/release-0.1.0/results.jsonl").lines();
    lines.map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn run_in_samples(words: &str) -> Run {
    finish(command(words).current_dir(SAMPLES).spawn().unwrap())
}

fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split('\t').collect())
}

/// Whether `new` has all that `old` has, with the same values. An integer stays an integer.
fn keeps_values(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(name, old)| new.get(name).is_some_and(|new| keeps_values(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| keeps_values(old, new))
        }
        (Value::Number(old), Value::Number(new)) if old.is_f64() => {
            let (old, new) = (old.as_f64().unwrap(), new.as_f64().unwrap());
            (old - new).abs() <= RELATIVE_TOLERANCE * old.abs()
        }
        _ => old == new,
    }
}

/// Whether `new` has all that `old` has, with the same types. A null promises no type, and each
/// item of a list has to be like one of the old ones.
fn keeps_types(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(name, old)| new.get(name).is_some_and(|new| keeps_types(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.is_empty() || new.iter().all(|new| old.iter().any(|old| keeps_types(old, new)))
        }
        _ => old.is_null() || std::mem::discriminant(old) == std::mem::discriminant(new),
    }
}

/// A tree is a set of undirected edges, and a centre may be one, so their order is not compared.
fn with_sorted_tree(mut result: Value) -> Value {
    if let Some(centre) = result.get_mut("centre").and_then(Value::as_array_mut) {
        centre.sort_by_key(Value::to_string);
    }
    let Some(edges) = result.get_mut("tree").and_then(Value::as_array_mut) else { return result };
    for edge in edges.iter_mut() {
        if edge["u"].as_str() > edge["v"].as_str() {
            (edge["u"], edge["v"]) = (edge["v"].take(), edge["u"].take());
        }
    }
    edges.sort_by_key(|edge| (edge["u"].to_string(), edge["v"].to_string()));
    result
}

#[test]
fn every_field_of_a_released_result_keeps_its_value() {
    let mut breaks = Vec::new();
    for Recorded { arguments, exit, ties, result } in recorded() {
        let run = run_in_samples(&arguments);
        assert_eq!(run.status, exit, "{arguments}: {}", run.err);
        let (old, new) = (with_sorted_tree(result), with_sorted_tree(run.json()));
        for (field, old) in old.as_object().unwrap() {
            let is_free = INCIDENTAL.contains(&field.as_str()) || ties.contains(field);
            let keeps = if is_free { keeps_types } else { keeps_values };
            if !new.get(field).is_some_and(|new| keeps(old, new)) {
                breaks.push(format!("{arguments}: {field} was {old}, and is {}", new[field]));
            }
        }
    }
    assert!(breaks.is_empty(), "{}", breaks.join("\n"));
}

#[test]
fn a_result_without_a_network_keeps_its_fields() {
    let mut child = crate::start("solve median - -p 2 --json --time-limit 0");
    let _never_closed = child.stdin.take();
    let new = finish(child).json();
    let old = include_str!("samples/release-0.1.0/unknown.json");
    let mut old: Value = serde_json::from_str(old).unwrap();
    let stats = old.as_object_mut().unwrap().remove("stats").unwrap();
    assert!(keeps_values(&old, &new) && keeps_types(&stats, &new["stats"]), "{new}");
}

#[test]
fn every_released_solution_passes_verify() {
    let is_solved = |case: &Recorded| case.arguments.starts_with("solve");
    for Recorded { arguments, result, .. } in recorded().into_iter().filter(is_solved) {
        let folder = Folder::new().with("result.json", result.to_string());
        let network = arguments.split(' ').nth(2).unwrap();
        let mut verify = command(&format!("verify --json {network}"));
        let run =
            finish(verify.arg(folder.path("result.json")).current_dir(SAMPLES).spawn().unwrap());
        let verdict = run.json();
        assert!(run.status == 0 && verdict["verdict"] == "valid", "{arguments}: {verdict}");
        assert!(
            keeps_values(&result["objective"], &verdict["objective"]),
            "{arguments}: {verdict}"
        );
        assert!(verdict.get("reason").is_some(), "{arguments}: {verdict}");
    }
}

/// Arguments are checked from left to right, so a `--help` at the end is reached only if all
/// before it are accepted, and nothing is run.
fn is_accepted(words: &str) -> bool {
    run(&format!("{words} --help")).status == 0
}

#[test]
fn every_released_flag_takes_every_released_value() {
    assert!(!is_accepted("solve leaves --no-such-flag"));
    assert!(!is_accepted("solve leaves --node-order no-such-order"));
    let mut refused = Vec::new();
    for row in rows(include_str!("samples/release-0.1.0/flags.tsv")) {
        for command in row[2].split(',') {
            for flag in row[0].split(' ') {
                let calls = row[1].split(' ').map(|value| format!("{command} {flag} {value}"));
                refused.extend(calls.filter(|words| !is_accepted(words)));
            }
        }
    }
    assert!(refused.is_empty(), "{}", refused.join("\n"));
}

#[test]
fn every_released_alias_names_the_same_command() {
    for row in rows(include_str!("samples/release-0.1.0/aliases.tsv")) {
        let [alias, name] = [row[0], row[1]].map(|words| run(&format!("{words} --help")));
        assert_eq!((alias.status, alias.out), (0, name.out), "{}", row[0]);
    }
}
