//! The searches in the boxes of a point set, against a look at every pair.

use rand::RngExt;

use super::super::point_tree::tests::{METRICS, scattered};
use super::super::service::Service;
use super::super::{Center, Facility};
use super::boxes::Boxes;
use crate::graph::testing::seeded;

#[test]
fn boxes_give_what_a_look_at_every_pair_gives() {
    let (mut tried, mut dropped) = (0, 0);
    for (metric, lines) in METRICS.into_iter().flat_map(|own| [(own, 12), (own, 100_000)]) {
        let (random, (network, sites)) =
            (&mut seeded(lines.into()), scattered(metric, lines, 300, 10));
        let demands: Vec<f64> = (0..300).map(|_| random.random_range(2..5).into()).collect();
        let mut instance = Center::new(&network, 10).demands(demands.clone()).instance();
        instance.is_site.iter_mut().for_each(|is_site| *is_site = random.random_bool(0.8));
        let Some(boxes) = Boxes::of(&instance) else { continue };
        let facilities = sites.iter().copied().map(Facility::Vertex);
        let (service, cost) = (Service::new(&instance, facilities), |client: usize, site| {
            demands[client] * instance.direct(client, site)
        });
        // The cost of some client, so that one lies exactly on a boundary.
        let radius = service.radius();
        let mut served = vec![0.0; 300];
        let parts: Vec<_> = sites.iter().map(|&site| (site, 0.25)).collect();
        boxes.serve(0, (&parts, 0.0), (radius * 0.999, (2.0, 4.0)), &mut served);
        for (client, served) in served.into_iter().enumerate() {
            let costs = || sites.iter().map(|&site| cost(client, site));
            assert_eq!(served, 0.25 * costs().filter(|&own| own <= radius * 0.999).count() as f64);
            let nearest = costs().enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
            assert_eq!(nearest, service.server(client).map(|own| (own.0, service.cost(client))));
        }

        let allowed = || (0..300).filter(|&site| instance.is_site[site]);
        let worst = |site| (0..5).map(|client| cost(client, site)).fold(0.0, f64::max);
        let mut best = (f64::INFINITY, None);
        boxes.centre(0, &[0, 1, 2, 3, 4], &mut best);
        assert_eq!(best.1.map(worst), allowed().map(worst).reduce(f64::min));

        for count in [20, 300] {
            let discs: Vec<_> =
                (0..count).map(|client| (client, radius / demands[client])).collect();
            let rows: Vec<_> = (0..count as u32).map(|row| (row, false)).collect();
            let column = |site| {
                let holds =
                    |row: &u32| instance.direct(*row as usize, site) <= discs[*row as usize].1;
                (0..count as u32).filter(holds).collect::<Vec<_>>()
            };
            let mut given = Vec::new();
            boxes.columns(0, (&discs, &rows), &mut |site, rows| {
                assert!(instance.is_site[site] && rows == column(site), "{metric:?}");
                given.push(rows.to_vec());
            });
            for rows in allowed().map(column) {
                let holds = |own: &Vec<u32>| rows.iter().all(|row| own.binary_search(row).is_ok());
                assert!(given.iter().any(holds), "{metric:?}");
            }
            dropped += allowed().count() - given.len();
        }
        tried += 1;
    }
    assert!(tried == 18 && dropped > 3000, "{tried} {dropped}");
}
