//! Each point's distance to the nearest of many sites, without a look at every pair.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::graph::Links;
use crate::{Metric, Network};

/// With fewer sites, a look at each is as quick.
const FEW_SITES: usize = 32;
/// Rounding may put two straight lines in the wrong order if they differ by less than this part.
const TOLERANCE: f64 = 1e-9;

/// None unless the sites are many, and the network is a point set whose distances are bounded by
/// the straight lines between its points.
pub(super) fn nearest_points(network: &Network, sites: Vec<usize>) -> Option<Vec<f64>> {
    let Links::Points(metric, points) = &network.links else { return None };
    // A site is no nearer than another if its straight line is more than this many times as long.
    let stretch = match metric {
        _ if sites.len() < FEW_SITES => return None,
        Metric::Euclidean | Metric::Rounded | Metric::Floor | Metric::Ceiling => 1.0,
        Metric::GreatCircle | Metric::TsplibAtt => 1.0,
        Metric::TsplibManhattan | Metric::TsplibMaximum => 3.0_f64.sqrt(),
        _ => return None,
    };
    let mut is_site = vec![false; points.len()];
    sites.iter().for_each(|&site| is_site[site] = true);
    let placed = sites.into_iter().map(|site| GeomWithData::new(points[site], site));
    let tree = RTree::bulk_load(placed.collect());
    let nearest = |vertex: usize| {
        let mut sites = tree.nearest_neighbor_iter_with_distance_2(points[vertex]).peekable();
        let most = sites.peek().map_or(0.0, |first| first.1) * (stretch * stretch + TOLERANCE);
        let near = sites.take_while(|&(_, square)| square <= most);
        let lengths = near.filter_map(|(site, _)| network.distance(site.data, vertex));
        lengths.fold(f64::INFINITY, f64::min)
    };
    Some((0..points.len()).map(|at| if is_site[at] { 0.0 } else { nearest(at) }).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_site_is_that_of_a_look_at_all() {
        use Metric::*;
        let point = |at: u32| [f64::from(at * at % 97) * 0.7, f64::from(at * 31 % 89) * 0.9];
        for metric in [Euclidean, Floor, GreatCircle, TsplibAtt, TsplibManhattan, TsplibMaximum] {
            let network = Network::from_points((0..400).map(point), metric).unwrap();
            let sites: Vec<usize> = (0..400).step_by(9).collect();
            for (at, found) in nearest_points(&network, sites.clone()).unwrap().iter().enumerate() {
                let all = sites.iter().filter_map(|&site| network.distance(site, at));
                assert_eq!(*found, all.fold(f64::INFINITY, f64::min), "{metric:?}");
            }
        }
    }
}
