//! Generated instances.

use crate::{run, run_on};

#[test]
fn each_family_has_its_size_and_is_connected() {
    let families = [
        ("sparse -n 30 -m 435", 30, 435),
        ("carrabs -n 20 --level 1", 20, 27),
        ("carrabs -n 1000 --level 2", 1000, 1095),
        ("cerulli -n 20 --density 15", 20, 190),
        ("bozkaya -n 10 --density 25", 10, 11),
        ("streets --side 5 --keep 50", 25, 32),
        ("points -n 12", 12, 66),
    ];
    for (family, vertices, edges) in families {
        let instance = run(&format!("generate {family} --max-weight 9")).out;
        let solved = run_on("solve leaves - --node-limit 0", &instance);
        assert_eq!(solved.status, 0, "{family}: {}", solved.err);
        assert!(
            solved.err.contains(&format!("{vertices} vertices, {edges} edges")),
            "{family}: {}",
            solved.err
        );
    }
}

#[test]
fn the_seed_alone_decides_the_instance() {
    let draw =
        |seed: u32| run(&format!("generate sparse -n 5 -m 6 --max-weight 9 --seed {seed}")).out;
    assert_eq!(draw(1), include_str!("samples/sparse-seed-1.csv"));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn an_impossible_size_is_refused() {
    for family in [
        "sparse -n 5 -m 3",
        "sparse -n 5 -m 11",
        "points -n 0",
        "streets --side 9999999999",
        "bozkaya -n 100 --density 2",
    ] {
        let refused = run(&format!("generate {family}"));
        assert_eq!((refused.status, refused.out.as_str()), (2, ""), "{family}");
    }
}
