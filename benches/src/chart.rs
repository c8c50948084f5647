//! Bar charts, as SVG.

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const COLOURS: [RGBColor; 2] = [RGBColor(0, 114, 178), RGBColor(230, 159, 0)];
const LEFT: i32 = 170;
const TOP: i32 = 64;
const ROW: i32 = 38;
const BAR: i32 = 14;
/// The length of the longest bar.
const FULL: i32 = 480;

/// A pair of bars for each row, one of each series, with its value as `shown` words it.
pub fn paired_bars(
    title: &str,
    series: [&str; 2],
    rows: &[(String, [f64; 2])],
    shown: impl Fn(f64) -> String,
) -> Result<String> {
    let longest = rows.iter().flat_map(|row| row.1).fold(0.0, f64::max);
    let mut svg = String::new();
    let size = ((LEFT + FULL + 70) as u32, (TOP + ROW * rows.len() as i32 + 6) as u32);
    let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    area.fill(&WHITE)?;
    let label = |text: &str, size: u32, side: HPos, at: (i32, i32)| {
        let style = TextStyle::from(("sans-serif", size)).pos(Pos::new(side, VPos::Center));
        area.draw_text(text, &style, at)
    };
    let bar = |(x, y): (i32, i32), length: i32, colour: RGBColor, text: &str| {
        area.draw(&Rectangle::new([(x, y), (x + length, y + BAR)], colour.filled()))?;
        label(text, 15, HPos::Left, (x + length + 6, y + BAR / 2))
    };
    label(title, 20, HPos::Left, (LEFT, 18))?;
    for ((x, name), colour) in (LEFT..).step_by(260).zip(series).zip(COLOURS) {
        bar((x, 36), BAR, colour, name)?;
    }
    for (top, (name, values)) in (TOP..).step_by(ROW as usize).zip(rows) {
        label(name, 16, HPos::Right, (LEFT - 8, top + BAR))?;
        for ((y, &value), colour) in [top, top + BAR].into_iter().zip(values).zip(COLOURS) {
            let length = (value / longest * f64::from(FULL)).round() as i32;
            bar((LEFT, y), length, colour, &shown(value))?;
        }
    }
    area.present()?;
    drop(area);
    Ok(svg)
}
