//! Draws a clustering beside a chart of one's own, on the SVG back end of plotters.
//!
//! `cargo run -p clusterbench-plots --example drawing_area > moons.svg`

use plots::{Figure, Points, Scatter};
use plotters::prelude::*;
use plotters_svg::SVGBackend;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let angles = (0..60).map(|step| f64::from(step) * std::f64::consts::PI / 59.0);
    let upper = angles.clone().map(|angle| [angle.cos(), angle.sin()]);
    let lower = angles.map(|angle| [1.0 - angle.cos(), 0.5 - angle.sin()]);
    let moons: Vec<_> = upper.chain(lower).collect();
    let labels = [[0; 60], [1; 60]];
    let scatter = Scatter::new(Points::new(moons.as_flattened(), 2)?).labels(labels.as_flattened());

    let mut svg = String::new();
    {
        let root = SVGBackend::with_string(&mut svg, (960, 400)).into_drawing_area();
        root.fill(&WHITE)?;
        let (left, right) = root.split_horizontally(560);
        Figure::new(scatter).title("Two moons").draw_on(&left)?;

        let mut chart = ChartBuilder::on(&right)
            .caption("Height of each point", ("sans-serif", 18))
            .margin(14)
            .set_left_and_bottom_label_area_size(36)
            .build_cartesian_2d(0..moons.len(), -0.6..1.1)?;
        chart.configure_mesh().disable_mesh().draw()?;
        chart.draw_series(LineSeries::new(moons.iter().map(|[_, y]| *y).enumerate(), BLACK))?;
        root.present()?;
    }
    print!("{svg}");
    Ok(())
}
