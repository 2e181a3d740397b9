//! `spanwright generate`: a seeded instance as CSV on standard output.

use clap::{Args, Subcommand, value_parser};

use super::print::{SOLVED, stream};
use crate::Network;
use crate::generate::Generator;

#[derive(Args)]
#[command(subcommand_value_name = "FAMILY", subcommand_help_heading = "Families")]
#[command(
    after_help = "Example:\n  spanwright generate streets --side 50 --max-weight 100 --seed 1 > town.csv"
)]
pub(super) struct Options {
    #[command(subcommand)]
    family: Family,
    /// The same seed gives the same instance
    #[arg(long, value_name = "N", default_value_t = 0, global = true)]
    seed: u64,
    /// Edge weights, or demands, are whole numbers from 1 to this
    #[arg(long, value_name = "W", default_value_t = 1, global = true, value_parser = value_parser!(u32).range(1..))]
    max_weight: u32,
}

#[derive(Args, Clone, Copy)]
struct Size {
    /// The number of vertices
    #[arg(long, short = 'n', value_name = "N")]
    vertices: usize,
}

#[derive(Subcommand, Clone, Copy)]
enum Family {
    /// A random tree and random edges
    Sparse {
        #[command(flatten)]
        size: Size,
        /// The number of edges
        #[arg(long, short = 'm', value_name = "M")]
        edges: usize,
    },
    /// A sparse graph with as many edges as in Carrabs et al.
    Carrabs {
        #[command(flatten)]
        size: Size,
        /// Each level adds 1.5 times the root of the vertex count in edges; theirs are 1 to 5
        #[arg(long, value_name = "I", default_value_t = 3)]
        level: usize,
    },
    /// A graph with as many edges as in Cerulli et al.
    Cerulli {
        #[command(flatten)]
        size: Size,
        /// Edges for each vertex; theirs are 1.5, 2, 4, 10 and 15
        #[arg(long, value_name = "D", default_value_t = 2.0)]
        density: f64,
    },
    /// A random connected graph, as in Bozkaya and Tansel
    Bozkaya {
        #[command(flatten)]
        size: Size,
        /// The percentage of all pairs that are edges; theirs are 25, 50 and 75
        #[arg(long, value_name = "PERCENT", default_value_t = 50, value_parser = value_parser!(u8).range(..=100))]
        density: u8,
    },
    /// A street grid with some streets missing
    Streets {
        /// The number of junctions along a side
        #[arg(long, value_name = "S")]
        side: usize,
        /// The percentage that is kept of the streets beyond a spanning tree
        #[arg(long, value_name = "PERCENT", default_value_t = 60, value_parser = value_parser!(u8).range(..=100))]
        keep: u8,
    },
    /// Points in the unit square
    Points(Size),
    /// A table for --demands or --vertex-costs
    Demands(Size),
}

impl Options {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        let mut generator = Generator::new(self.seed, self.max_weight);
        let network = match self.family {
            Family::Sparse { size, edges } => generator.sparse(size.vertices, edges),
            Family::Carrabs { size, level } => generator.carrabs(size.vertices, level),
            Family::Cerulli { size, density } => generator.cerulli(size.vertices, density),
            Family::Bozkaya { size, density } => generator.bozkaya(size.vertices, density.into()),
            Family::Streets { side, keep } => generator.streets(side, keep.into()),
            Family::Points(size) => generator.points(size.vertices),
            Family::Demands(size) => {
                let rows = (1..).zip(generator.demands(size.vertices, self.max_weight)?);
                return print("vertex,demand", rows.map(|(id, demand)| format!("{id},{demand}")));
            }
        }?;
        print_network(&network)
    }
}

fn print_network(network: &Network) -> anyhow::Result<u8> {
    if network.is_complete() {
        let points =
            (1..).zip((0..network.vertex_count()).filter_map(|vertex| network.coordinates(vertex)));
        return print("id,x,y", points.map(|(id, [x, y])| format!("{id},{x},{y}")));
    }
    let rows = network.edges().map(|edge| format!("{},{},{}", edge.u + 1, edge.v + 1, edge.weight));
    print("source,target,weight", rows)
}

fn print(header: &str, mut rows: impl Iterator<Item = String>) -> anyhow::Result<u8> {
    stream(|out| {
        writeln!(out, "{header}")?;
        rows.try_for_each(|row| writeln!(out, "{row}"))
    })?;
    Ok(SOLVED)
}
