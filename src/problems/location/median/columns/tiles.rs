//! The layout of the costs: blocks of nearby clients, and for each site a tile for each block
//! that it can reach. A loop over a tile has no indirection, and so takes a few vector instructions.

use super::super::super::instance::Instance;
use super::super::super::service::Service;
use crate::solve::vectorised;

/// The clients of a block.
pub(super) const WIDTH: usize = 16;
/// Stands for a cost at or above the client's cap. Unlike infinity, it may be multiplied by 0.
pub(super) const FAR: f32 = 1e30;

/// A value for each client of a block.
pub(super) type Lanes<T = f32> = [T; WIDTH];

/// The clients, in an order that keeps nearby ones together. The last block is filled up with
/// lanes that have no demand and a ceiling of 0.
pub(super) struct Blocks {
    pub(super) clients: Vec<u32>,
    pub(super) demands: Vec<Lanes<f64>>,
    /// The most that a client can pay in a solution that is worth looking at.
    pub(super) ceilings: Vec<Lanes<f64>>,
}

impl Blocks {
    /// `order` has all vertices.
    pub(super) fn new(instance: &Instance<'_>, order: &[u32], prohibitive: f64) -> Self {
        let is_client = |vertex: &u32| instance.demands[*vertex as usize] > 0.0;
        let clients = order.iter().copied().filter(is_client).collect();
        let (mut blocks, by_fixed) = (
            Self { clients, demands: Vec::new(), ceilings: Vec::new() },
            Service::new(instance, []),
        );
        blocks.demands = blocks.gather(|client| instance.demands[client]);
        blocks.ceilings = blocks.gather(|client| by_fixed.cost(client).min(prohibitive));
        blocks
    }

    /// A value for each client, given its vertex.
    pub(super) fn gather(&self, value: impl Fn(usize) -> f64) -> Vec<Lanes<f64>> {
        let block = |own: &[u32]| lanes(|lane| own.get(lane).map_or(0.0, |&v| value(v as usize)));
        self.clients.chunks(WIDTH).map(block).collect()
    }
}

/// What the clients of a block pay at one site, exactly wherever that is below their limits.
#[derive(Clone, Copy)]
pub(super) struct ExactTile {
    pub(super) block: u32,
    pub(super) costs: Lanes<f64>,
}

/// A site's tiles in single precision, by rising block. They only steer, and no bound rests on them.
pub(super) struct Column {
    pub(super) site: u32,
    pub(super) blocks: Vec<u32>,
    pub(super) costs: Vec<Lanes>,
}

impl Column {
    /// Takes the costs that are below the `caps`, as multiples of `unit`.
    pub(super) fn new(site: u32, tiles: &[ExactTile], caps: &[Lanes<f64>], unit: f64) -> Self {
        let (scale, mut scaled) = (unit.recip(), Vec::with_capacity(tiles.len()));
        vectorised(
            #[inline(always)]
            || {
                for ExactTile { block, costs } in tiles {
                    let caps = &caps[*block as usize];
                    let near = |lane: usize| (costs[lane] * scale) as f32;
                    scaled.push(lanes(
                        |lane| if costs[lane] < caps[lane] { near(lane) } else { FAR },
                    ));
                }
            },
        );
        Self { site, blocks: tiles.iter().map(|tile| tile.block).collect(), costs: scaled }
    }

    #[inline(always)]
    pub(super) fn tiles(&self) -> impl Iterator<Item = (usize, &Lanes)> {
        self.blocks.iter().map(|&block| block as usize).zip(&self.costs)
    }

    /// `Σ_i max(0, λ_i - c_ij)`.
    #[inline(always)]
    pub(super) fn profit(&self, multipliers: &[Lanes]) -> f64 {
        let mut sums = [0.0; WIDTH];
        for (block, costs) in self.tiles() {
            let multipliers = &multipliers[block];
            sums = lanes(|lane| sums[lane] + greater(multipliers[lane] - costs[lane], 0.0));
        }
        total(sums)
    }
}

/// Like `array::from_fn`, but always inlined.
#[inline(always)]
pub(super) fn lanes<T: Copy + Default, const N: usize>(value: impl Fn(usize) -> T) -> [T; N] {
    let mut all = [T::default(); N];
    for (lane, own) in all.iter_mut().enumerate() {
        *own = value(lane);
    }
    all
}

/// The sum of the lanes.
#[inline(always)]
pub(super) fn total<T: Copy + Into<f64>>(values: Lanes<T>) -> f64 {
    let eight: [f64; 8] = lanes(|lane| values[lane].into() + values[lane + 8].into());
    let four: [f64; 4] = lanes(|lane| eight[lane] + eight[lane + 4]);
    (four[0] + four[2]) + (four[1] + four[3])
}

/// Whether some lane of `a` is below that of `b`, without a branch for each.
#[inline(always)]
pub(super) fn any_below<T: PartialOrd, const N: usize>(a: &[T; N], b: &[T; N]) -> bool {
    let mut is_below = false;
    for lane in 0..N {
        is_below |= a[lane] < b[lane];
    }
    is_below
}

/// Like `max`, without the care for NaN that would take several instructions.
#[inline(always)]
pub(super) fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}

#[inline(always)]
pub(super) fn lesser<T: PartialOrd>(a: T, b: T) -> T {
    if a < b { a } else { b }
}
