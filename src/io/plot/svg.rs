//! The few shapes that pictures are made of, and their colours.

use std::fmt::Write;

use super::page::Point;
use crate::io::escape::xml;

pub(super) const INK: &str = "#1a1a1a";
pub(super) const MUTED: &str = "#595959";
pub(super) const GREY: &str = "#c4c4c4";
pub(super) const WHITE: &str = "#ffffff";
/// Okabe and Ito's colours, which stay apart under each common kind of colour blindness. Their
/// yellow is left out, since it fades on white.
pub(super) const PALETTE: [&str; 6] = [BLUE, ORANGE, "#009e73", "#cc79a7", "#56b4e9", VERMILION];
pub(super) const BLUE: &str = "#0072b2";
pub(super) const ORANGE: &str = "#e69f00";
pub(super) const VERMILION: &str = "#d55e00";

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub(super) colour: &'static str,
    pub(super) width: f64,
    pub(super) opacity: f64,
    pub(super) is_dashed: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Shape {
    Disc,
    /// White inside.
    Hollow,
    /// Clear inside.
    Ring,
    Square,
    Diamond,
}

#[derive(Clone, Copy)]
pub(super) struct Marker {
    pub(super) shape: Shape,
    pub(super) colour: &'static str,
    pub(super) radius: f64,
}

/// What a legend explains.
#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Line(Pen),
    Mark(Marker),
}

#[derive(Default)]
pub(super) struct Svg {
    body: String,
}

impl Pen {
    pub(super) fn solid(colour: &'static str, width: f64) -> Self {
        Self { colour, width, opacity: 1.0, is_dashed: false }
    }

    pub(super) fn dashed(colour: &'static str, width: f64) -> Self {
        Self { is_dashed: true, ..Self::solid(colour, width) }
    }
}

impl Svg {
    /// One path, so that a translucent pen does not darken where lines meet.
    pub(super) fn lines(&mut self, pen: Pen, lines: impl IntoIterator<Item = [Point; 2]>) {
        let mut path = String::new();
        for [[x, y], [to_x, to_y]] in lines {
            let _ = write!(path, "M{x:.1} {y:.1}L{to_x:.1} {to_y:.1}");
        }
        if !path.is_empty() {
            let Pen { colour, width, opacity, is_dashed } = pen;
            let dashes = if is_dashed { r#" stroke-dasharray="4 3""# } else { "" };
            let stroke = format!(r#"stroke="{colour}" stroke-width="{width:.2}"{dashes}"#);
            self.add(format!(r#"<path fill="none" {stroke} opacity="{opacity}" d="{path}"/>"#));
        }
    }

    /// Filled rectangles, each given by two opposite corners.
    pub(super) fn boxes(&mut self, colour: &str, boxes: impl Iterator<Item = [Point; 2]>) {
        let outline = |[[x, y], [far_x, far_y]]: [Point; 2]| {
            format!("M{x:.2} {y:.1}V{far_y:.1}H{far_x:.2}V{y:.1}z")
        };
        let path: String = boxes.map(outline).collect();
        self.add(format!(r#"<path fill="{colour}" d="{path}"/>"#));
    }

    pub(super) fn marks(&mut self, marker: Marker, points: impl IntoIterator<Item = Point>) {
        let Marker { shape, colour, radius: r } = marker;
        let (fill, stroke, width) = match shape {
            Shape::Disc => (colour, WHITE, r / 5.0),
            Shape::Hollow => (WHITE, colour, r / 2.5),
            Shape::Ring => ("none", colour, 2.0),
            Shape::Square | Shape::Diamond => (colour, INK, r / 5.0),
        };
        self.add(format!(r#"<g fill="{fill}" stroke="{stroke}" stroke-width="{width:.2}">"#));
        let (side, d) = (1.8 * r, 1.3 * r);
        for [x, y] in points {
            self.add(match shape {
                Shape::Square => {
                    let corner = format!("{:.1} {:.1}", x - side / 2.0, y - side / 2.0);
                    format!(r#"<path d="M{corner}h{side:.1}v{side:.1}h-{side:.1}z"/>"#)
                }
                Shape::Diamond => {
                    let sides = format!("{d:.1} -{d:.1} {d:.1} {d:.1} -{d:.1} {d:.1}");
                    format!(r#"<path d="M{:.1} {y:.1}l{sides}z"/>"#, x - d)
                }
                _ => format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{r:.1}"/>"#),
            });
        }
        self.add("</g>".into());
    }

    /// A symbol at a size that suits a legend.
    pub(super) fn sample(&mut self, [x, y]: Point, symbol: Symbol) {
        match symbol {
            Symbol::Line(pen) => {
                let pen = Pen { width: pen.width.clamp(1.2, 10.0), ..pen };
                self.lines(pen, [[[x - 10.0, y], [x + 10.0, y]]]);
            }
            Symbol::Mark(marker) => {
                self.marks(Marker { radius: marker.radius.clamp(3.5, 6.5), ..marker }, [[x, y]]);
            }
        }
    }

    /// Text that starts at a point of its baseline, unless further `attributes` say otherwise.
    pub(super) fn text(
        &mut self,
        at: Point,
        size: f64,
        colour: &str,
        attributes: &str,
        text: &str,
    ) {
        let ([x, y], text) = (at, xml(text));
        let style = format!(r#"font-size="{size}" fill="{colour}" {attributes}"#);
        self.add(format!(r#"<text x="{x:.1}" y="{y:.1}" {}>{text}</text>"#, style.trim_end()));
    }

    pub(super) fn finish(self, title: &str, [width, height]: Point) -> String {
        let size = format!(r#"width="{width:.0}" height="{height:.0}""#);
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width:.0} {height:.0}" role="img"
  font-family="Helvetica, Arial, 'DejaVu Sans', sans-serif" stroke-linecap="round" stroke-linejoin="round">
<title>{}</title>
<rect {size} fill="{WHITE}"/>
{}</svg>
"#,
            xml(title),
            self.body
        )
    }

    fn add(&mut self, element: String) {
        self.body.push_str(&element);
        self.body.push('\n');
    }
}

/// An estimate, since the viewer picks the font. East Asian letters are as wide as they are high.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let width = |letter: char| match letter {
        ' ' | 'i' | 'j' | 'l' | 't' | 'f' | 'r' | '.' | ',' => 0.36,
        'A'..='Z' | 'm' | 'w' => 0.76,
        '\u{2e80}'.. => 1.0,
        _ => 0.61,
    };
    size * text.chars().map(width).sum::<f64>()
}
