//! A problem of the caller's own, run as the built-in ones are.

use serde::Serialize;

use super::conduct::{Judge, Opening, conduct};
use super::{
    Candidate, Hooks, Infeasibility, Interrupt, Report, Run, SearchSetup, Solution, Start,
};
use super::{Variables, digest};
use crate::engine::{Bounder, Problem, Toolkit, pack};
use crate::lp::{LpBounder, LpProblem, PluginBranching};
use crate::{Error, Result, Settings, Status};

/// Gives a [`Problem`] of your own what the built-in ones have: [`Hooks`], a [`Report`], checkpoint
/// files, units of work for a [`Dispatcher`](crate::Dispatcher), and [plug-ins](crate::plugins).
///
/// A checkpoint holds the nodes and solutions in their own serialised form, so it opens for as long
/// as those types stay as they are.
#[derive(Clone, Debug)]
pub struct Custom<'a, P> {
    problem: &'a P,
    name: String,
    data: u64,
}

impl<'a, P: Problem> Custom<'a, P> {
    /// `data` is all that tells this instance from another, such as its costs. A checkpoint that
    /// was made under another name or with other data is refused.
    pub fn new(problem: &'a P, name: &str, data: &impl Serialize) -> Result<Self> {
        let refuse = |_| Error::Invalid(format!("the data of {name} cannot be serialised"));
        Ok(Self { problem, name: name.into(), data: digest([pack(data).map_err(refuse)?]) })
    }

    /// Searches with any bounder. Each worker calls `equip` once. Of the plug-ins it takes a node
    /// order and a known optimum; the others need [`branch_and_cut`](Self::branch_and_cut).
    pub fn branch_and_bound<'t, B: Bounder<P>>(
        &self,
        settings: &Settings,
        hooks: Hooks<'_, P::Solution>,
        equip: impl Fn(&'a P) -> Result<Toolkit<'t, P, B>> + Sync,
    ) -> Result<Report<P::Solution>> {
        if hooks.plugins.needs_lp() {
            return Err(Error::Invalid("these plug-ins need an LP; call `branch_and_cut`".into()));
        }
        self.solve("branch-and-bound", settings, hooks, |run, setup| {
            Ok(run.search(setup, |best| Proposal(self.problem, best[0].clone()), equip)?.status)
        })
    }

    fn solve(
        &self,
        method: &'static str,
        settings: &Settings,
        mut hooks: Hooks<'_, P::Solution>,
        search: impl FnOnce(&mut Run<'_, Checked<P::Solution>>, SearchSetup<'a, P>) -> Result<Status>,
    ) -> Result<Report<P::Solution>> {
        let opening =
            Opening::without_network(&self.name, self.data, method, settings, &mut hooks)?;
        let (is_infeasible, show) = (opening.is_infeasible(), hooks.on_incumbent.take());
        let mut hooks = hooks.without_incumbents();
        if let Some(mut show) = show {
            hooks = hooks.on_incumbent_of_method(move |own: &Checked<_>, value, method| {
                show(&own.0, value, method);
            });
        }
        let report = conduct(self, opening, settings, hooks, |run| {
            let starts = run.incumbent().map(|best| best.0.clone()).into_iter().collect();
            let setup = SearchSetup::sum(std::slice::from_ref(self.problem), 0.0, starts);
            if is_infeasible
                || search(run, setup.serialised_stage().plugged())? == Status::Infeasible
            {
                return Err(Interrupt::Infeasible(Infeasibility::NoPoint));
            }
            Ok(())
        })?;
        Ok(report.map(|own, _| own.0))
    }
}

impl<'a, P: LpProblem> Custom<'a, P> {
    /// Searches with the LP bounder, and calls every kind of plug-in. Their variables are the
    /// model's columns, so the problem implements [`Problem::variables`] and, for a heuristic or a
    /// known optimum, [`Problem::solution_from`]. Lazy rows must be on integer columns.
    pub fn branch_and_cut(
        &self,
        settings: &Settings,
        hooks: Hooks<'_, P::Solution>,
        equip: impl Fn(&'a P) -> Result<Toolkit<'a, P, LpBounder<'a, P>>> + Sync,
    ) -> Result<Report<P::Solution>> {
        let mut columns = self.problem.model().columns().iter().enumerate();
        if hooks.plugins.needs_lp()
            && let Some((index, _)) =
                columns.find(|(index, own)| own.is_integer() == self.problem.is_continuous(*index))
        {
            let cause = format!("`Problem::is_continuous` and the model differ on column {index}");
            return Err(Error::Invalid(cause));
        }
        self.solve("branch-and-cut", settings, hooks, |run, setup| {
            let plugins = run.plugins().clone();
            let equip = |problem| {
                Ok(equip(problem)?.map(|bounder| bounder.plugins(&plugins), PluginBranching))
            };
            Ok(run.search(setup, |best| Proposal(self.problem, best[0].clone()), equip)?.status)
        })
    }
}

/// A solution that has passed [`Problem::evaluate`].
struct Checked<S>(S);

impl<S: Serialize> Solution for Checked<S> {
    /// A solution that cannot be serialised has failed the search's own snapshot before.
    fn to_start(&self) -> Start {
        Start::custom(&self.0).unwrap_or_else(|_| Start::tree([]))
    }
}

struct Proposal<'a, P: Problem>(&'a P, P::Solution);

impl<P: Problem> Candidate for Proposal<'_, P> {
    type Solution = Checked<P::Solution>;

    fn check(self) -> Result<(Self::Solution, f64), String> {
        let value = self.0.evaluate(&self.1)?;
        Ok((Checked(self.1), value))
    }
}

impl<P: Problem> Variables<Checked<P::Solution>> for Custom<'_, P> {
    fn of(&self, solution: &Checked<P::Solution>) -> Result<Vec<f64>> {
        self.problem.variables(&solution.0).ok_or_else(|| {
            Error::Invalid("plug-ins need a problem that implements `Problem::variables`".into())
        })
    }

    fn is_continuous(&self, variable: usize) -> bool {
        self.problem.is_continuous(variable)
    }
}

impl<P: Problem> Judge<Checked<P::Solution>> for Custom<'_, P> {
    fn check_start(&self, start: &Start) -> Result<(Checked<P::Solution>, f64), String> {
        Proposal(self.problem, start.unpacked()?).check()
    }

    fn check_variables(&self, values: &[f64]) -> Result<(Checked<P::Solution>, f64), String> {
        let solution = self.problem.solution_from(values);
        Proposal(self.problem, solution.ok_or("`Problem::solution_from` gives none for it")?)
            .check()
    }
}
