//! What a run needs to know of a built-in problem, and the steps before and after its method.

use serde_json::Value;

use super::checkpoint::Content;
use super::conduct::{Judge, Opening, conduct};
use super::fingerprint::{Fingerprint, digest, network_digest};
use super::format::VERSION;
use super::spec::{Model, canonical_parameters};
use super::version1::{self, Numbering, OldStage};
use super::{Hooks, Interrupt, Rules, Run, Solution, Start, Variables};
use crate::engine::Limits;
use crate::lp::Plugins;
use crate::{Error, Network, Report, Result, Settings};

/// A problem's parameters and method, as checkpoints of version 1 hold it.
#[derive(Default)]
pub(crate) struct Statement {
    /// A [`digest`](super::digest) of all that decides which solutions are feasible and what they
    /// are worth.
    pub(crate) parameters: u64,
    /// In words, the method's options as the caller gave them.
    pub(crate) method: String,
}

pub(crate) trait Solvable {
    type Model: Model;
    type Solution: Solution;

    /// The method and the reductions that suit the model and its size.
    type Plan;

    /// Every name that a report may give as its method.
    fn method_names() -> impl Iterator<Item = &'static str>;

    fn model(&self) -> &Self::Model;

    fn network(&self) -> &Network;

    /// Checks the problem as it is stated, and plans its solve.
    fn plan(&self) -> Result<Self::Plan>;

    /// Like [`plan`](Self::plan), for a run with these plug-ins. A method that would not call them
    /// must be refused. The run itself sees to a node order and a known optimum.
    fn plan_with(&self, plugins: &Plugins) -> Result<Self::Plan> {
        if plugins.needs_lp() {
            return Err(Error::Invalid(format!(
                "the problem {} takes no plug-in but a node order and a known optimum",
                self.model().problem()
            )));
        }
        self.plan()
    }

    /// A solution in the variables of plug-ins.
    fn variables(&self, solution: &Self::Solution) -> Result<Vec<f64>> {
        solution.to_start().variables(self.network())
    }

    /// The name of the plan's method, with a default resolved.
    fn method_of(plan: &Self::Plan) -> &'static str;

    /// It must stay as it is, for checkpoints of version 1 are matched against it. A problem
    /// that is newer than they are needs neither this method nor the next.
    fn statement(&self) -> Statement {
        Statement::default()
    }

    /// What the numbers in a stage of version 1 stood for.
    fn version_1_numbering(&self, _stage: &OldStage<'_>) -> Result<Numbering, Interrupt> {
        Ok(Numbering::default())
    }

    /// Checks a solution from outside against the input, and values it.
    fn check_start(&self, start: &Start) -> Result<(Self::Solution, f64), String>;

    /// The size of the terms that a value is the sum of, and so the scale of its rounding error.
    fn magnitude(&self, _solution: &Self::Solution, value: f64) -> f64 {
        value.abs()
    }

    /// Carries the plan out, until the run is proven or stopped.
    fn execute(&self, plan: Self::Plan, run: &mut Run<'_, Self::Solution>)
    -> Result<(), Interrupt>;
}

struct BuiltIn<'q, Q>(&'q Q);

impl<Q: Solvable> Variables<Q::Solution> for BuiltIn<'_, Q> {
    fn of(&self, solution: &Q::Solution) -> Result<Vec<f64>> {
        self.0.variables(solution)
    }

    fn is_continuous(&self, _: usize) -> bool {
        false
    }
}

impl<Q: Solvable> Judge<Q::Solution> for BuiltIn<'_, Q> {
    fn check_start(&self, start: &Start) -> Result<(Q::Solution, f64), String> {
        self.0.check_start(start)
    }

    fn check_variables(&self, values: &[f64]) -> Result<(Q::Solution, f64), String> {
        self.check_start(&Start::from_variables(self.0.network(), Q::Model::IS_LOCATION, values)?)
    }

    fn magnitude(&self, solution: &Q::Solution, value: f64) -> f64 {
        self.0.magnitude(solution, value)
    }
}

/// Gives a [`Solvable`] problem its public `solve` and `solve_with`.
macro_rules! solve_methods {
    ($solution:ty) => {
        $crate::solve::solve_methods!($solution, $crate::solve::solve);
    };
    ($solution:ty, $solve:path) => {
        /// Searches for an optimum, until it is proven or a limit is reached.
        pub fn solve(
            &self,
            settings: &$crate::Settings,
        ) -> $crate::Result<$crate::Report<$solution>> {
            self.solve_with(settings, $crate::Hooks::new())
        }

        /// Like [`solve`](Self::solve), with callbacks, a starting solution or checkpoints.
        pub fn solve_with(
            &self,
            settings: &$crate::Settings,
            hooks: $crate::Hooks<'_, $solution>,
        ) -> $crate::Result<$crate::Report<$solution>> {
            $solve(self, settings, hooks)
        }
    };
}

pub(crate) use solve_methods;

pub(crate) fn solve<Q: Solvable>(
    problem: &Q,
    settings: &Settings,
    mut hooks: Hooks<'_, Q::Solution>,
) -> Result<Report<Q::Solution>> {
    let limits = Limits::start(settings);
    settings.validate()?;
    if !Q::Model::IS_LOCATION {
        problem.network().check_undirected()?;
    }
    let plan = problem.plan_with(&hooks.plugins)?;
    let planned = Q::method_of(&plan);
    let (mut content, is_stage_sound) = resumed_content(problem, planned, &mut hooks)?;
    content.raise_bound(Some(hooks.floor).filter(|floor| floor.is_finite()));
    let method_names = Q::method_names().collect();
    let opening = Opening { limits, content, is_stage_sound, planned, method_names };
    // Any other cause is found again at once, but this one may have taken a search.
    let is_constrained = problem.model().constraints().is_some_and(|own| !own.is_empty());
    let is_unmet = is_constrained && opening.is_infeasible();
    conduct(&BuiltIn(problem), opening, settings, hooks, |run| match is_unmet {
        true => Err(Rules::unmet()),
        false => problem.execute(plan, run),
    })
}

/// The checkpoint to resume from in the current version, or else an empty one. Also whether its
/// stage, if it has one, could be brought to that version.
fn resumed_content<Q: Solvable>(
    problem: &Q,
    method: &'static str,
    hooks: &mut Hooks<'_, Q::Solution>,
) -> Result<(Content, bool)> {
    if hooks.resume.is_none() && hooks.on_checkpoint.is_none() {
        return Ok((Content::new(Fingerprint::default()), true));
    }
    let parameters = canonical_parameters(problem.model(), problem.network());
    let stated = Value::Object(parameters.clone()).to_string();
    let lazy: Vec<_> = hooks.plugins.lazy_names().collect();
    let own = Fingerprint {
        version: VERSION,
        problem: problem.model().problem().into(),
        network: network_digest(problem.network()),
        parameters: digest([stated.as_str()].iter().chain(&lazy)),
        method: method.into(),
    };
    let Some(checkpoint) = hooks.resume.take() else { return Ok((Content::new(own), true)) };
    let mut content = *checkpoint.0;
    let is_later = |name: &&String| !version1::PARAMETERS.contains(&name.as_str());
    if let Some(name) =
        parameters.keys().find(is_later).filter(|_| content.fingerprint.version == 1)
    {
        return Err(Error::Checkpoint(format!("it is of a problem without {name}")));
    }
    let found = &content.fingerprint;
    if !lazy.is_empty() && (found.version == 1 || found.parameters == digest([&stated])) {
        return Err(Error::Checkpoint("it is of a problem without lazy rows".into()));
    }
    check_fingerprint(&content, &own, problem.statement()).map_err(Error::Checkpoint)?;
    let is_stage_sound = content.fingerprint.version != 1
        || version1::migrate(&mut content, |stage| problem.version_1_numbering(stage))?;
    Ok((Content { fingerprint: own, ..content }, is_stage_sound))
}

/// Says why a checkpoint cannot serve the problem. Methods are compared as they are resolved, and
/// the one that has left the open nodes may always go on.
fn check_fingerprint(content: &Content, own: &Fingerprint, old: Statement) -> Result<(), String> {
    let found = &content.fingerprint;
    let goes_on = content.stage.as_ref().map(|stage| stage.method == own.method);
    let (parameters, made_with, is_same_method) = match found.version {
        1 => {
            (old.parameters, found.method.clone(), found.method == old.method || goes_on.is_none())
        }
        _ => (own.parameters, format!("the method {}", found.method), found.method == own.method),
    };
    found.difference(&Fingerprint { parameters, ..own.clone() }).map_or(Ok(()), Err)?;
    if is_same_method || goes_on == Some(true) {
        return Ok(());
    }
    Err(format!("it was made with {made_with}, not with {}", old.method))
}
