//! What a run needs to know of the problem.

use super::kernel::Subproblem;
use super::plan::Plan;
use super::program::Program;
use super::resume::kernel_numbering;
use super::spec;
use super::{BranchTree, BranchVertices, Method, Reduce};
use crate::engine::Limits;
use crate::lp::{LpProblem, Plugins};
use crate::solve::version1::{Numbering, OldStage, PartNumbering};
use crate::solve::{Constraints, Rules, TreeProblem, constraint_methods};
use crate::solve::{Interrupt, Premise, Run, Solvable, Statement, digest};
use crate::{Network, Result, Settings, Start};

impl Solvable for BranchVertices<'_> {
    type Model = spec::Model;
    type Solution = BranchTree;
    type Plan = Plan;

    fn method_names() -> impl Iterator<Item = &'static str> {
        Method::ALL.iter().map(|method| method.name())
    }

    fn model(&self) -> &spec::Model {
        &self.model
    }

    fn network(&self) -> &Network {
        self.network
    }

    fn plan(&self) -> Result<Plan> {
        self.plan_with(&Plugins::new())
    }

    fn plan_with(&self, plugins: &Plugins) -> Result<Plan> {
        Plan::new(self, plugins)
    }

    fn method_of(plan: &Plan) -> &'static str {
        plan.name()
    }

    fn statement(&self) -> Statement {
        let costs = (0..self.network.vertex_count()).map(|vertex| self.cost(vertex));
        let used =
            Reduce::ALL.iter().filter(|reduction| self.options.reductions.contains(reduction));
        let reductions: Vec<_> = used.map(|reduction| reduction.name()).collect();
        Statement {
            parameters: digest([self.model.max_degree as u64, digest(costs)]),
            method: format!(
                "the method {} and the reductions [{}]",
                self.options.method,
                reductions.join(", ")
            ),
        }
    }

    fn version_1_numbering(&self, stage: &OldStage<'_>) -> Result<Numbering, Interrupt> {
        let limits = Limits::start(&Settings::default());
        let plan = self.plan()?;
        let (Plan::BranchAndCut(presolve) | Plan::Lagrangian(presolve)) = &plan else {
            return self.model_numbering(&limits);
        };
        let was_used = |rule: &Reduce| stage.options.contains(rule.name());
        let rules: Vec<_> = Reduce::ALL.iter().copied().filter(was_used).collect();
        let mut reduction = self.reduction(presolve, &limits)?;
        let kernels = reduction.run(&rules, &limits)?.ok_or_else(Rules::unmet)?;
        let programs: Vec<_> = kernels.into_iter().map(Program::new).collect();
        let (mut digests, mut parts) = (Vec::new(), Vec::new());
        for program in &programs {
            let (kernel, part) = kernel_numbering(program.kernel());
            if matches!(plan, Plan::Lagrangian(_)) {
                digests.push([kernel, 0]);
                parts.push(part);
            } else {
                digests.push([kernel, digest(program.model().numbers())]);
                parts.push(PartNumbering { columns: program.columns().clone(), ..part });
            }
        }
        let premise = Premise::new(reduction.decisions(), &programs);
        Ok(Numbering { digest: Some(digest(digests)), premise, parts })
    }

    fn check_start(&self, start: &Start) -> Result<(BranchTree, f64), String> {
        let rules = self.rules().map_err(|error| error.to_string())?;
        self.check(&rules, start.edge_indices_in(self.network)?)
    }

    fn execute(&self, plan: Plan, run: &mut Run<'_, BranchTree>) -> Result<(), Interrupt> {
        match plan {
            Plan::BranchAndCut(presolve) => self.branch_and_cut(&presolve, run),
            Plan::Lagrangian(presolve) => self.lagrangian_search(&presolve, run),
            Plan::Published(_) => self.solve_model(run),
        }
    }
}

impl TreeProblem for BranchVertices<'_> {
    fn constraints(&self) -> &Constraints {
        &self.model.constraints
    }

    fn under(&self, constraints: Constraints) -> Self {
        let mut problem = self.clone();
        problem.model.constraints = constraints;
        problem
    }
}

impl BranchVertices<'_> {
    constraint_methods!(BranchTree);

    pub(super) fn rules(&self) -> Result<Rules> {
        self.model.constraints.rules(self.network)
    }
}
