//! The engine's part in a run: searches of a tree, and phases outside one.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::time::Duration;

use super::super::SearchSetup;
use super::plugged::PluginOrder;
use super::{Candidate, Run, Solution};
use crate::engine::{Bound, Bounder, Context, Event, Observer, Outcome, Problem, Progress};
use crate::engine::{Search, Toolkit};
use crate::tolerance::AGREEMENT;
use crate::{Error, Result, Settings, Status, Stop};

/// Turns the incumbents of a search, one a part, into a checked solution and its value.
type Postsolve<'p, P, S> = &'p dyn Fn(&[&<P as Problem>::Solution]) -> Result<(S, f64), String>;

impl<S: Solution> Run<'_, S> {
    /// Searches a subproblem that has the problem's optimum, so that its bounds are the run's.
    /// `postsolve` puts its solutions, one for each part, in the input's terms.
    pub(crate) fn search<'a, 't, P: Problem, B: Bounder<P>, C: Candidate<Solution = S>>(
        &mut self,
        setup: SearchSetup<'a, P>,
        postsolve: impl Fn(&[&P::Solution]) -> C,
        equip: impl Fn(&'a P) -> Result<Toolkit<'t, P, B>> + Sync,
    ) -> Result<Outcome<P>> {
        self.drive(setup, Some(&|parts| postsolve(parts).check()), |search| search.run(equip))
    }

    /// Searches a subproblem that has an objective of its own, such as the size of a cover.
    pub(crate) fn search_auxiliary<'a, 't, P: Problem, B: Bounder<P>>(
        &mut self,
        setup: SearchSetup<'a, P>,
        equip: impl Fn(&'a P) -> Result<Toolkit<'t, P, B>> + Sync,
    ) -> Result<Outcome<P>> {
        self.drive(setup, None, |search| search.run(equip))
    }

    /// Like [`search`](Self::search), for work that has no tree. Each thread runs `work` once,
    /// with its index and a context. The phase ends when thread 0 returns what it has proven.
    pub(crate) fn phase<P: Problem, C: Candidate<Solution = S>>(
        &mut self,
        mut setup: SearchSetup<'_, P>,
        postsolve: impl Fn(&[&P::Solution]) -> C,
        work: impl Fn(usize, &mut Context<'_, P>) -> Result<Bound> + Sync,
    ) -> Result<Outcome<P>> {
        // Threads that share an incumbent have no rounds here by which to keep in step.
        if self.settings.deterministic || self.nodes_left() == 0 {
            setup.max_threads = 1;
        }
        self.drive(setup, Some(&|parts| postsolve(parts).check()), |search| search.run_phase(work))
    }

    fn drive<'a, P: Problem>(
        &mut self,
        setup: SearchSetup<'a, P>,
        postsolve: Option<Postsolve<'_, P, S>>,
        launch: impl FnOnce(Search<'a, '_, P>) -> Result<Outcome<P>>,
    ) -> Result<Outcome<P>> {
        self.check_limits();
        let (started, is_objective) = (self.limits.elapsed(), postsolve.is_some());
        let (plugins, is_plugged) = (self.plugins.clone(), setup.is_plugged);
        if is_plugged && plugins.needs_lp() && setup.parts.len() > 1 {
            return Err(Error::Internal("plug-ins need a search of one part".into()));
        }
        // Under lazy rows, the incumbents of a search that does not know them may be no solutions.
        let has_solutions = is_objective && (is_plugged || !plugins.has_lazy());
        let settings = self.settings_for(&setup, has_solutions);
        let order = PluginOrder::new(&plugins, setup.offset);
        // A run that has stopped values its starts and its roots, and leaves the stage untouched.
        let stage = setup.stage.filter(|_| self.stopped_by.is_none());
        let snapshot = stage.as_ref().map(|own| self.enter_stage(&own.premise)).transpose()?;
        let (limits, budget, first_id) =
            (self.limits.clone(), self.hooks.budget, self.next_node_id);
        let interval = self.hooks.on_checkpoint.is_some().then_some(self.hooks.interval);
        let wants_solutions = interval.is_some() || self.hooks.on_incumbent.is_some();

        let run = &RefCell::new(&mut *self);
        let mut relay = Relay { run, is_objective, has_solutions, is_stage: stage.is_some() };
        let mut search = Search::sum(setup.parts, setup.offset, &settings)
            .limits(&limits)
            .first_id(first_id)
            .observer(&mut relay)
            .start(setup.starts.into_iter().map(Some));
        if is_plugged && plugins.has_lazy() {
            search = search.screen(&plugins);
        }
        if let Some(order) = &order {
            search = search.order(order);
        }
        search = match (setup.open_nodes, snapshot.flatten()) {
            (Some(open_nodes), _) => search.resume(open_nodes),
            (None, Some(snapshot)) => search.restore(snapshot),
            (None, None) => search,
        };
        if let Some(postsolve) = postsolve.filter(|_| wants_solutions) {
            search = search.on_solution(move |incumbents| {
                let checked = postsolve(incumbents).map_err(Error::Internal)?;
                run.borrow_mut().accept_from_search(checked, is_plugged)
            });
        }
        if let Some(stage) = &stage {
            search = search.codec(&*stage.codec).budget(budget);
            if let Some(interval) = interval {
                search = search.on_snapshot(interval, move |snapshot| {
                    run.borrow_mut().keep_snapshot(snapshot, is_objective);
                    Ok(())
                });
            }
        }
        let outcome = launch(search)?;

        if stage.is_some() && budget < Duration::MAX {
            self.hooks.budget = budget.saturating_sub(self.limits.elapsed() - started);
        }
        self.next_node_id += outcome.statistics.nodes * outcome.statistics.threads as u64;
        self.statistics.absorb(&outcome.statistics);
        self.statistics.absorb(&order.map(PluginOrder::into_statistics).unwrap_or_default());
        match outcome.stopped_by {
            Some(Stop::Nodes) if self.nodes_left() > 0 => {}
            Some(reason) => self.stop(reason),
            // The share's nodes are done, and the others are not its own to search.
            None if self.is_share() => self.stop(Stop::Nodes),
            None => {}
        }
        postsolve.map_or(Ok(()), |postsolve| self.conclude(&outcome, postsolve, is_plugged))?;
        Ok(outcome)
    }

    fn settings_for<P: Problem>(
        &self,
        setup: &SearchSetup<'_, P>,
        has_solutions: bool,
    ) -> Settings {
        let (own, is_stopped) = (&self.settings, self.stopped_by.is_some());
        let nodes = if is_stopped { 0 } else { self.nodes_left().min(setup.node_limit) };
        Settings {
            node_limit: Some(nodes),
            threads: Some(if is_stopped { 1 } else { own.thread_count().min(setup.max_threads) }),
            gap: if has_solutions { own.gap } else { 0.0 },
            node_order: setup.node_order.unwrap_or(own.node_order),
            ..own.clone()
        }
    }

    /// Takes a search's solution and bound. If the input values that solution otherwise than the
    /// search did, a reduction is at fault and nothing is claimed.
    fn conclude<P: Problem>(
        &mut self,
        outcome: &Outcome<P>,
        postsolve: Postsolve<'_, P, S>,
        is_plugged: bool,
    ) -> Result<()> {
        if outcome.objective.is_none() {
            self.raise_bound(outcome.bound.unwrap_or(f64::NEG_INFINITY));
            return Ok(());
        }
        let incumbents: Vec<_> = outcome.solutions.iter().flatten().collect();
        let (solution, value) = postsolve(&incumbents).map_err(Error::Internal)?;
        let agrees = |own: f64| (own - value).abs() <= AGREEMENT * own.abs().max(value.abs());
        if !outcome.objective.is_some_and(agrees) {
            return Err(Error::Internal(format!(
                "the search valued its solution at {:?}, and the check at {value}",
                outcome.objective
            )));
        }
        self.accept_from_search((solution, value), is_plugged)?;
        let bound = if outcome.status == Status::Optimal { Some(value) } else { outcome.bound };
        self.raise_bound(bound.unwrap_or(f64::NEG_INFINITY));
        Ok(())
    }
}

/// Passes a search's events on as the run's.
struct Relay<'c, 'r, 'h, S> {
    run: &'c RefCell<&'r mut Run<'h, S>>,
    is_objective: bool,
    has_solutions: bool,
    is_stage: bool,
}

impl<S: Solution> Observer for Relay<'_, '_, '_, S> {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        let mut run = self.run.borrow_mut();
        match *event {
            Event::Progress(own) => {
                if self.is_objective {
                    run.raise_bound(own.bound.unwrap_or(f64::NEG_INFINITY));
                }
                if !self.is_stage {
                    run.save_if_due();
                }
                let mut all = run.progress();
                if let Some(objective) = own.objective.filter(|_| self.has_solutions) {
                    all.objective = Some(objective.min(run.objective()));
                }
                let nodes = all.nodes + own.nodes;
                run.tell(&Event::Progress(Progress { nodes, open_nodes: own.open_nodes, ..all }));
            }
            Event::Incumbent { objective, .. } => {
                if self.has_solutions && objective < run.announced {
                    run.announced = objective;
                    run.tell(event);
                }
            }
            Event::Node { .. } => run.tell(event),
        }
        // The workers watch the gap themselves, so that a search stops at a repeatable place.
        match run.stopped_by {
            Some(Stop::Cancelled) => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    }

    fn wants_nodes(&self) -> bool {
        self.run.borrow().wants_nodes()
    }
}
