//! Adds a separator and a branching rule to the built-in branch-vertex problem, checks them against
//! a known optimum, and compares them with the default. `docs/plugins.md` describes it.
//!
//! Run it with `cargo run --release --example own_cut [FILE]`.

use spanwright::engine::{BranchingRule, Children, Context};
use spanwright::lp::{Branching, LpBounder, LpNode, Point, Row, Separator};
use spanwright::problems::branch::{BranchTree, Extension, Objective, Program, Rule};
use spanwright::{BranchVertices, Report, Result, Settings};
use spanwright_cuts::{DirectedCuts, Link};

/// A vertex with no room for a child passes nothing on unless it branches. So split it in two, with
/// its switch as the arc between the halves, and separate directed cuts in that graph: however many
/// of its arcs enter a set, they count for no more than the switch.
struct VertexCuts(DirectedCuts);

impl VertexCuts {
    fn new(program: &Program) -> Result<Self> {
        let size = program.vertex_count();
        let (mut exits, mut links): (Vec<usize>, _) = ((0..size).collect(), Vec::new());
        for switch in program.switches().filter(|switch| switch.max_children == 0) {
            exits[switch.vertex] = size + links.len();
            links.push(Link::new(switch.vertex, exits[switch.vertex], switch.column));
        }
        let split_size = size + links.len();
        links.extend(program.arcs().map(|arc| Link::new(exits[arc.tail], arc.head, arc.column)));
        Ok(Self(DirectedCuts::steiner(split_size, program.root_vertex(), links, 0..size)?))
    }
}

impl Separator for VertexCuts {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        Ok(self.0.separate(point.values())?)
    }
}

/// Branches on the fractional switch with the most edges, and leaves the rest to a built-in rule.
struct BusiestSwitch;

impl<'a> BranchingRule<Program, LpBounder<'a, Program>> for BusiestSwitch {
    fn branch(
        &mut self,
        node: &LpNode,
        lp: &mut LpBounder<'a, Program>,
        children: &mut Children<LpNode>,
        context: &mut Context<'_, Program>,
    ) -> Result<()> {
        let candidates = lp.candidates();
        let open =
            context.problem().switches().filter(|switch| candidates.contains(&switch.column));
        let Some(switch) = open.max_by_key(|switch| switch.degree) else {
            return Branching::MostFractional.branch(node, lp, children, context);
        };
        for value in [1.0, 0.0] {
            children.push(lp.child(node, &[(switch.column, value, value)]));
        }
        Ok(())
    }
}

struct Mine;

impl Extension for Mine {
    fn separators<'a>(&'a self, program: &'a Program) -> Result<Vec<Box<dyn Separator + 'a>>> {
        Ok(vec![Box::new(VertexCuts::new(program)?)])
    }

    fn branching_rule<'a>(&'a self, _: &'a Program) -> Option<Rule<'a>> {
        Some(Box::new(BusiestSwitch))
    }
}

/// The reports of the default and of the extension.
fn compare(problem: BranchVertices) -> Result<[Report<BranchTree>; 2]> {
    let mut settings = Settings::default();
    settings.threads = Some(1);
    let default = problem.solve(&settings)?;
    let mut extended = problem.extension(&Mine);
    if let Some(tree) = &default.solution {
        // A row that cuts this tree off now ends the run with an error that names its separator.
        extended = extended.known_optimum(&tree.edges);
    }
    Ok([default, extended.solve(&settings)?])
}

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/instances/sparse-400.txt");

fn main() -> Result<()> {
    let network = spanwright::read(std::env::args().nth(1).unwrap_or(SAMPLE.into()))?;
    let reports = compare(BranchVertices::new(&network).objective(Objective::DegreeSum))?;
    for (name, report) in ["default", "extended"].into_iter().zip(reports) {
        let (statistics, value) = (report.statistics, report.objective.unwrap_or(f64::INFINITY));
        println!(
            "{name}: {} {value}, {} nodes, {:.3} s",
            report.status, statistics.nodes, statistics.seconds
        );
        for plugin in
            statistics.plugins.iter().filter(|plugin| plugin.name.contains(char::is_uppercase))
        {
            println!("  {}: {} calls, effect {}", plugin.name, plugin.calls, plugin.effect);
        }
    }
    Ok(())
}

#[test]
fn both_plug_ins_take_effect_and_keep_the_optimum() {
    let network = spanwright::read(SAMPLE).unwrap();
    // With few of the built-in cuts the search is sure to branch.
    use spanwright::problems::branch::Cut;
    let [default, extended] = compare(
        BranchVertices::new(&network).objective(Objective::DegreeSum).cuts([Cut::ArcSubset]),
    )
    .unwrap();
    assert_eq!((extended.status, extended.objective), (default.status, default.objective));
    for name in ["VertexCuts", "BusiestSwitch"] {
        assert!(
            extended
                .statistics
                .plugins
                .iter()
                .any(|plugin| plugin.name == name && plugin.effect > 0),
            "{name}"
        );
    }
}
