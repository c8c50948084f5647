//! The chart of sizes, as SVG.

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const SERIES: [(&str, RGBColor); 2] =
    [("default", RGBColor(0, 114, 178)), ("--method resistance", RGBColor(230, 159, 0))];
const LEFT: i32 = 170;
const TOP: i32 = 64;
const ROW: i32 = 38;
const BAR: i32 = 14;
/// The length of a bar for the whole input.
const FULL: i32 = 480;

/// A pair of bars for each input: the shares of its edges that the two methods keep.
pub fn shares_kept(title: &str, rows: &[(String, [f64; 2])]) -> Result<String> {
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
    for (x, (name, colour)) in (LEFT..).step_by(100).zip(SERIES) {
        bar((x, 36), BAR, colour, name)?;
    }
    for (top, (name, shares)) in (TOP..).step_by(ROW as usize).zip(rows) {
        label(name, 16, HPos::Right, (LEFT - 8, top + BAR))?;
        for ((y, share), (_, colour)) in [top, top + BAR].into_iter().zip(shares).zip(SERIES) {
            let length = (share * f64::from(FULL)).round() as i32;
            bar((LEFT, y), length, colour, &format!("{:.1}%", 100.0 * share))?;
        }
    }
    area.present()?;
    drop(area);
    Ok(svg)
}
