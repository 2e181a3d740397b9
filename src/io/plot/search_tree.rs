//! The tree of a search: the root at the top, and each node above the middle of its leaves.

use super::legend::legend;
use super::page::{HEADER, MARGIN, WIDTH};
use super::svg::{BLUE, GREY, INK, MUTED, Marker, ORANGE, Pen, Shape, Svg, Symbol, VERMILION};
use crate::engine::Fate;
use crate::text::counted;

/// More nodes than this are a blot.
pub(crate) const MOST_TREE_NODES: usize = 20_000;
const MOST_HEIGHT: f64 = 600.0;
const LEVEL_HEIGHT: f64 = 44.0;

pub(crate) struct TreeNode {
    /// The place of an earlier node.
    pub(crate) parent: Option<usize>,
    pub(crate) fate: Option<Fate>,
}

/// `nodes` are the first of `total`.
pub(crate) fn search_tree(problem: &str, nodes: &[TreeNode], total: usize) -> String {
    let mut leaves = vec![0_usize; nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        leaves[index] = leaves[index].max(1);
        if let Some(parent) = node.parent {
            leaves[parent] += leaves[index];
        }
    }
    // Each node gets a run of columns, one a leaf, from the start of what its parent has left.
    let (mut next_free, mut columns) = (vec![0; nodes.len()], 0);
    let mut cells: Vec<(f64, f64)> = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        let free = node.parent.map_or(&mut columns, |parent| &mut next_free[parent]);
        let first = std::mem::replace(free, *free + leaves[index]);
        next_free[index] = first;
        cells.push((
            first as f64 + leaves[index] as f64 / 2.0,
            node.parent.map_or(0.0, |parent| cells[parent].1 + 1.0),
        ));
    }
    let deepest = cells.iter().map(|cell| cell.1).fold(0.0, f64::max);
    let (pitch, drop) = (
        (WIDTH - 2.0 * MARGIN) / columns.max(1) as f64,
        LEVEL_HEIGHT.min(MOST_HEIGHT / deepest.max(1.0)),
    );
    let place =
        |index: usize| [MARGIN + pitch * cells[index].0, HEADER + 12.0 + drop * cells[index].1];

    let (title, mut svg) = (format!("{problem}: search tree"), Svg::default());
    svg.text([MARGIN, 36.0], 19.0, INK, r#"font-weight="bold""#, &title);
    let shown =
        if total > nodes.len() { format!("the first {} of ", nodes.len()) } else { String::new() };
    svg.text(
        [MARGIN, 58.0],
        13.0,
        MUTED,
        "",
        &format!("{shown}{}", counted(total as u64, "node", "nodes")),
    );
    let branches = nodes
        .iter()
        .enumerate()
        .filter_map(|(index, node)| Some([place(node.parent?), place(index)]));
    svg.lines(Pen::solid(GREY, 1.0), branches);
    let radius = (pitch.min(drop) / 2.0).clamp(1.3, 4.5);
    let kinds = [
        (Fate::Branched, BLUE, Shape::Disc, "branched"),
        (Fate::Pruned, ORANGE, Shape::Hollow, "pruned by its bound"),
        (Fate::Closed, VERMILION, Shape::Square, "empty or solved"),
    ];
    let entries = kinds.map(|(fate, colour, shape, name)| {
        let marker = Marker { shape, colour, radius };
        svg.marks(
            marker,
            (0..nodes.len()).filter(|&index| nodes[index].fate == Some(fate)).map(place),
        );
        (Symbol::Mark(marker), name.to_owned())
    });
    let bottom = legend(entries, HEADER + 28.0 + drop * deepest, &mut svg);
    svg.finish(&title, [WIDTH, bottom])
}
