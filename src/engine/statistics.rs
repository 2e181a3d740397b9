//! What a search cost, and what each plug-in did for it.

use serde::Serialize;

use crate::choice::choice;

choice! {
    /// The kinds of plug-in. Each counts its effect in its own way.
    pub enum Role: "role" {
        /// Its effect is the nodes that it closed or pruned.
        Bounder = "bounder",
        /// Its effect is the children that it made.
        Branching = "branching",
        /// Its effect is the rows that it found.
        Separator = "separator",
        /// Its effect is the incumbents that it found.
        Heuristic = "heuristic",
        /// Its effect is the edges or variables that it decided.
        Reduction = "reduction",
        /// Its effect is the nodes that it ranked.
        NodeOrder = "node-order",
    }
}

/// One plug-in's totals over all workers.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PluginRecord {
    /// What kind of plug-in it is.
    pub role: Role,
    /// Its name.
    pub name: &'static str,
    /// How often it was called.
    pub calls: u64,
    /// Its own time, without that of the plug-ins that it called.
    pub seconds: f64,
    /// See [`Role`].
    pub effect: u64,
}

/// What a run cost.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Statistics {
    /// Wall-clock time.
    pub seconds: f64,
    /// Nodes bounded.
    pub nodes: u64,
    /// Workers.
    pub threads: usize,
    /// Solutions that were offered and failed the problem's check: a sign of a faulty plug-in.
    pub rejected_solutions: u64,
    /// The plug-ins that were called.
    pub plugins: Vec<PluginRecord>,
}

impl Statistics {
    /// Books one call of a plug-in.
    pub(crate) fn record(&mut self, role: Role, name: &'static str, seconds: f64, effect: u64) {
        self.add(&PluginRecord { role, name, calls: 1, seconds, effect });
    }

    /// Adds the counts of a worker or of an earlier phase.
    pub(crate) fn absorb(&mut self, other: &Self) {
        self.nodes += other.nodes;
        self.rejected_solutions += other.rejected_solutions;
        other.plugins.iter().for_each(|record| self.add(record));
    }

    fn add(&mut self, more: &PluginRecord) {
        let is_same =
            |record: &&mut PluginRecord| (record.role, record.name) == (more.role, more.name);
        match self.plugins.iter_mut().find(is_same) {
            Some(record) => {
                record.calls += more.calls;
                record.seconds += more.seconds;
                record.effect += more.effect;
            }
            None => self.plugins.push(more.clone()),
        }
    }
}
