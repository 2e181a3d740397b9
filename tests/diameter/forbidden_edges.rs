//! A huge weight that stands for a missing edge must cost neither the optimum nor the bound.

use rand::RngExt;
use spanwright::problems::diameter::Method;
use spanwright::{BoundedDiameter, Network, Status};

use crate::support::{is_close, on_threads, seeded};

#[test]
fn a_huge_weight_is_as_good_as_no_edge() {
    for seed in 0..24 {
        let random = &mut seeded(seed);
        let (size, huge) = (11, [1e12, 1e18, 1e60][seed as usize % 3]);
        let mut edges = Vec::new();
        for (u, v) in (0..size).flat_map(|v| (0..v).map(move |u| (u, v))) {
            let is_barred = v > u + 1 && u != 5 && random.random_bool(0.6);
            edges.push((u, v, if is_barred { huge } else { 1.0 + 9.0 * random.random::<f64>() }));
        }
        let complete = Network::new(size, edges.clone()).unwrap();
        edges.retain(|edge| edge.2 < huge);
        let sparse = Network::new(size, edges).unwrap();
        let mut settings = on_threads(1);
        let expected = BoundedDiameter::new(&sparse, 4).solve(&settings).unwrap().objective;
        let Some(expected) = expected else { continue };
        // An LP that has lost the small weights bounds nothing, and needs far more nodes.
        settings.node_limit = Some(2000);
        for method in [Method::Layered, Method::Mtz] {
            let report =
                BoundedDiameter::new(&complete, 4).method(method).solve(&settings).unwrap();
            assert_eq!(report.status, Status::Optimal, "{method}, seed {seed}");
            assert!(is_close(report.objective.unwrap(), expected), "{method}, seed {seed}");
        }
    }
}
