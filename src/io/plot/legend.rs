//! The legend below a picture.

use super::page::{MARGIN, WIDTH};
use super::svg::{INK, Svg, Symbol, text_width};

const LEGEND_ROW: f64 = 24.0;
const LEGEND_FONT: f64 = 13.0;

/// Explains the symbols in rows below `top`, and returns where they end.
pub(super) fn legend(
    symbols: impl IntoIterator<Item = (Symbol, String)>,
    top: f64,
    svg: &mut Svg,
) -> f64 {
    let (mut x, mut y) = (MARGIN, top + LEGEND_ROW / 2.0);
    for (symbol, meaning) in symbols {
        let width = 32.0 + text_width(&meaning, LEGEND_FONT);
        if x > MARGIN && x + width > WIDTH - MARGIN {
            (x, y) = (MARGIN, y + LEGEND_ROW);
        }
        svg.sample([x + 12.0, y], symbol);
        svg.text([x + 32.0, y + 4.5], LEGEND_FONT, INK, "", &meaning);
        x += width + 18.0;
    }
    y + LEGEND_ROW
}
