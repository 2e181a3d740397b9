//! `spanwright inspect`: what was read, and the facts that decide which problems make sense on it.

mod arcs;
mod diameter;
mod facts;
mod text;
mod trees;

use clap::Args;

use self::arcs::ArcFacts;
use self::facts::Facts;
use super::input::InputOptions;
use super::print::{SOLVED, print, print_json};
use crate::api::Data;
use crate::io::ReadOptions;

#[derive(Args)]
pub(super) struct Options {
    #[command(flatten)]
    input: InputOptions,
    /// Print the facts as JSON
    #[arg(long)]
    json: bool,
}

impl Options {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        let input = Data::file(&self.input.file)
            .read(&ReadOptions { needs_weights: false, ..self.input.reading() })?;
        if let Some(table) = input.network.table() {
            let facts = serde_json::json!({
                "format": input.format,
                "clients": table.clients().len(),
                "sites": table.sites().len(),
                "pairs": table.pair_count(),
                "notes": input.notes,
            });
            match self.json {
                true => print_json(&facts)?,
                false => print(format!("{}\n", input.summary()))?,
            }
            return Ok(SOLVED);
        }
        if input.network.is_one_way() {
            let facts = ArcFacts::of(&input);
            match self.json {
                true => print_json(&facts)?,
                false => print(facts.describe(&input))?,
            }
            return Ok(SOLVED);
        }
        let facts = Facts::of(&input);
        match self.json {
            true => print_json(&facts)?,
            false => print(text::describe(&input, &facts))?,
        }
        Ok(SOLVED)
    }
}
