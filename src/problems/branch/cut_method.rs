//! The default method: the separators, the branching rule and the heuristics of branch-and-cut.

use super::annealing::Annealing;
use super::extension::Rule;
use super::formulation::Formulation;
use super::kernel::Kernel;
use super::options::Cut;
use super::problem::BranchVertices;
use super::program::Program;
use super::rotation::Rotation;
use crate::Result;
use crate::engine::Toolkit;
use crate::lp::{LpBounder, PluginBranching, Plugins, Point, Purpose, Row, Separator, ZeroHalf};

impl Program {
    pub(super) fn toolkit<'a>(
        &'a self,
        problem: &'a BranchVertices,
        plugins: &Plugins,
    ) -> Result<Toolkit<'a, Self, LpBounder<'a, Self>>> {
        let kernel = &self.kernel;
        let mut bounder = LpBounder::new(self);
        bounder = bounder.separator(self.lazy(
            "directed-cut",
            Purpose::Needed,
            Formulation::directed_cuts,
        ));
        for &cut in problem.options.cuts.as_deref().unwrap_or(Cut::ALL) {
            let (name, purpose) = (cut.name(), Purpose::Tightening);
            bounder = match cut {
                Cut::EdgeSubset => {
                    bounder.separator(self.lazy(name, purpose, |f, k| Ok(f.edge_subsets(k))))
                }
                Cut::ArcSubset => {
                    bounder.separator(self.lazy(name, purpose, |f, k| Ok(f.arc_subsets(k))))
                }
                Cut::ZeroHalf => bounder.separator(ZeroHalf),
            };
        }
        if kernel.links.iter().any(|link| link.is_known) {
            let tree =
                (0..kernel.links.len()).filter(|&edge| kernel.links[edge].is_known).collect();
            bounder = bounder.known_optimum(self.formulation().encode(kernel, &tree));
        }
        let mut rule: Rule = Box::new(problem.options.branching.unwrap_or_default());
        if let Some(extension) = problem.extension {
            for separator in extension.separators(self)? {
                bounder = bounder.separator(self.given_rows.record(separator));
            }
            rule = extension.branching_rule(self).unwrap_or(rule);
        }
        if let Some(projection) = self.projection() {
            bounder = bounder.projected_plugins(plugins, projection);
        }
        Ok(Toolkit::new(bounder, PluginBranching(rule))
            .heuristic(Rotation::default())
            .heuristic(Annealing::default()))
    }

    fn lazy<S>(&self, name: &'static str, purpose: Purpose, build: Build<S>) -> Lazy<'_, S> {
        Lazy { program: self, name, purpose, build, separator: None }
    }
}

type Build<S> = fn(&Formulation, &Kernel) -> Result<S>;

/// A separator under a name of its own, built when it is first called.
struct Lazy<'a, S> {
    program: &'a Program,
    name: &'static str,
    purpose: Purpose,
    build: Build<S>,
    separator: Option<S>,
}

impl<S: Separator> Separator for Lazy<'_, S> {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        match &mut self.separator {
            Some(separator) => separator,
            none => none.insert((self.build)(self.program.formulation(), &self.program.kernel)?),
        }
        .separate(point)
    }

    fn purpose(&self) -> Purpose {
        self.purpose
    }

    fn name(&self) -> &'static str {
        self.name
    }
}
