//! The choice of a method, and of the sites that it need look at.
//!
//! Dominance between sites keeps some optimum and not all. It assumes that there are no capacities
//! or opening costs, and that any `p` sites may be open together. So it is not used under
//! plug-ins that need an LP.

use super::super::coverage::SiteColumns;
use super::super::instance::Instance;
use super::super::median::Plan;
use super::super::median::spec::MedianMethod;
use super::super::placement::LocationRun;
use super::super::set_cover::dominated_columns;
use super::problem::MaxCover;
use crate::Result;
use crate::engine::Role;
use crate::graph::PathSearch;
use crate::lp::Plugins;
use crate::solve::Facility;

/// The sites' reach is estimated from these many of them.
const SAMPLE: usize = 16;
/// Cells come first if the searches from all sites would settle more vertices than this ...
const MUCH_WORK: usize = 16_000_000;
/// ... and the searches from the first cells settle at least these many.
const LEAST_WORK: usize = 1_000_000;
/// Each relaxation has this many times the cells of the last, and the exact lists take at least this
/// many times the searches, so the earlier steps cost little beside the later ones.
const GROWTH: usize = 5;

/// The relaxations that give a solution and a bound before the exact lists are made.
#[derive(Default)]
pub(super) struct Levels {
    /// The number of cells in each, rising.
    pub(super) cell_counts: Vec<usize>,
    /// Whether the exact lists would not fit, so that the last relaxation takes their place.
    pub(super) are_final: bool,
}

pub(super) fn plan(problem: &MaxCover<'_>, plugins: &Plugins) -> Result<Plan> {
    problem.model.radius.validate()?;
    problem.model.facilities.validate(problem.network)?;
    if plugins.needs_lp() {
        return Plan::plugged(problem.options.method);
    }
    Ok(match problem.options.method {
        Some(MedianMethod::Benders) => Plan::Benders,
        Some(MedianMethod::Lagrangian) | None => Plan::LagrangianBounder,
    })
}

impl Levels {
    /// There are none unless many sites of an edge list each reach many vertices.
    pub(super) fn new(instance: &Instance<'_>, reach: f64, most_pairs: usize) -> Self {
        let sites = instance.free_sites();
        if instance.graph.is_none() || sites.len() < GROWTH * SAMPLE {
            return Self::default();
        }
        let mut search = PathSearch::new(instance.vertex_count());
        let (mut settled, mut covered) = (0, 0);
        for turn in 0..SAMPLE {
            let site = Facility::Vertex(sites[(2 * turn + 1) * sites.len() / (2 * SAMPLE)]);
            for (vertex, _) in instance.clients_near(site, reach, &mut search) {
                settled += 1;
                covered += usize::from(instance.demands[vertex] > 0.0);
            }
        }
        let (per_search, pairs) = (settled / SAMPLE, covered * sites.len() / SAMPLE);
        if per_search * sites.len() <= MUCH_WORK {
            return Self::default();
        }
        let clients = instance.clients.len().max(1);
        let (are_final, fitting) = (pairs > most_pairs, most_pairs / (pairs / clients + 1));
        // A cell has more sites than a client has.
        let most = if are_final { fitting / 2 } else { sites.len().min(clients) / GROWTH };
        let fewer = |&count: &usize| Some(count / GROWTH);
        let is_worth_it = |&count: &usize| count * per_search >= LEAST_WORK;
        let mut cell_counts: Vec<_> =
            std::iter::successors(Some(most), fewer).take_while(is_worth_it).collect();
        cell_counts.reverse();
        Self { are_final: are_final && !cell_counts.is_empty(), cell_counts }
    }
}

/// For each vertex, whether it is a site that no other one dominates, or one of the incumbent's.
pub(super) fn useful_sites(
    instance: &Instance<'_>,
    SiteColumns { sites, columns, .. }: &SiteColumns,
    run: &mut LocationRun<'_>,
) -> Vec<bool> {
    let pool = run.pool.clone();
    let dominate = |run: &mut LocationRun<'_>| {
        dominated_columns(columns, None, &pool, &mut || run.should_stop())
    };
    let dominated = run.measure((Role::Reduction, "dominance"), dominate, Vec::len);
    let mut is_useful = vec![false; instance.vertex_count()];
    sites.iter().for_each(|&site| is_useful[site] = true);
    dominated.iter().for_each(|&(column, _)| is_useful[sites[column as usize]] = false);
    for facility in run.incumbent().into_iter().flat_map(|known| known.placed(instance)) {
        is_useful[facility.nearest_vertex()] = true;
    }
    is_useful
}
