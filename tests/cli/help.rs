//! Help, suggestions, completions and colour.

use crate::{command, finish, run, start};

/// Checks the help of a command and of all below it, and returns their number.
fn check_help(words: &str) -> usize {
    let help = run(&format!("{words} --help")).out;
    assert!(help.contains("Example") && help.contains("spanwright "), "{words}: {help}");
    let is_list =
        |part: &&str| ["Commands:", "Problems:", "Studies:"].iter().any(|h| part.starts_with(h));
    let lines = help.split("\n\n").filter(is_list).flat_map(|list| list.lines().skip(1));
    let names = lines.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    // The families of `generate` share its examples.
    let names = names.filter(|name| !["", "help"].contains(name) && words.trim() != "generate");
    1 + names.map(|name| check_help(&format!("{words} {name}"))).sum::<usize>()
}

#[test]
fn every_command_has_an_example() {
    assert!(check_help("") > 14);
}

#[test]
fn a_problems_help_opens_with_its_summary_and_ends_with_the_cluster() {
    for (command, problem) in
        [("solve", "cover"), ("solve", "tree"), ("bound", "degree-sum"), ("study", "center-trees")]
    {
        let (list, help) =
            (run(&format!("{command} -h")).out, run(&format!("{command} {problem} -h")).out);
        let summary: Vec<_> = help.split_whitespace().take(4).collect();
        assert!(list.contains(&summary.join(" ")), "{help}");
        assert!(help.find("Cluster:") >= help.find("Checkpoints:"), "{help}");
    }
}

#[test]
fn a_mistyped_name_gets_a_suggestion() {
    for (words, suggestion) in [
        ("inpsect campus.csv", "'inspect'"),
        ("solve centre campus.csv", "'center'"),
        ("solve mbv campus.csv --time-limt 1", "'--time-limit'"),
        ("solve mbv campus.csv --method lagrangean", "'lagrangian'"),
        ("solve mbv campus.csv --cuts zerohalf", "did you mean zero-half?"),
        ("solve ordered campus.csv --objective rnage", "did you mean range?"),
        ("inspect campus.csv --distance euclidian", "did you mean euclidean?"),
    ] {
        let run = run(words);
        assert!(run.status == 2 && run.err.contains(suggestion), "{words}: {}", run.err);
    }
}

#[test]
fn completions_know_the_problems_and_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = run(&format!("completions {shell}")).out;
        assert!(script.contains("branch-vertices") && script.contains("max-diameter"), "{shell}");
    }
}

#[test]
fn no_command_minds_a_closed_pipe() {
    for words in ["completions bash", "inspect campus.csv", "--help"] {
        let mut child = start(words);
        drop(child.stdout.take());
        let run = finish(child);
        assert_eq!((run.status, run.err.as_str()), (0, ""), "{words}");
    }
}

#[test]
fn no_color_wins_even_where_colour_is_forced() {
    for (no_color, is_coloured) in [("", true), ("1", false)] {
        let mut help = command("--help");
        help.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color);
        assert_eq!(finish(help.spawn().unwrap()).out.contains('\u{1b}'), is_coloured);
    }
}
