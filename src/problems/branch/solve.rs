//! From the caller's problem to a tree: reduce, search the kernels, and put the tree together.

use super::check::TreeCandidate;
use super::construction::first_tree;
use super::costs::Link;
use super::kernel::{Kernel, Subproblem, Tree};
use super::lagrangian::LagrangianProblem;
use super::plan::{Plan, Presolve};
use super::program::Program;
use super::reductions::Reduction;
use super::resume::{WarmStart, kernel_numbering};
use super::spec;
use super::{BranchTree, BranchVertices, Method, Reduce};
use crate::engine::{Bounder, Limits, Toolkit};
use crate::graph::components;
use crate::lp::LpProblem;
use crate::solve::version1::{Numbering, OldStage, PartNumbering};
use crate::solve::{Constraints, Rules, TreeProblem, constraint_methods};
use crate::solve::{Infeasibility, Interrupt, NodeTranslation, Premise, Run, SearchSetup};
use crate::solve::{Solvable, Statement, digest, misfit};
use crate::{Edge, Error, Network, Result, Settings, Start};

/// What the reductions have left beside the kernels.
struct Presolved {
    rules: Rules,
    reduction: Reduction,
    /// Whether it began with all the network's edges, as it must for a checkpoint to name them.
    has_all_edges: bool,
}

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
        Plan::new(self)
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
        let plan = Plan::new(self)?;
        let (Plan::BranchAndCut(presolve) | Plan::Lagrangian(presolve)) = &plan else {
            return self.model_numbering(&limits);
        };
        let was_used = |rule: &Reduce| stage.options.contains(rule.name());
        let rules: Vec<_> = Reduce::ALL.iter().copied().filter(was_used).collect();
        let mut reduction = self.reduction(&self.useful_edges(presolve))?;
        let programs: Vec<_> =
            reduction.run(&rules, &limits)?.into_iter().map(Program::new).collect();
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
            Plan::BranchAndCut(presolve) => {
                let (presolved, kernels) = self.presolve(&presolve, run)?;
                let parts: Vec<_> = kernels.into_iter().map(Program::new).collect();
                Ok(self.search(&presolved, &parts, run, |part| part.toolkit(self))?)
            }
            Plan::Lagrangian(presolve) => {
                let (presolved, kernels) = self.presolve(&presolve, run)?;
                let parts: Vec<_> = kernels.into_iter().map(LagrangianProblem).collect();
                Ok(self.search(&presolved, &parts, run, |part| Ok(part.toolkit()))?)
            }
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

    /// The kernels of a resumed search are those that its nodes were made for, whatever the
    /// reductions are now.
    fn presolve(
        &self,
        presolve: &Presolve,
        run: &mut Run<'_, BranchTree>,
    ) -> Result<(Presolved, Vec<Kernel>), Interrupt> {
        let edges = self.useful_edges(presolve);
        let components =
            components(self.network.vertex_count(), edges.iter().map(|(_, edge)| (edge.u, edge.v)));
        if components.len() > 1 {
            return Err(Interrupt::Infeasible(Infeasibility::Disconnected { components }));
        }
        let (mut reduction, has_all_edges) = (self.reduction(&edges)?, !presolve.takes_one_tree);
        // A known optimum can be followed only through the rules themselves.
        let premise =
            run.resumed_premise()?.filter(|_| has_all_edges && self.known_optimum.is_none());
        let kernels = match premise {
            Some(premise) => reduction.restore(&premise).ok_or_else(misfit)?,
            None => reduction.run(&presolve.rules, &run.limits)?,
        };
        run.statistics.absorb(&reduction.statistics);
        if let Some(largest) = kernels.last() {
            log::info!(
                "reduced to {} kernels; the largest has {} vertices, {} of them undecided, and {} edges",
                kernels.len(),
                largest.vertex_count(),
                largest.paying().count(),
                largest.links.len()
            );
        }
        Ok((Presolved { rules: self.rules()?, reduction, has_all_edges }, kernels))
    }

    fn search<'a, P: Subproblem + NodeTranslation, B: Bounder<P>>(
        &self,
        Presolved { rules, reduction, has_all_edges }: &'a Presolved,
        parts: &'a [P],
        run: &mut Run<'_, BranchTree>,
        equip: impl Fn(&'a P) -> Result<Toolkit<'a, P, B>> + Sync,
    ) -> Result<()> {
        let postsolve = |trees: &[&Tree]| {
            let mut chosen = reduction.fixed.clone();
            for (part, tree) in parts.iter().zip(trees) {
                chosen.extend(tree.iter().map(|&edge| part.kernel().links[edge].original));
            }
            TreeCandidate { problem: self, rules, edges: chosen }
        };
        let known = WarmStart::new(run.incumbent());
        let starts =
            parts.iter().map(|part| known.or_better(part.kernel(), first_tree(part.kernel())));
        let mut setup = SearchSetup::sum(parts, reduction.constant, starts.collect());
        if *has_all_edges {
            setup = setup.stage_under(|| reduction.decisions());
        }
        run.search(setup, postsolve, equip).map(drop)
    }

    /// The network's edges. Of a point set or matrix, in which every pair is an edge, just one
    /// optimal tree: a path if that costs nothing, and else the star on the cheapest vertex.
    fn useful_edges(&self, presolve: &Presolve) -> Vec<(usize, Edge)> {
        let (network, vertices) = (self.network, 0..self.network.vertex_count());
        if !presolve.takes_one_tree {
            return network.edges().enumerate().collect();
        }
        let edge = |u: usize, v: usize| {
            Some((network.pair_index(u, v), Edge { u, v, weight: network.distance(u, v)? }))
        };
        if self.model.max_degree >= 2 {
            return vertices.skip(1).filter_map(|v| edge(v - 1, v)).collect();
        }
        let hub =
            vertices.clone().min_by(|&a, &b| self.cost(a).total_cmp(&self.cost(b))).unwrap_or(0);
        vertices.filter(|&v| v != hub).filter_map(|v| edge(hub.min(v), hub.max(v))).collect()
    }

    fn reduction(&self, edges: &[(usize, Edge)]) -> Result<Reduction> {
        let refuse = |fault: String| {
            Error::Invalid(format!("the known optimum is no spanning tree: {fault}"))
        };
        let known = self
            .known_optimum
            .as_ref()
            .map(|tree| self.check_start(&Start::edges(tree.iter().copied())));
        let (known, known_value) = known.transpose().map_err(refuse)?.unzip();
        let known = known.map_or_else(Vec::new, |tree| tree.edge_indices);
        let link = |&(original, edge): &(usize, Edge)| Link {
            u: edge.u,
            v: edge.v,
            cost: 0.0,
            original,
            is_known: known.binary_search(&original).is_ok(),
        };
        let (constant, penalties) = self.penalties();
        Ok(Reduction::new(constant, penalties, edges.iter().map(link).collect(), known_value))
    }
}
