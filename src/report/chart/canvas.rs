//! Lines, markers and text, drawn by plotters as SVG.

use plotters::{
    coord::Shift,
    element::DashedPathElement,
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};
use tempolab_core::catalog::Xy;

use super::{Colour, Look, frame::FONT};

/// plotters draws on whole pixels, so the picture is drawn larger and shown smaller.
const SCALE: f64 = 4.0;
/// plotters takes a font's size to be its line height, and divides by this.
const LEADING: f64 = 1.24;
const FONT_SIZE: f64 = FONT * SCALE * LEADING;

pub(super) struct Canvas<'a>(DrawingArea<SVGBackend<'a>, Shift>);

fn pixel((x, y): Xy) -> (i32, i32) {
    ((x * SCALE).round() as i32, (y * SCALE).round() as i32)
}

fn rgb(colour: Colour) -> RGBColor {
    let [red, green, blue] = colour.channels();
    RGBColor(red, green, blue)
}

impl Canvas<'_> {
    /// The SVG of what `paint` draws on a canvas of this size.
    pub fn svg(size: Xy, paint: impl FnOnce(&Canvas)) -> String {
        let (width, height) = pixel(size);
        let mut large = String::new();
        paint(&Canvas(
            SVGBackend::with_string(&mut large, (width as u32, height as u32)).into_drawing_area(),
        ));
        let shown = format!(
            r#"width="{:.0}" height="{:.0}" viewBox="0 0 {width} {height}""#,
            size.0, size.1
        );
        // What most elements have in common is said once, by a group around them.
        let usual = [
            format!(r#" font-family="sans-serif" font-size="{}""#, FONT * SCALE),
            format!(r#" fill="{}""#, Colour::INK),
            r#" text-anchor="middle""#.to_owned(),
        ];
        let elements =
            compact(&usual.iter().fold(large, |svg, attribute| svg.replace(attribute, "")));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {shown}><g{}>{elements}</g></svg>\n",
            usual.concat()
        )
    }

    fn draw<E>(&self, element: &E)
    where
        for<'e> &'e E: plotters::element::PointCollection<'e, (i32, i32)>,
        E: for<'b> plotters::element::Drawable<SVGBackend<'b>>,
    {
        self.0.draw(element).expect("a string takes any drawing");
    }

    pub fn line(&self, points: impl IntoIterator<Item = Xy>, look: Look) {
        const DASHES: [(f64, f64); 4] = [(9.0, 6.0), (4.0, 6.0), (16.0, 5.0), (4.0, 12.0)];
        let mut pixels: Vec<_> = points.into_iter().map(pixel).collect();
        pixels.dedup();
        let style = rgb(look.colour).stroke_width((look.width * look.size * SCALE) as u32);
        match look.dash.checked_sub(1).map(|dash| DASHES[dash % DASHES.len()]) {
            _ if pixels.len() < 2 => {}
            None => self.draw(&PathElement::new(pixels, style)),
            Some((dash, gap)) => self.draw(&DashedPathElement::new(
                pixels,
                (dash * SCALE) as u32,
                (gap * SCALE) as u32,
                style,
            )),
        }
    }

    pub fn polygon(&self, points: impl IntoIterator<Item = Xy>, colour: Colour, opacity: f64) {
        self.draw(&Polygon::new(
            points.into_iter().map(pixel).collect::<Vec<_>>(),
            rgb(colour).mix(opacity).filled(),
        ));
    }

    pub fn block(&self, [(x0, y0), (x1, y1)]: [Xy; 2], look: Look) {
        self.polygon([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], look.colour, look.opacity());
    }

    /// A disc, or a regular polygon with so many corners, turned by a share of a circle.
    pub fn marker(&self, (x, y): Xy, look: Look, radius: f64, opacity: f64) {
        const SHAPES: [(u8, f64); 7] =
            [(4, 0.125), (3, 0.75), (4, 0.0), (3, 0.25), (5, 0.75), (3, 0.0), (3, 0.5)];
        let Some((corners, turn)) = (look.marker % 8).checked_sub(1).map(|shape| SHAPES[shape])
        else {
            return self.draw(&Circle::new(
                pixel((x, y)),
                (radius * SCALE) as i32,
                rgb(look.colour).mix(opacity).filled(),
            ));
        };
        let corner = |at: u8| {
            let angle = (f64::from(at) / f64::from(corners) + turn) * std::f64::consts::TAU;
            (x + 1.35 * radius * libm::cos(angle), y + 1.35 * radius * libm::sin(angle))
        };
        self.polygon((0..corners).map(corner), look.colour, opacity);
    }

    pub fn text(&self, text: &str, at: Xy, anchor: HPos, upright: bool, colour: Colour) {
        let font = ("sans-serif", FONT_SIZE).into_font();
        let font = if upright { font.transform(FontTransform::Rotate270) } else { font };
        self.draw(&Text::new(
            text.to_owned(),
            pixel(at),
            font.color(&rgb(colour)).pos(Pos::new(anchor, VPos::Center)),
        ));
    }
}

/// The elements of plotters' SVG without the attributes that say nothing. Each run of like strokes,
/// such as the dashes of a line, becomes one path, and so does each run of like opaque polygons.
fn compact(svg: &str) -> String {
    // Text is escaped, so no label can look like any of these.
    let svg = svg.replace(r#" opacity="1""#, "").replace(r#" stroke="none" stroke-width="1""#, "");
    let lines = svg.lines().filter(|line| !line.starts_with("<svg") && *line != "</svg>");
    let lines: Vec<_> = lines.map(|line| (line, outline(line))).collect();
    let mut compact = String::new();
    for alike in lines.chunk_by(|(_, a), (_, b)| a.zip(*b).is_some_and(|(a, b)| a.0 == b.0)) {
        match alike[0] {
            (line, None) => compact += line,
            (_, Some((style, _))) => {
                let points: Vec<_> =
                    alike.iter().filter_map(|(_, outline)| Some(outline.as_ref()?.1)).collect();
                compact += &format!(r#"<path{style} d="M{}"/>"#, points.join("M"));
            }
        }
    }
    compact
}

/// The style and the points of an element that a path can stand for.
fn outline(element: &str) -> Option<(&str, &str)> {
    let rest = element.strip_prefix("<polyline").or(element.strip_prefix("<polygon"))?;
    let (style, points) = rest.strip_suffix(r#" "/>"#)?.split_once(r#" points=""#)?;
    (!style.contains("opacity")).then_some((style, points))
}
