//! `export`, read back by the file readers and the integer solver of HiGHS.

#![allow(unsafe_code, reason = "HiGHS reads files only through its C interface")]

use std::ffi::CString;
use std::path::Path;

use highs_sys::*;

use crate::{run, run_on};

/// Ids that are keywords, comments or rows of the two formats, and a parallel edge.
const AWKWARD: &str = "source,target,weight\n\
    End,ENDATA,4\nEnd,\\* a,1.5\nEnd,x <= 0,-2\nEnd,Zürich,7\nENDATA,\\* a,3\n\
    x <= 0,1e5,6\nZürich,one,2\n1e5,one,9\nEnd,leaf,5\nZürich,* b,8\nEnd,ENDATA,6\n";

/// The optimum of the model in a file, if it has one.
fn optimum_of(path: &Path) -> Option<f64> {
    let path = CString::new(path.to_str().unwrap()).unwrap();
    // SAFETY: the handle is used between its creation and its end, and all text is C strings.
    unsafe {
        let highs = Highs_create();
        Highs_setBoolOptionValue(highs, c"output_flag".as_ptr(), 0);
        Highs_setIntOptionValue(highs, c"threads".as_ptr(), 1);
        assert_eq!(Highs_readModel(highs, path.as_ptr()), STATUS_OK, "{path:?}");
        Highs_run(highs);
        let is_solved = Highs_getModelStatus(highs) == MODEL_STATUS_OPTIMAL;
        let optimum = is_solved.then(|| Highs_getObjectiveValue(highs));
        Highs_destroy(highs);
        optimum
    }
}

#[test]
fn every_model_in_both_formats_has_the_optimum_of_solve() {
    let branch = &["subtour", "sc", "mc", "mtz", "cerulli"][..];
    let folder = tempfile::tempdir().unwrap();
    for (problem, methods) in [
        ("mbv -", branch),
        ("mds -", branch),
        ("leaves -", branch),
        ("diameter - --max-diameter 2", &["mtz"]),
        ("diameter - --max-diameter 4", &["mtz"]),
        ("diameter - --max-diameter 5", &["mtz"]),
        ("diameter - --max-diameter 999999999999", &["mtz"]),
        ("hops - --root End --max-hops 2", &["mtz"]),
        ("ordered - --objective range", &["flow", "mtz"]),
        ("ordered - --coefficients 1,-2,0,3,-1,0.5,2,-1", &["flow", "mtz"]),
    ] {
        let expected =
            run_on(&format!("solve {problem} --json"), AWKWARD).json()["objective"].as_f64();
        for (method, format) in methods.iter().flat_map(|own| [(own, "lp"), (own, "mps")]) {
            let path = folder.path().join(format!("model.{format}"));
            let words = format!("export {problem} --method {method} --output {}", path.display());
            let export = run_on(&words, AWKWARD);
            assert_eq!(export.status, 0, "{words}: {}", export.err);
            let found = optimum_of(&path);
            let agree =
                found.zip(expected).map_or(found == expected, |(a, b)| (a - b).abs() < 1e-5);
            assert!(agree, "{words}: {found:?} against {expected:?}");
        }
    }
}

#[test]
fn ids_appear_only_in_short_comments_of_plain_ascii() {
    let input = format!("source,target\nZürich,{0}\n{0},\\* b\n", "long".repeat(200));
    let text = run_on("export mbv - --method sc", &input).out;
    assert!(text.is_ascii() && text.lines().all(|line| line.len() <= 255));
    assert!(text.contains("\\ vertex 1: \"Z\\u{fc}rich\"") && !text.contains("\\*"), "{text}");
    assert!(text.lines().all(|line| line.starts_with('\\') || !line.contains("long")));
}

#[test]
fn what_cannot_be_exported_is_refused_with_the_remedy() {
    for (words, remedy) in [
        ("mbv campus.csv", "subtour, sc, mc, mtz, cerulli"),
        ("mbv sparse-400.txt --method subtour", "sc, mc and mtz are compact"),
        ("mbv campus.csv --method sc --output model.txt", ".lp or .mps"),
        ("diameter plane-30.tsp --max-diameter 4 --method kruskal", "choose mtz"),
        ("ordered cables.csv --objective range", "flow, mtz"),
    ] {
        let refusal = run(&format!("export {words}"));
        assert!(refusal.status == 2 && refusal.err.contains(remedy), "{words}: {}", refusal.err);
    }
}
