//! A start for points in the plane: the hexagonal lattice, which is the thinnest covering of the
//! plane by equal discs (Kershner, 1939). Local search does not find such order by itself.

use super::super::super::instance::Instance;
use crate::solve::Facility;

/// The spacing is bisected these many times, ...
const BISECTIONS: usize = 10;
/// ... within this factor of the one that fills the points' box.
const RANGE: f64 = 1.25;

/// The nearest point of the lattice with this spacing, by its column and its row, and the
/// squared distance to it.
fn nearest([x, y]: [f64; 2], spacing: f64) -> ([usize; 2], f64) {
    let (x, y, height) = (x / spacing, y / spacing, 0.75_f64.sqrt());
    // The first row lies so far from the border that its discs just cover that.
    let y = y + height * 2.0 / 3.0;
    let below = (y / height) as usize;
    let [a, b] = [below, below + 1].map(|row| {
        let shift = (row % 2) as f64 / 2.0;
        let column = (x + shift + 0.5) as usize;
        let square = (x + shift - column as f64).powi(2) + (y - row as f64 * height).powi(2);
        ([column, row], square)
    });
    if a.1 <= b.1 { a } else { b }
}

/// For each cell of the finest lattice that the budget allows, the client nearest to its middle.
/// None unless the points lie in a plane and their box is wider than a cell. The clients must all
/// be sites.
pub(in super::super) fn lattice(instance: &Instance<'_>) -> Option<Vec<Facility>> {
    let tree = instance.point_tree()?;
    let (low, high) = (tree.nodes[0].low, tree.nodes[0].high);
    let (width, height) = (high[0] - low[0], high[1] - low[1]);
    let spacing = (width * height / instance.budget as f64 / 0.75_f64.sqrt()).sqrt();
    if low[2] != high[2] || spacing == 0.0 || spacing > width.min(height) {
        return None;
    }
    let cells = |spacing: f64| {
        let columns = (width / spacing) as usize + 3;
        let mut cells = vec![None; columns * (2 * (height / spacing) as usize + 4)];
        for &client in &instance.clients {
            let point = tree.point(client);
            let ([column, row], square) = nearest([point[0] - low[0], point[1] - low[1]], spacing);
            let cell: &mut Option<(f64, usize)> = &mut cells[row * columns + column];
            if cell.is_none_or(|known| square < known.0) {
                *cell = Some((square, client));
            }
        }
        cells.into_iter().flatten().map(|(_, client)| Facility::Vertex(client)).collect::<Vec<_>>()
    };
    let (mut fine, mut coarse, mut best) = (spacing / RANGE, spacing * RANGE, None);
    for _ in 0..BISECTIONS {
        let spacing = fine.midpoint(coarse);
        match cells(spacing) {
            sites if sites.len() <= instance.budget => (coarse, best) = (spacing, Some(sites)),
            _ => fine = spacing,
        }
    }
    best
}
