//! Figures on the back ends of plotters itself.

use plots::{Branch, CondensedTree, Error, Figure, Heatmap, Lines, Scatter, Timeline};
use plotters::prelude::*;
use plotters_bitmap::BitMapBackend;
use plotters_svg::SVGBackend;
use types::Points;

use crate::{Drawing, MARKUP};

fn on_svg(figure: &Figure, size: (u32, u32)) -> Result<Drawing, Error> {
    let mut svg = String::new();
    figure.draw_on(&SVGBackend::with_string(&mut svg, size).into_drawing_area())?;
    Ok(Drawing::parse(&svg))
}

fn diagonal(count: u32) -> Scatter {
    let values = Vec::from_iter((0..count).flat_map(|step| [f64::from(step); 2]));
    Scatter::new(Points::new(&values, 2).unwrap())
}

fn every_chart() -> [Figure; 6] {
    let tree = vec![Branch::new(None, 1.0, 9).violated(), Branch::new(Some(0), 2.0, 4).selected(0)];
    [
        Figure::new(diagonal(3).labels(&[0, 1, -1]).stars([0])),
        Figure::new(Lines::new("x", "y").line("a", [[1.0, 2.0], [9.0, 4.0]]).level(3.0, "three")),
        Figure::new(Heatmap::new(["r"], ["a", "b"], vec![0.25, 0.5])),
        Figure::new(CondensedTree::new(tree)),
        Figure::new(Timeline::new("t").block("first", 0.0, 5.0, [(0, 1.0)])),
        Figure::note("missing"),
    ]
}

#[test]
fn every_chart_has_the_same_text_on_the_svg_back_end() {
    let grid = Figure::grid(2, every_chart()).title(MARKUP);
    let theirs = on_svg(&grid, (900, 800)).unwrap();
    assert!(theirs.texts().contains(&MARKUP));
    assert_eq!(theirs.texts(), Drawing::of_figure(&grid.size(900, 800)).texts());
}

#[test]
fn every_chart_draws_on_a_bitmap_of_any_size() {
    for figure in every_chart() {
        for (width, height) in [(1, 1), (40, 300), (300, 40), (200, 150)] {
            let mut pixels = vec![u8::MAX; 3 * width as usize * height as usize];
            let backend = BitMapBackend::with_buffer(&mut pixels, (width, height));
            figure.draw_on(&backend.into_drawing_area()).unwrap();
            assert!(width == 1 || pixels.iter().any(|&channel| channel < u8::MAX), "{figure:?}");
        }
    }
}

#[test]
fn a_figure_with_a_size_is_scaled_to_fit() {
    let figure = Figure::new(diagonal(2)).size(300, 200);
    let (ours, theirs) = (Drawing::of_figure(&figure), on_svg(&figure, (600, 900)).unwrap());
    for name in ["cx", "cy", "r"] {
        let [ours, theirs] = [&ours, &theirs].map(|it| it.all("circle")[1].number(name));
        assert!((theirs - 2.0 * ours).abs() <= 0.6, "{name}: {theirs} for {ours}");
    }
}

#[test]
fn thousands_of_points_stay_marks() {
    let drawing = on_svg(&Figure::new(diagonal(5000)), (700, 500)).unwrap();
    assert_eq!(drawing.all("circle").len(), 5000);
}

#[test]
fn a_bitmap_gets_marks_and_text_inside_the_area_with_no_system_font() {
    const WIDTH: usize = 400;
    let mut pixels = vec![[u8::MAX; 3]; WIDTH * 200];
    {
        let backend = BitMapBackend::with_buffer(pixels.as_flattened_mut(), (WIDTH as u32, 200));
        let (_, right) = backend.into_drawing_area().split_horizontally(150);
        Figure::new(diagonal(2)).title("Title").draw_on(&right).unwrap();
    }
    assert!(pixels.chunks(WIDTH).all(|row| row[..150] == [[u8::MAX; 3]; 150]));
    assert!(pixels.iter().filter(|&&pixel| pixel == plots::label_colour(0)).count() > 50);
    let dark_in_title = pixels[..30 * WIDTH].iter().filter(|[red, ..]| *red < 100).count();
    assert!((80..300).contains(&dark_in_title), "{dark_in_title}");
}

#[test]
fn an_empty_area_and_a_bad_record_are_errors() {
    let empty = on_svg(&Figure::new(diagonal(2)), (0, 100));
    assert!(matches!(empty, Err(Error::Size { width: 0, .. })));
    let short = on_svg(&Figure::new(diagonal(2).labels(&[0])), (100, 100));
    assert!(matches!(short, Err(Error::Length { .. })));
}
