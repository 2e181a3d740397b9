//! The problem as the caller states it.

use super::super::Placement;
use super::super::instance::Instance;
use super::super::service::Service;
use super::super::statement::{Statement, method_in_words, statement_methods};
use super::solve::Run;
use crate::choice::choice;
use crate::engine::{Limits, Observer};
use crate::solve::{self as run, Session, Solvable, solve_methods};
use crate::{Network, Report, Result, Settings, Start};

/// With at most these many clients a facility, the LP's rows are short and it is nearly whole.
const FEW_CLIENTS_EACH: usize = 8;

choice! {
    /// How the nodes below the root are bounded.
    pub enum MedianMethod: "method" {
        /// By a price on each client, with no LP. It is the default unless the facilities are many.
        Lagrangian = "lagrangian",
        /// By an LP with one column a client, and Benders cuts.
        Benders = "benders",
    }
}

/// Place `p` facilities at vertices so that the sum of the demand-weighted distances to the
/// nearest one is least. No point inside an edge would do better.
#[derive(Clone, Debug)]
#[must_use]
pub struct Median<'a> {
    statement: Statement<'a>,
    method: Option<MedianMethod>,
}

impl<'a> Median<'a> {
    /// Asks for `p` facilities, with a demand of 1 at each vertex.
    pub fn new(network: &'a Network, p: usize) -> Self {
        Self { statement: Statement::new(network, p), method: None }
    }

    statement_methods!();

    /// Picks the method.
    pub fn method(self, method: MedianMethod) -> Self {
        Self { method: Some(method), ..self }
    }

    solve_methods!(Placement);
}

impl Solvable for Median<'_> {
    type Solution = Placement;

    fn method_names() -> impl Iterator<Item = &'static str> {
        MedianMethod::ALL.iter().map(|method| method.name())
    }

    fn network(&self) -> &Network {
        self.statement.network
    }

    fn validate(&self) -> Result<()> {
        self.statement.validate()
    }

    fn statement(&self) -> run::Statement {
        let (parameters, method) = (self.statement.digest(), method_in_words(self.method));
        run::Statement { problem: "median", parameters, method }
    }

    fn adopt(&self, start: &Start) -> Result<(Placement, f64), String> {
        let instance = Instance::new(&self.statement, false);
        let service = Service::adopted(&instance, start)?;
        Ok((Placement::new(&service), service.total()))
    }

    fn as_start(placement: &Placement) -> Start {
        Start::facilities(placement.facilities.iter().copied())
    }

    fn search(
        &self,
        settings: &Settings,
        observer: &mut dyn Observer,
        session: &mut Session<'_, Placement>,
    ) -> Result<Report<Placement>> {
        let limits = Limits::start(settings);
        let instance = &Instance::new(&self.statement, false);
        let is_crowded = instance.clients.len() <= FEW_CLIENTS_EACH * instance.budget;
        let default = if is_crowded { MedianMethod::Benders } else { MedianMethod::Lagrangian };
        let method = self.method.unwrap_or(default);
        match instance.first_sites() {
            Ok(sites) => Run { instance, method, settings, limits, observer, session }.solve(sites),
            Err(cause) => {
                Ok(Report::infeasible(cause, method.name(), limits.elapsed().as_secs_f64()))
            }
        }
    }
}
