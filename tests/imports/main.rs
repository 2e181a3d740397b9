//! The rules for imports, held against the library's source.

mod source;

use std::collections::{BTreeMap, BTreeSet};

use source::{Crate, Module};

/// Each may import those after it.
const LAYERS: [&str; 8] = ["cli", "distributed", "api", "io", "problems", "solve", "lp", "engine"];
/// These lie below all layers.
const FOUNDATION: [&str; 6] = ["choice", "error", "graph", "message", "text", "tolerance"];

fn library() -> Crate {
    Crate::read(concat!(env!("CARGO_MANIFEST_DIR"), "/src"))
}

fn depth(module: &Module) -> Option<usize> {
    let top = module.first()?.as_str();
    let layer = LAYERS.iter().position(|&layer| layer == top);
    layer.or(FOUNDATION.contains(&top).then_some(LAYERS.len()))
}

fn upward_imports(source: &Crate) -> Vec<String> {
    let imports = source.imports().into_iter().chain(source.re_exports());
    let upward = imports.filter(|(from, to)| depth(to).is_some() && depth(to) < depth(from));
    upward.map(|(from, to)| format!("{} imports {}", from.join("::"), to.join("::"))).collect()
}

/// The sets of modules that can all be reached from each other.
fn circles(source: &Crate) -> BTreeSet<Vec<String>> {
    let mut imported = BTreeMap::<Module, Vec<Module>>::new();
    for (from, to) in source.imports() {
        imported.entry(from).or_default().push(to);
    }
    let reached: BTreeMap<_, _> =
        imported.keys().map(|start| (start, reached_from(start, &imported))).collect();
    let mut circles = BTreeSet::new();
    for (&start, others) in reached.iter().filter(|(start, others)| others.contains(*start)) {
        let back = others
            .iter()
            .filter(|&other| reached.get(other).is_some_and(|own| own.contains(start)));
        circles.insert(back.map(|module| module.join("::")).collect());
    }
    circles
}

fn reached_from<'m>(
    start: &Module,
    imported: &'m BTreeMap<Module, Vec<Module>>,
) -> BTreeSet<&'m Module> {
    let (mut reached, mut stack) = (BTreeSet::new(), Vec::from_iter(&imported[start]));
    while let Some(module) = stack.pop() {
        if reached.insert(module) {
            stack.extend(imported.get(module).into_iter().flatten());
        }
    }
    reached
}

#[test]
fn imports_point_from_the_command_down_to_the_engine() {
    let upward = upward_imports(&library());
    assert!(upward.is_empty(), "{upward:#?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let circles = circles(&library());
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn only_the_crate_root_knows_of_the_command_s_feature() {
    assert_eq!(library().modules_with(r#"feature = "cli""#), [Module::new()]);
}

#[test]
fn faults_are_seen_through_re_exports_and_not_in_comments_strings_or_tests() {
    let source = Crate::of([
        ("", "pub use problems::{Report, center::Center as Public};"),
        ("problems", "mod center; pub use self::report::Report;"),
        ("problems/report", "pub struct Report; // use super::center::Center;"),
        ("problems/center", "use super::{radii, Report}; fn f<'a>() { radii::search('\"'); }"),
        ("problems/radii", "fn search(_: crate::Public) {}"),
        ("engine", "use crate::Report; const S: &str = \"crate::Public\";"),
        ("lp", "#[cfg(test)]\nmod tests { use crate::Report; }"),
    ]);
    assert_eq!(upward_imports(&source), ["engine imports problems::report"]);
    assert_eq!(Vec::from_iter(circles(&source)), [["problems::center", "problems::radii"]]);
}
