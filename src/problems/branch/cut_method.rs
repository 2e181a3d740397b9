//! The default method: the separators, the branching rule and the heuristics of branch-and-cut.
//!
//! The gap of a large kernel is a sum of many local gaps, so its cuts and its heuristics work on one
//! region at a time. A small one is done before they would pay.

use super::annealing::Annealing;
use super::extension::Rule;
use super::formulation::Formulation;
use super::hamiltonian::Hamiltonian;
use super::kernel::Kernel;
use super::options::Cut;
use super::problem::BranchVertices;
use super::program::Program;
use super::reheating::Reheating;
use super::rotation::Rotation;
use super::rounding::Rounding;
use crate::Result;
use crate::engine::Toolkit;
use crate::lp::{Effort, LocalZeroHalf};
use crate::lp::{LpBounder, PluginBranching, Plugins, Point, Purpose, Row, Separator, ZeroHalf};

impl Program {
    pub(super) fn toolkit<'a>(
        &'a self,
        problem: &'a BranchVertices,
        plugins: &Plugins,
    ) -> Result<Toolkit<'a, Self, LpBounder<'a, Self>>> {
        let kernel = &self.kernel;
        let is_large = kernel.paying().count() >= problem.large_kernel;
        let effort = match is_large {
            true if problem.extension.is_some() || plugins.needs_lp() => {
                Effort::PATIENT.showing_duals()
            }
            true => Effort::PATIENT,
            false => Effort::LIGHT,
        };
        let cuts = problem.options.cuts.as_deref().unwrap_or(Cut::ALL);
        let directed_cuts: Build<_> = match is_large && cuts.contains(&Cut::ArcSubset) {
            true => |f, k| Ok(f.vertex_cuts(k, true)),
            false => |f, k| Ok(f.vertex_cuts(k, false)),
        };
        let mut bounder = LpBounder::new(self).effort(effort);
        bounder = bounder.separator(self.lazy("directed-cut", Purpose::Needed, directed_cuts));
        for &cut in cuts {
            let (name, purpose) = (cut.name(), Purpose::Tightening);
            bounder = match cut {
                Cut::EdgeSubset => {
                    bounder.separator(self.lazy(name, purpose, |f, k| Ok(f.edge_subsets(k))))
                }
                Cut::ArcSubset => {
                    bounder.separator(self.lazy(name, purpose, |f, k| Ok(f.arc_subsets(k))))
                }
                Cut::ZeroHalf if is_large => bounder
                    .separator(self.lazy(name, purpose, |f, _| Ok(LocalZeroHalf::new(&f.model)))),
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
        let (rotation, annealing) =
            if is_large { (Rotation::sparing(), Annealing::sparing()) } else { Default::default() };
        let toolkit = Toolkit::new(bounder, PluginBranching(rule))
            .heuristic(rotation)
            .heuristic(annealing)
            .heuristic(Hamiltonian::default());
        Ok(match is_large {
            true => toolkit.heuristic(Reheating::default()).heuristic(Rounding::default()),
            false => toolkit,
        })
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
