//! What the location problems have in common under the caller's plug-ins.
//!
//! Variable `k` is 1 if the vertex `k` has a facility. Each problem is then searched by an LP with
//! a column for every free site, and nothing assumes which sites may be open together: no site is
//! dominated, and no solution gains or loses a facility unless it is checked again. A facility that
//! serves nobody stays, since a lazy row may ask for it.
//!
//! The problem without plug-ins is a relaxation, and a short run of its usual method comes first.

use std::ops::ControlFlow;

use super::instance::Instance;
use super::placement::{LocationRun, Placement};
use crate::engine::{Event, Problem, Role};
use crate::lp::{LpBounder, LpProblem, Plugins, Projection};
use crate::message::option;
use crate::solve::{
    Candidate, Facility, Infeasibility, Interrupt, SearchSetup, Solution, Solvable, solve,
};
use crate::{Error, Hooks, Result, Settings, Status, Stop};

/// The relaxation gets these many nodes. They find its optimum far more often than they prove it.
const RELAXATION_NODES: u64 = 50;

/// Refuses plug-ins that need an LP over the sites if facilities may lie inside edges.
pub(super) fn check_at_vertices(is_absolute: bool) -> Result<()> {
    if !is_absolute {
        return Ok(());
    }
    let [vertex_only, sites] = ["vertex_only", "sites"].map(option);
    Err(Error::option(format!(
        "plug-ins have a variable for each vertex, and none for a facility inside an edge; give \
        {vertex_only} or {sites}"
    )))
}

/// The refusal of a method that the caller has picked, and that would call no plug-in.
pub(super) fn method_without_lp(name: &str) -> Error {
    let method = option("method");
    Error::option(format!("the method {name} has no LP for the plug-ins; leave {method} out"))
}

/// A solution that has passed its problem's check, and its value.
struct Checked(Placement, f64);

impl Candidate for Checked {
    type Solution = Placement;

    fn check(self) -> Result<(Placement, f64), String> {
        Ok((self.0, self.1))
    }
}

/// Solves the problem briefly without its plug-ins, in at most half of the time that is left, and
/// offers the solution. Then `search` gets that solution's sites, even if a lazy row rejects it.
///
/// Only under lazy rows does the search start from the relaxation's bound, as other plug-ins are
/// there to take part in the proof. A search that runs out of time or memory gets it afterwards.
pub(super) fn after_relaxation<'h>(
    problem: &impl Solvable<Solution = Placement>,
    run: &mut LocationRun<'h>,
    search: impl FnOnce(Vec<usize>, &mut LocationRun<'h>) -> Result<(), Interrupt>,
) -> Result<(), Interrupt> {
    run.raise_bound(0.0);
    if run.resumed_method().is_some() {
        return search(Vec::new(), run);
    }
    let (sites, bound) = relax(problem, run)?;
    if run.plugins().has_lazy() {
        run.raise_bound(bound);
    }
    search(sites, run)?;
    if matches!(run.stopped_by, Some(Stop::Time | Stop::Memory)) {
        run.raise_bound(bound);
    }
    Ok(())
}

/// The sites of the relaxation's solution, which is offered, and its bound.
fn relax(
    problem: &impl Solvable<Solution = Placement>,
    run: &mut LocationRun<'_>,
) -> Result<(Vec<usize>, f64), Interrupt> {
    let left = run.settings.time_limit.map(|limit| limit.saturating_sub(run.limits.elapsed()));
    let settings = Settings {
        time_limit: left.map(|left| left / 2),
        node_limit: Some(RELAXATION_NODES.min(run.nodes_left())),
        ..run.settings.clone()
    };
    let solve_briefly = |run: &mut LocationRun<'_>| {
        let mut keep_up = |_: &Event| match run.should_stop() {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        solve(problem, &settings, Hooks::new().observer(&mut keep_up))
    };
    let report = run.measure((Role::Heuristic, "relaxation"), solve_briefly, |_| 0)?;
    if let Some(cause) = report.infeasibility {
        return Err(Interrupt::Infeasible(cause));
    }
    let bound = report.bound.unwrap_or(0.0);
    let Some(placement) = report.solution else { return Ok((Vec::new(), bound)) };
    let (placement, value) = problem.check_start(&placement.to_start()).map_err(Error::Internal)?;
    let sites = placement.facilities.iter().map(Facility::nearest_vertex).collect();
    run.offer(Checked(placement, value), "relaxation")?;
    Ok((sites, bound))
}

/// Settles a problem that has no free site, given its one placement.
pub(super) fn settle(
    only: impl Candidate<Solution = Placement>,
    run: &mut LocationRun<'_>,
) -> Result<(), Interrupt> {
    let value = run.offer(only, "reductions")?;
    if value.is_infinite() {
        return Err(Interrupt::Infeasible(Infeasibility::LazyRows));
    }
    run.raise_bound(value);
    Ok(())
}

/// The setup of a search that calls the plug-ins, from the run's incumbent if it has one. A site of
/// the `program` is made from a vertex by `site`.
pub(super) fn setup<'p, S, P: Problem<Solution = Vec<S>>>(
    (program, offset): (&'p P, f64),
    instance: &Instance<'_>,
    site: impl Fn(usize) -> S,
    run: &LocationRun<'_>,
) -> SearchSetup<'p, P> {
    let start = run.incumbent().map(|known| {
        known.placed(instance).map(|facility| site(facility.nearest_vertex())).collect()
    });
    SearchSetup::sum(std::slice::from_ref(program), offset, start.into_iter().collect()).plugged()
}

/// The end of a method whose search has come to this `status`.
pub(super) fn conclude(
    status: Status,
    instance: &Instance<'_>,
    run: &LocationRun<'_>,
) -> Result<(), Interrupt> {
    match status {
        Status::Infeasible if run.plugins().has_lazy() => {
            Err(Interrupt::Infeasible(Infeasibility::LazyRows))
        }
        Status::Infeasible => Err(Interrupt::Infeasible(Infeasibility::NoCover {
            clients: instance.clients.clone(),
            available: instance.budget,
        })),
        _ => Ok(()),
    }
}

impl Instance<'_> {
    /// The variables of the fixed facilities and of others at these sites.
    pub(super) fn variables(&self, sites: impl Iterator<Item = usize>) -> Vec<f64> {
        let mut values = vec![0.0; self.vertex_count()];
        sites.chain(self.fixed.iter().copied()).for_each(|vertex| values[vertex] = 1.0);
        values
    }

    /// The vertices with a variable of 1 and no fixed facility. None unless they are sites, and all
    /// other variables are 0.
    pub(super) fn sites_with(&self, values: &[f64]) -> Option<Vec<usize>> {
        let is_binary = values.iter().all(|&value| value == 0.0 || value == 1.0);
        let is_new = |vertex: &usize| values[*vertex] == 1.0 && !self.fixed.contains(vertex);
        let sites: Vec<usize> = (0..values.len()).filter(is_new).collect();
        (is_binary && sites.iter().all(|&site| self.is_site[site])).then_some(sites)
    }

    /// A bounder that shows the plug-ins each `(site, column)`, and a 1 at each fixed facility and
    /// `open` site.
    pub(super) fn bounder<'p, P: LpProblem>(
        &self,
        program: &'p P,
        (columns, open): (impl Iterator<Item = (usize, usize)>, &[u32]),
        plugins: &Plugins,
    ) -> LpBounder<'p, P> {
        let ones = self.fixed.iter().copied().chain(open.iter().map(|&site| site as usize));
        let projection = Projection::new(self.vertex_count(), columns, ones);
        LpBounder::new(program).projected_plugins(plugins, projection)
    }
}
