//! Columns and profits in a point set whose distances are bounded by straight lines.
//!
//! The sites are split along a k-d tree, and each cell keeps the blocks that can reach it. A profit
//! is a sum of cones `w_i max(0, r_i - |s - x_i|)`, and one pass over those bounds it in a whole
//! cell. With the centre `c`, the radius `ρ`, `a_i = r_i - |c - x_i|` and the unit vector `u_i` from
//! `x_i` to `c`, the convexity of the norm and then of `max` give
//!
//! ```text
//! max(0, r_i - |s - x_i|) ≤ max(0, a_i - u_i·(s - c)) ≤ θ_i (max(a_i, ρ) - u_i·(s - c)),
//! ```
//!
//! where `θ_i` is `(a_i + ρ) / 2ρ` within `[0, 1]`. The sum is affine in `s`, and its error is of the
//! second order in `ρ / r`. Cells are split only where that is too much.

use super::super::super::instance::Instance;
use super::super::super::point_tree::PointTree;
use super::oracle::{Accuracy, Oracle};
use super::tiles::{Blocks, ExactTile, Lanes, WIDTH, any_below, greater, lanes, lesser, total};
use crate::Metric;
use crate::engine::Limits;
use crate::solve::vectorised;
use crate::tolerance::WIDE_MARGIN;

/// A cell is bounded as a whole only if it has these many sites, as that costs about three ...
const LEAST_CELL: usize = 8;
/// ... and its radius is less than this part of the largest cone's.
const WIDEST_CELL: f64 = 0.3;
/// The square of a shorter line may underflow.
const LEAST_LINE: f64 = 1e-150;
/// The work of one site and one block.
const TILE_WORK: u64 = 6;
/// The limits are checked after this much work.
const WORK_PER_CHECK: u64 = 2_000_000;

pub(super) struct PointOracle<'t> {
    tree: &'t PointTree,
    /// For each vertex, its place in the tree's order.
    places: Vec<u32>,
    blocks: Blocks,
    /// No distance is less than the first times the straight line, less the second.
    line_bound: (f64, f64),
    cones: Vec<Cones>,
    /// For each block, its bounding box and the largest radius of its cones.
    extents: Vec<(Bounds, f64)>,
}

/// The clients of a block.
struct Cones {
    coordinates: [Lanes<f64>; 3],
    demands: Lanes<f64>,
    limits: Lanes<f64>,
    /// The straight line beyond which a client pays its limit.
    radii: Lanes<f64>,
}

#[derive(Clone, Copy)]
struct Bounds {
    low: [f64; 3],
    high: [f64; 3],
}

impl Bounds {
    fn of<'p>(points: impl Iterator<Item = &'p [f64; 3]>) -> Self {
        let empty = Self { low: [f64::INFINITY; 3], high: [f64::NEG_INFINITY; 3] };
        points.fold(empty, |Self { low, high }, point| Self {
            low: lanes(|axis| lesser(low[axis], point[axis])),
            high: lanes(|axis| greater(high[axis], point[axis])),
        })
    }

    #[inline]
    fn gap(&self, other: &Self) -> f64 {
        let outside = |axis: usize| {
            greater(self.low[axis] - other.high[axis], other.low[axis] - self.high[axis])
        };
        length(lanes(|axis| greater(outside(axis), 0.0)))
    }
}

#[inline(always)]
fn length([x, y, z]: [f64; 3]) -> f64 {
    (x * x + y * y + z * z).sqrt()
}

/// Sites that lie together, and the blocks that may reach them.
struct Cell<'c> {
    sites: &'c [u32],
    bounds: Bounds,
    blocks: &'c [u32],
    is_leaf: bool,
}

impl<'t> PointOracle<'t> {
    /// Also returns its order of the vertices. None unless the distances suit it.
    pub(super) fn new(instance: &'t Instance<'_>, prohibitive: f64) -> Option<(Self, Vec<u32>)> {
        let line_bound = instance.network.metric()?.line_bound()?;
        let tree = instance.point_tree()?;
        let order: Vec<u32> = tree.members.iter().map(|member| member.vertex).collect();
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&vertex, place)| places[vertex as usize] = place);
        let blocks = Blocks::new(instance, &order, prohibitive);
        let (mut cones, mut extents) = (Vec::new(), Vec::new());
        for (clients, &demands) in blocks.clients.chunks(WIDTH).zip(&blocks.demands) {
            let point = |lane: usize| tree.point(clients[lane % clients.len()] as usize);
            let coordinates = lanes(|axis| lanes(|lane| point(lane)[axis]));
            cones.push(Cones { coordinates, demands, limits: [0.0; WIDTH], radii: [0.0; WIDTH] });
            extents.push((Bounds::of((0..WIDTH).map(point)), 0.0));
        }
        Some((Self { tree, places, blocks, line_bound, cones, extents }, order))
    }

    /// Shows the cells of these sites from the top down. `show` returns whether it has dealt
    /// with a cell, as it must with a leaf, and its work.
    fn traverse(
        &self,
        sites: &[u32],
        limits: &Limits,
        mut show: impl FnMut(&Cell<'_>) -> Option<(bool, u64)>,
    ) -> Option<u64> {
        // The blocks of the cells on the way down follow each other.
        let mut blocks: Vec<u32> = (0..self.cones.len() as u32).collect();
        let mut stack = vec![(0, sites, 0..blocks.len())];
        let (mut work, mut next_check) = (0, 0);
        while let Some((node, sites, inherited)) = stack.pop() {
            if sites.is_empty() {
                continue;
            }
            if work >= next_check {
                next_check = limits.reached().is_none().then_some(work + WORK_PER_CHECK)?;
            }
            let bounds = Bounds::of(sites.iter().map(|&site| self.tree.point(site as usize)));
            blocks.truncate(inherited.end);
            for at in inherited.clone() {
                let (extent, radius) = &self.extents[blocks[at] as usize];
                if extent.gap(&bounds) <= *radius {
                    blocks.push(blocks[at]);
                }
            }
            let (own, second) = (inherited.end..blocks.len(), self.tree.nodes[node].second_child);
            let cell =
                Cell { sites, bounds, blocks: &blocks[own.clone()], is_leaf: second.is_none() };
            let (is_done, spent) = show(&cell)?;
            work += spent + 3 * (inherited.len() + sites.len()) as u64;
            if let Some(second) = second.filter(|_| !is_done) {
                let start = self.tree.nodes[second].members.start as u32;
                let count = sites.partition_point(|&site| self.places[site as usize] < start);
                stack.push((second, &sites[count..], own.clone()));
                stack.push((node + 1, &sites[..count], own));
            }
        }
        Some(work)
    }

    /// What a block's clients pay at a point, to the last bit as the check has it.
    #[inline(always)]
    fn costs(&self, cones: &Cones, point: &[f64; 3]) -> Lanes<f64> {
        let [x, y, z] = &cones.coordinates;
        let lines: Lanes<f64> =
            lanes(|lane| length([x[lane] - point[0], y[lane] - point[1], z[lane] - point[2]]));
        let distances: Lanes<f64> = match self.tree.metric {
            Metric::Euclidean => lines,
            Metric::Floor => lanes(|lane| lines[lane].floor()),
            Metric::Rounded => lanes(|lane| (lines[lane] + 0.5).floor()),
            Metric::Ceiling => lanes(|lane| lines[lane].ceil()),
            metric => lanes(|lane| metric.between(point, &[x[lane], y[lane], z[lane]])),
        };
        lanes(|lane| cones.demands[lane] * distances[lane])
    }

    fn profit(&self, site: u32, blocks: &[u32]) -> f64 {
        let point = self.tree.point(site as usize);
        vectorised(
            #[inline(always)]
            || {
                let mut sums = [0.0; WIDTH];
                for &block in blocks {
                    let cones = &self.cones[block as usize];
                    let costs = self.costs(cones, point);
                    sums =
                        lanes(|lane| sums[lane] + greater(cones.limits[lane] - costs[lane], 0.0));
                }
                total(sums)
            },
        )
    }

    /// The affine bound on the profits in a ball: its value at the centre, and its gradient.
    #[inline(always)]
    fn majorant(&self, centre: [f64; 3], radius: f64, blocks: &[u32]) -> (f64, [f64; 3]) {
        let (mut values, mut slopes) = ([0.0; WIDTH], [[0.0; WIDTH]; 3]);
        let steepness = 0.5 / radius;
        for &block in blocks {
            let Cones { coordinates, demands, radii, .. } = &self.cones[block as usize];
            let [x, y, z]: [Lanes<f64>; 3] =
                lanes(|axis| lanes(|lane| coordinates[axis][lane] - centre[axis]));
            for lane in 0..WIDTH {
                let line = length([x[lane], y[lane], z[lane]]);
                let height = radii[lane] - line;
                let weight =
                    demands[lane] * lesser(greater((height + radius) * steepness, 0.0), 1.0);
                values[lane] += weight * greater(height, radius);
                // At the centre itself, 0 is a subgradient.
                let slope = if line > LEAST_LINE { weight / line } else { 0.0 };
                slopes[0][lane] += slope * x[lane];
                slopes[1][lane] += slope * y[lane];
                slopes[2][lane] += slope * z[lane];
            }
        }
        let scale = self.line_bound.0;
        (scale * total(values) * (1.0 + WIDE_MARGIN), slopes.map(|own| scale * total(own)))
    }

    /// Adds bounds on the profits of a cell's sites, if they are accurate enough. Also returns how
    /// many passes over its blocks that took.
    fn bound_cell(&self, cell: &Cell<'_>, accuracy: Accuracy, all: &mut Vec<f64>) -> (bool, u64) {
        let Cell { sites, bounds: Bounds { low, high }, blocks, .. } = *cell;
        let centre = lanes(|axis| low[axis].midpoint(high[axis]));
        let corner = lanes(|axis| greater(high[axis] - centre[axis], centre[axis] - low[axis]));
        let radius = greater(length(corner) * (1.0 + WIDE_MARGIN), LEAST_LINE);
        let is_wide = |&block: &u32| radius < WIDEST_CELL * self.extents[block as usize].1;
        if sites.len() < LEAST_CELL || !blocks.iter().any(is_wide) {
            return (false, 0);
        }
        let (value, gradient) = vectorised(
            #[inline(always)]
            || self.majorant(centre, radius, blocks),
        );
        let bound = |site: u32| {
            let point = self.tree.point(site as usize);
            value + (0..3).map(|axis| gradient[axis] * (point[axis] - centre[axis])).sum::<f64>()
        };
        let highest = sites.iter().map(|&site| (bound(site), site)).reduce(greater);
        let highest = highest.filter(|&(bound, _)| bound >= accuracy.level);
        let is_accurate = highest
            .is_none_or(|(bound, site)| bound - self.profit(site, blocks) <= accuracy.tolerance);
        if is_accurate {
            all.extend(sites.iter().map(|&site| bound(site)));
        }
        (is_accurate, 2 + u64::from(highest.is_some()))
    }
}

impl Oracle for PointOracle<'_> {
    fn blocks(&self) -> &Blocks {
        &self.blocks
    }

    fn set_limits(&mut self, costs: &[Lanes<f64>]) {
        let (scale, offset) = self.line_bound;
        for ((cones, extent), limits) in self.cones.iter_mut().zip(&mut self.extents).zip(costs) {
            let line = |lane: usize| (limits[lane] / cones.demands[lane] + offset) / scale;
            cones.radii =
                lanes(
                    |lane| if limits[lane] > 0.0 { line(lane) * (1.0 + WIDE_MARGIN) } else { 0.0 },
                );
            cones.limits = *limits;
            extent.1 = cones.radii.into_iter().fold(0.0, greater);
        }
    }

    fn columns(
        &self,
        sites: &[u32],
        limits: &Limits,
        show: &mut dyn FnMut(u32, &[ExactTile]) -> bool,
    ) -> Option<u64> {
        let mut tiles = Vec::new();
        self.traverse(sites, limits, |cell| {
            if !cell.is_leaf && cell.sites.len() > 1 {
                return Some((false, 0));
            }
            for &site in cell.sites {
                let point = self.tree.point(site as usize);
                tiles.clear();
                vectorised(
                    #[inline(always)]
                    || {
                        for &block in cell.blocks {
                            let cones = &self.cones[block as usize];
                            let costs = self.costs(cones, point);
                            if any_below(&costs, &cones.limits) {
                                tiles.push(ExactTile { block, costs });
                            }
                        }
                    },
                );
                show(site, &tiles).then_some(())?;
            }
            Some((true, 3 * TILE_WORK * (cell.sites.len() * cell.blocks.len()) as u64))
        })
    }

    fn profits(
        &self,
        sites: &[u32],
        accuracy: Accuracy,
        limits: &Limits,
        profits: &mut Vec<f64>,
    ) -> Option<u64> {
        self.traverse(sites, limits, |cell| {
            let (is_bounded, mut passes) = self.bound_cell(cell, accuracy, profits);
            if !is_bounded && cell.is_leaf {
                profits.extend(cell.sites.iter().map(|&site| self.profit(site, cell.blocks)));
                passes += cell.sites.len() as u64;
            }
            Some((is_bounded || cell.is_leaf, TILE_WORK * passes * cell.blocks.len() as u64))
        })
    }
}
