//! No output may be an input of the run, or another output, by any name.

use std::fs;

use crate::{Folder, command, finish};

const FILES: [(&str, &str); 7] = [
    ("n.csv", "u,v,length\na,b,1\nb,c,6\nc,d,2\n"),
    ("sites.csv", "a\nc\n"),
    ("values.csv", "a,2\nc,1\n"),
    ("values.lp", "a,2\nc,1\n"),
    ("values.jsonl", "a,2\nc,1\n"),
    ("numbers.svg", "1 0 2\n"),
    ("start.json", r#"{"facilities": [{"vertex": "c"}]}"#),
];

fn folder() -> Folder {
    FILES.iter().fold(Folder::new(), |folder, (name, content)| folder.with(name, content))
}

fn assert_refused(folder: &Folder, words: &str, role: &str) {
    let files_before = fs::read_dir(&folder.0).unwrap().count();
    let run = folder.run(words);
    assert!(run.status == 2 && run.err.contains(role), "{words}: {}", run.err);
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), files_before, "{words}");
    for (name, content) in FILES {
        assert_eq!(folder.read(name), content, "{words}");
    }
}

#[test]
fn every_kind_of_output_spares_every_kind_of_input() {
    let folder = folder();
    for (words, role) in [
        ("solve median n.csv -p 1 --sites sites.csv -o sites.csv", "--sites"),
        ("solve center n.csv -p 1 --demands values.csv -o ./values.csv", "--demands"),
        ("solve mbv n.csv --vertex-costs values.jsonl --trace values.jsonl", "--vertex-costs"),
        ("solve ordered n.csv --coefficients @numbers.svg --plot numbers.svg", "--coefficients"),
        ("solve median n.csv -p 1 --start start.json -o start.json", "--start"),
        ("solve median n.csv -p 1 --sites sites.csv --checkpoint sites.csv", "--sites"),
        ("solve leaves n.csv -o x.json --checkpoint x.json", "--checkpoint"),
        ("solve leaves n.csv -o x.json -o ./x.json", "--output"),
        ("solve leaves n.csv --trace x.jsonl --checkpoint x.jsonl", "--checkpoint"),
        ("solve leaves n.csv --resume x.json -o x.json", "--resume"),
        ("heuristic center n.csv -p 1 --demands values.csv -o values.csv", "--demands"),
        ("bound mbv n.csv --vertex-costs values.csv -o values.csv", "--vertex-costs"),
        ("export mbv n.csv --method sc --vertex-costs values.lp -o values.lp", "--vertex-costs"),
        ("trace values.jsonl --bounds x.svg --tree x.svg", "--bounds"),
        ("batch --problem leaves --files n.csv --results x.svg", "--results"),
        ("batch --problem leaves --files numbers.svg --results numbers.csv", "the input"),
        (
            "batch --problem leaves --files n.csv sites.csv --results r.csv --options=-on.csv",
            "the input",
        ),
    ] {
        assert_refused(&folder, words, role);
    }
}

#[cfg(unix)]
#[test]
fn a_link_or_a_redirection_is_the_same_file() {
    let folder = folder();
    fs::hard_link(folder.path("n.csv"), folder.path("hard.jsonl")).unwrap();
    std::os::unix::fs::symlink("sites.csv", folder.path("soft.csv")).unwrap();
    std::os::unix::fs::symlink("later.json", folder.path("dangling.jsonl")).unwrap();
    assert_refused(&folder, "solve leaves n.csv --trace hard.jsonl", "the input");
    assert_refused(&folder, "solve median n.csv -p 1 --sites sites.csv -o soft.csv", "--sites");
    assert_refused(&folder, "solve leaves n.csv --trace dangling.jsonl -o later.json", "--trace");

    let mut redirected = command("solve leaves - -o n.csv");
    redirected.current_dir(&folder.0).stdin(fs::File::open(folder.path("n.csv")).unwrap());
    assert_eq!(finish(redirected.spawn().unwrap()).status, 2);
}
