//! Ctrl-C, SIGTERM and SIGHUP.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::{ENDLESS, finish, start};

/// Returns the child's standard error, which must stay open.
pub(crate) fn send_once_searching(child: &mut Child, signal: &str) -> impl BufRead + use<> {
    // The line on what was read says that the search is about to start.
    let mut notes = BufReader::new(child.stderr.take().unwrap());
    notes.read_line(&mut String::new()).unwrap();
    let kill = format!("kill -s {signal} {}", child.id());
    Command::new("sh").args(["-c", &kill]).status().unwrap();
    notes
}

#[test]
fn a_signal_ends_the_search_and_keeps_the_tree_and_the_bound() {
    for signal in ["INT", "TERM"] {
        let mut child = start(ENDLESS);
        let _notes = send_once_searching(&mut child, signal);
        let run = finish(child);
        let result = run.json();
        assert_eq!((run.status, result["stopped_by"].as_str()), (0, Some("cancelled")));
        assert_eq!(result["tree"].as_array().unwrap().len(), 399);
        assert!(result["bound"].as_f64().unwrap() < result["objective"].as_f64().unwrap());
    }
}

#[test]
fn under_nohup_a_hangup_leaves_the_search_running() {
    let mut nohup = Command::new("nohup");
    nohup
        .arg(env!("CARGO_BIN_EXE_spanwright"))
        .args(ENDLESS.split(' '))
        .args(["--time-limit", "1"]);
    nohup.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/instances"));
    nohup.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = nohup.spawn().unwrap();
    let _notes = send_once_searching(&mut child, "HUP");
    assert_eq!(finish(child).json()["stopped_by"], "time-limit");
}
