//! Draws error against size as an SVG. Text is left to the viewer's fonts.

use std::path::Path;

use anyhow::Result;
use hyperthin::Method;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Curve, Curves, Point};
use crate::words::{count, hyperedges, vertices};

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Pixel = (i32, i32);

const SIZE: (u32, u32) = (1000, 620);
const LEFT: i32 = 90;
const RIGHT: i32 = 750;
const TOP: i32 = 100;
const BOTTOM: i32 = 510;
/// Errors above 1 say nothing more, and go in a strip at the top with a lane for each method.
const LANE: i32 = 11;
const LEGEND: i32 = RIGHT + 30;
const LONGEST_NAME: usize = 40;

const INK: RGBColor = RGBColor(34, 34, 34);
const FAINT_INK: RGBColor = RGBColor(95, 95, 95);
const GRID: RGBColor = RGBColor(226, 226, 226);
/// The palette of Okabe and Ito for colour-blind readers, with grey in place of its yellow.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(130, 130, 130),
    RGBColor(0, 158, 115),
    RGBColor(213, 94, 0),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
    RGBColor(86, 180, 233),
];
/// Markers tell the lines apart without colour: an octagon, a square, a diamond and two triangles.
const MARKERS: [&[Pixel]; 5] = [
    &[(-2, -5), (2, -5), (5, -2), (5, 2), (2, 5), (-2, 5), (-5, 2), (-5, -2)],
    &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
    &[(0, -6), (6, 0), (0, 6), (-6, 0)],
    &[(0, -6), (6, 4), (-6, 4)],
    &[(0, 6), (6, -4), (-6, -4)],
];

/// Sizes on a log scale, and errors on a linear one.
struct Axes {
    fewest_edges: f64,
    most_edges: f64,
    error_step: f64,
    error_steps: u32,
    /// The methods with an error above 1.
    lanes: Vec<&'static str>,
}

impl Axes {
    fn new(all: &Curves) -> Self {
        let points = || all.curves.iter().flat_map(|curve| &curve.points);
        let fewest = points().map(|point| point.edges).fold(all.distinct_edges / 4, usize::min);
        let worst = points().map(|point| point.error).fold(0.01, f64::max);
        let overflows = |curve: &&Curve| curve.points.iter().any(|point| is_above_one(point.error));
        let steps = [0.002, 0.005, 0.01, 0.02, 0.05];
        let error_step = steps.into_iter().find(|step| worst <= 10.0 * step).unwrap_or(0.1);
        Self {
            fewest_edges: fewest.max(1) as f64 / 1.2,
            most_edges: all.distinct_edges as f64 * 1.1,
            error_step,
            error_steps: (worst.min(1.0) / error_step).ceil() as u32,
            lanes: all.curves.iter().rev().filter(overflows).map(|curve| curve.method).collect(),
        }
    }

    fn x(&self, edges: usize) -> i32 {
        let place =
            (edges.max(1) as f64 / self.fewest_edges).log(self.most_edges / self.fewest_edges);
        LEFT + (place * f64::from(RIGHT - LEFT)).round() as i32
    }

    fn pixel(&self, method: &str, point: &Point) -> Pixel {
        let lane =
            (1..).zip(&self.lanes).find(|&(_, &name)| name == method && is_above_one(point.error));
        (
            self.x(point.edges),
            lane.map_or_else(|| self.y(point.error), |(lane, _)| TOP + lane * LANE),
        )
    }

    fn strip_height(&self) -> Option<i32> {
        (!self.lanes.is_empty()).then(|| (self.lanes.len() as i32 + 1) * LANE)
    }

    fn y(&self, error: f64) -> i32 {
        let height = BOTTOM - TOP - self.strip_height().map_or(0, |strip| strip + LANE);
        let place = error / (self.error_step * f64::from(self.error_steps));
        BOTTOM - (place * f64::from(height)).round() as i32
    }

    /// Round numbers of edges, far enough apart for their labels.
    fn size_ticks(&self) -> impl Iterator<Item = usize> {
        let is_wide = self.most_edges > 500.0 * self.fewest_edges;
        let digits: &[usize] = if is_wide { &[1, 3] } else { &[1, 2, 5] };
        let ticks = (0..9).flat_map(|power| digits.iter().map(move |d| d * 10usize.pow(power)));
        ticks.filter(|&tick| (self.fewest_edges..=self.most_edges).contains(&(tick as f64)))
    }
}

/// A lost cut has an error of 1, which rounding may have raised a little.
fn is_above_one(error: f64) -> bool {
    error > 1.0 + 1e-6
}

pub fn draw(all: &Curves) -> Result<String> {
    let mut svg = String::new();
    {
        let canvas = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        canvas.fill(&WHITE)?;
        let axes = Axes::new(all);
        draw_titles(&canvas, all)?;
        draw_axes(&canvas, &axes, all)?;
        // The first method is drawn last, on top.
        for curve in all.curves.iter().rev() {
            let pixels: Vec<_> =
                curve.points.iter().map(|point| axes.pixel(curve.method, point)).collect();
            draw_line(&canvas, curve, &pixels, &pixels)?;
        }
        draw_legend(&canvas, all)?;
        canvas.present()?;
    }
    Ok(svg)
}

fn font(size: u32, colour: RGBColor, side: HPos) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&colour).pos(Pos::new(side, VPos::Center))
}

fn draw_titles(canvas: &Canvas<'_>, all: &Curves) -> Result<()> {
    let name = Path::new(&all.input).file_name().unwrap_or_default().to_string_lossy();
    let mut letters = name.chars().filter(|letter| !letter.is_control());
    let mut name: String = letters.by_ref().take(LONGEST_NAME).collect();
    name.extend(letters.next().map(|_| '…'));
    let title = format!("{} against size: {name}", error_name(all));
    canvas.draw_text(&title, &font(27, INK, HPos::Left), (LEFT, 34))?;
    let mut input = format!("{} on {}", hyperedges(all.input_edges), vertices(all.vertices));
    if all.distinct_edges < all.input_edges {
        input += &format!(", {} after merging", count(all.distinct_edges));
    }
    let subtitle = format!("{input}. Lower and further left is better.");
    canvas.draw_text(&subtitle, &font(18, FAINT_INK, HPos::Left), (LEFT, 66))?;
    let note = format!(
        "Each point is one sparsifier (seed {}) with the worst error that a search found; the true \
         error may be larger.",
        all.seed
    );
    Ok(canvas.draw_text(&note, &font(16, FAINT_INK, HPos::Left), (LEFT, BOTTOM + 92))?)
}

fn draw_axes(canvas: &Canvas<'_>, axes: &Axes, all: &Curves) -> Result<()> {
    let decimals = -axes.error_step.log10().floor() as usize;
    if let Some(height) = axes.strip_height() {
        canvas.draw_text("above 1", &font(17, INK, HPos::Right), (LEFT - 8, TOP + height / 2))?;
        let note = font(15, FAINT_INK, HPos::Right);
        canvas.draw_text("The grey strip is not to scale.", &note, (RIGHT, TOP - 9))?;
        let strip = [(LEFT, TOP), (RIGHT, TOP + height)];
        canvas.draw(&Rectangle::new(strip, GRID.mix(0.5).filled()))?;
    }
    for error in (0..=axes.error_steps).map(|step| f64::from(step) * axes.error_step) {
        let (y, label) = (axes.y(error), format!("{error:.decimals$}"));
        canvas.draw(&PathElement::new([(LEFT, y), (RIGHT, y)], GRID))?;
        canvas.draw_text(&label, &font(17, INK, HPos::Right), (LEFT - 8, y))?;
    }
    for tick in axes.size_ticks() {
        let x = axes.x(tick);
        canvas.draw(&PathElement::new([(x, TOP), (x, BOTTOM + 5)], GRID))?;
        let (edges, share) = (count(tick).to_string(), all.share(tick));
        canvas.draw_text(&edges, &font(17, INK, HPos::Center), (x, BOTTOM + 17))?;
        canvas.draw_text(&share, &font(16, FAINT_INK, HPos::Center), (x, BOTTOM + 35))?;
    }
    canvas.draw(&PathElement::new([(LEFT, TOP), (LEFT, BOTTOM), (RIGHT, BOTTOM)], FAINT_INK))?;
    let style = font(19, INK, HPos::Center);
    let sizes = "Hyperedges kept, and their share of the input (log scale)";
    canvas.draw_text(sizes, &style, ((LEFT + RIGHT) / 2, BOTTOM + 62))?;
    let errors = format!("{} (relative)", error_name(all));
    let upright = style.transform(FontTransform::Rotate270);
    Ok(canvas.draw_text(&errors, &upright, (28, (TOP + BOTTOM) / 2))?)
}

/// A method looks the same in every chart. The first mark of one with a floor gets a ring.
fn draw_line(canvas: &Canvas<'_>, curve: &Curve, line: &[Pixel], marks: &[Pixel]) -> Result<()> {
    let look = Method::ALL.iter().position(|method| method.name() == curve.method).unwrap_or(0);
    let (colour, marker) = (COLOURS[look % COLOURS.len()], MARKERS[look % MARKERS.len()]);
    canvas.draw(&PathElement::new(line, colour.stroke_width(2)))?;
    for &(x, y) in marks {
        let corners: Vec<_> = marker.iter().map(|(right, down)| (x + right, y + down)).collect();
        canvas.draw(&Polygon::new(corners, colour.filled()))?;
    }
    if curve.floor.is_some() {
        canvas.draw(&Circle::new(marks[0], 10, colour.stroke_width(2)))?;
    }
    Ok(())
}

/// Beside the plot, where it can hide nothing.
fn draw_legend(canvas: &Canvas<'_>, all: &Curves) -> Result<()> {
    let (mut y, text, note) = (TOP + 10, LEGEND + 48, font(15, FAINT_INK, HPos::Left));
    for curve in &all.curves {
        draw_line(canvas, curve, &[(LEGEND, y), (LEGEND + 38, y)], &[(LEGEND + 19, y)])?;
        canvas.draw_text(curve.method, &font(19, INK, HPos::Left), (text, y))?;
        if let Some(floor) = curve.floor {
            y += 18;
            let floor = format!("floor {} ({})", count(floor), all.share(floor));
            canvas.draw_text(&floor, &note, (text, y))?;
        }
        y += 30;
    }
    if all.curves.iter().any(|curve| curve.floor.is_some()) {
        canvas.draw_text("A ring marks a floor: the fewest", &note, (LEGEND, y + 6))?;
        canvas.draw_text("hyperedges a method reached.", &note, (LEGEND, y + 23))?;
    }
    Ok(())
}

fn error_name(all: &Curves) -> String {
    let evidence = all.evidence.to_string();
    format!("{}{} {} error", evidence[..1].to_uppercase(), &evidence[1..], all.objective)
}
