//! The state of the relaxation, its start from a dual ascent, and its point.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::super::graph::{Centre, LayeredGraph};
use super::super::lazy_ascent::LazyAscent;
use super::column::Column;
use super::cuts::{BANK, Cuts};
use super::degrees::DegreeRows;

/// The first cuts are the ascent's components after each step of this many typical costs.
const SAMPLE_STEP: f64 = 0.05;
/// The same for several centres, whose cuts take longer to find by separation.
const GROUP_SAMPLE_STEP: f64 = 0.03;
/// No vertex gets more samples than this, though one heavy edge may make its duals huge.
const MAX_SAMPLES: f64 = 1000.0;

pub(in super::super) struct Relaxation {
    /// The arcs that are left, sorted.
    pub(in super::super) graph: LayeredGraph,
    /// Each has the best bound that is known of it.
    pub(in super::super) centres: Vec<Centre>,
    /// A bound on the trees of all centres.
    pub(in super::super) bound: f64,
    /// The best that the multipliers have given, which may be less than the ascent's.
    pub(in super::super) own_bound: f64,
    pub(in super::super) rounds: usize,
    /// The mean, over the vertices, of the flow that the last point lacked.
    pub(in super::super) shortfall: f32,
    pub(in super::super) work: u64,
    /// What the descent takes off the cost of a copy's arcs for each unit of its value, in typical
    /// costs. It makes the point more nearly whole, and the bound no less true.
    pub(in super::super) bias: f32,
    /// A typical cost. Multipliers are in this unit.
    pub(super) unit: f64,
    pub(super) cuts: Cuts,
    /// None at first. They may be set before the first round.
    pub(in super::super) degrees: DegreeRows,
    /// By slot: the multipliers, their means in the last round, and the rounds for which they were idle.
    pub(super) multipliers: Vec<f32>,
    pub(super) means: Vec<f32>,
    pub(super) idle_rounds: Vec<u8>,
    /// The block of each vertex, and then that of the centres.
    pub(super) columns: Vec<Vec<Column>>,
    pub(super) random: Xoshiro256PlusPlus,
}

impl Relaxation {
    /// Starts from the duals of an ascent on this graph. None if that has no positive bound, or
    /// it is stopped.
    pub(in super::super) fn new(
        graph: LayeredGraph,
        centres: Vec<Centre>,
        ascent: &LazyAscent,
        seed: u64,
        should_stop: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let best = centres.iter().min_by(|a, b| a.bound.total_cmp(&b.bound))?;
        let unit = ascent.cost_around(best.ends) / graph.size as f64;
        if !unit.is_normal() {
            return None;
        }
        let (mut cuts, mut multipliers) = (Cuts::new(graph.size, graph.copies()), Vec::new());
        let mut is_central = vec![false; graph.size];
        centres.iter().flat_map(|centre| centre.ends).for_each(|end| is_central[end] = true);
        let step = if centres.len() > 1 { GROUP_SAMPLE_STEP } else { SAMPLE_STEP };
        let totals = ascent.totals();
        let mut is_inside = vec![false; graph.size];
        for &vertex in &graph.terminals {
            (!should_stop()).then_some(())?;
            is_inside.fill(false);
            for (set, dual) in ascent
                .samples(vertex, (step * unit).max(totals[vertex].min(f64::MAX) / MAX_SAMPLES))
            {
                let central = set.iter().filter(|&&copy| (copy as usize) < graph.size);
                central.for_each(|&copy| is_inside[copy as usize] = true);
                if centres.iter().all(|centre| centre.ends.iter().any(|&end| is_inside[end])) {
                    break;
                }
                if let Some(slot) = cuts.add(vertex, set) {
                    multipliers.resize(BANK * cuts.bank_count(), 0.0);
                    multipliers[slot] = (dual / unit).min(MAX_SAMPLES) as f32;
                }
            }
        }
        cuts.index();
        Some(Self {
            bound: best.bound,
            own_bound: f64::NEG_INFINITY,
            rounds: 0,
            shortfall: 1.0,
            work: 0,
            bias: 0.0,
            unit,
            cuts,
            degrees: DegreeRows::default(),
            means: multipliers.clone(),
            idle_rounds: vec![0; multipliers.len()],
            multipliers,
            columns: vec![Vec::new(); graph.size + 1],
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            graph,
            centres,
        })
    }

    /// The centre that has the highest value.
    pub(in super::super) fn likeliest_centre(&self) -> Option<[usize; 2]> {
        let best = self.columns[self.graph.size].iter().max_by(|a, b| a.mean.total_cmp(&b.mean))?;
        Some(best.ends.map(|end| end as usize))
    }

    /// Whether the last point was a tree, but for small errors.
    pub(in super::super) fn is_integral(&self) -> bool {
        let is_decided =
            |block: &Vec<Column>| block.is_empty() || block.iter().any(|own| own.mean > 0.9);
        self.shortfall < 0.01 && self.columns.iter().all(is_decided)
    }

    /// The least depth at which a vertex has half of its value.
    pub(in super::super) fn median_depth(&self, vertex: usize) -> Option<usize> {
        self.cumulative_values(vertex).into_iter().find(|own| own.1 >= 0.5).map(|own| own.0)
    }

    /// Each depth `d` at which a vertex has a value, with the sum of its values up to `d`.
    pub(in super::super) fn cumulative_values(&self, vertex: usize) -> Vec<(usize, f64)> {
        let (mut sums, mut sum) = (Vec::<(usize, f64)>::new(), 0.0);
        for column in self.columns[vertex].iter().filter(|column| column.mean > 0.0) {
            let depth = column.ends[1] as usize / self.graph.size;
            sum += f64::from(column.mean);
            sums.pop_if(|last| last.0 == depth);
            sums.push((depth, sum));
        }
        sums
    }
}
