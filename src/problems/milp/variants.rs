//! The same program in another sense or another order.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::model::{Milp, Sense};

impl Milp {
    /// Minimises or maximises the same objective, whatever its file has said.
    pub fn set_sense(&mut self, sense: Sense) {
        if std::mem::replace(&mut self.sense, sense) != sense && !self.notes.is_empty() {
            self.notes.push("the file's sense was overridden".into());
        }
    }

    /// Reorders the rows, which changes the search and not the optimum.
    pub(crate) fn shuffle_rows(&mut self, seed: u64) {
        self.rows.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
    }
}
