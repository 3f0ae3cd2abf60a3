use plots::{Figure, Lines, Plane, Scatter};
use types::Points;

use crate::{Drawing, Element};

/// The width of a digit in a tick's label. Its point is half as wide.
const DIGIT: f64 = 6.37;

/// The labels of the ticks, which are centred below the frame and end on its left.
fn labels<'a>(drawing: &'a Drawing, anchor: &str) -> Vec<&'a Element> {
    let is_label = |it: &&Element| it.get("font-size") == "10.0" && it.get("text-anchor") == anchor;
    drawing.all("text").into_iter().filter(is_label).collect()
}

fn value(label: &Element) -> f64 {
    label.text.replace('−', "-").parse().unwrap()
}

/// The values at the two ends of an axis of a scatter, and the pixels to a unit.
fn range(drawing: &Drawing, axis: usize) -> ([f64; 2], f64) {
    // A label's baseline is below its tick.
    let (anchor, coordinate, offset) = [("middle", "x", 0.0), ("end", "y", 3.6)][axis];
    let labels = labels(drawing, anchor);
    let [first, last] = [labels[0], labels[labels.len() - 1]];
    let scale = (last.number(coordinate) - first.number(coordinate)) / (value(last) - value(first));
    // The top and right of the frame are one line.
    let frame = drawing.all("polyline")[0].get("points");
    let edges = frame.split([' ', ',']).skip(axis).step_by(4).map(|it| it.parse::<f64>().unwrap());
    let at = |edge: f64| value(first) + (edge + offset - first.number(coordinate)) / scale;
    let ends = Vec::from_iter(edges.map(at));
    ([ends[0].min(ends[1]), ends[0].max(ends[1])], scale.abs())
}

#[test]
fn a_map_stops_at_the_poles_and_keeps_one_scale() {
    let world = [60.0_f64, -170.0, -50.0, 170.0];
    let arctic = [89.0, -30.0, 55.0, 40.0];
    let antarctic = [-90.0, -20.0, -65.0, 20.0];
    for places in [world, arctic, antarctic] {
        for latitude in [0, 1] {
            let points = Points::new(&places, 2).unwrap();
            let plane = Plane::axes(points, latitude, 1 - latitude).unwrap().geographic();
            for (width, height) in [(720, 580), (500, 700)] {
                let figure = Figure::new(Scatter::on(&plane, points)).size(width, height);
                let drawing = Drawing::of_figure(&figure);
                let ([south, north], scale) = range(&drawing, latitude);
                assert!(south > -90.2 && north < 90.2, "{south} to {north} for {places:?}");
                assert!(south < places[0].min(places[2]) + 0.2, "{south} for {places:?}");
                assert!(north > places[0].max(places[2]) - 0.2, "{north} for {places:?}");
                let ratio = scale / range(&drawing, 1 - latitude).1;
                assert!((ratio - 1.0).abs() < 0.01, "{ratio} for {places:?}");
            }
        }
    }
    let points = Points::new(&world, 2).unwrap();
    let plain = Drawing::of(Scatter::on(&Plane::axes(points, 1, 0).unwrap(), points));
    assert!(range(&plain, 1).0[1] > 120.0);
}

#[test]
fn a_map_of_the_world_is_low_but_holds_its_legend() {
    let map = |count: i32| {
        let places = (0..count).flat_map(|at| [-60.0, 170.0].map(|it| it * f64::from(1 - at % 3)));
        let places = Vec::from_iter(places);
        let points = Points::new(&places, 2).unwrap();
        let plane = Plane::axes(points, 1, 0).unwrap().geographic();
        Drawing::of(Scatter::on(&plane, points).labels(&Vec::from_iter(-1..count - 1)))
    };
    assert!(map(3).all("svg")[0].number("height") < 400.0);
    assert!(map(21).texts().contains(&"noise"));
}

#[test]
fn the_labels_of_a_logarithmic_axis_keep_their_distance() {
    for width in [300, 420, 550, 720] {
        for shortest in [1e-5, 3e-4, 0.02, 7.0] {
            for factor in [1.5, 5.0, 8.0, 20.0, 70.0, 400.0, 3e3, 1e6] {
                let times = [[shortest, 0.0], [shortest * factor, 1.0]];
                let figure = Figure::new(Lines::new("seconds", "").dots("", times).log_x());
                let drawing = Drawing::of_figure(&figure.size(width, 300));
                let labels = labels(&drawing, "middle");
                assert!(labels.len() >= 2, "{times:?} in {width}");
                for [a, b] in labels.array_windows() {
                    let half = |it: &Element| (it.text.chars().count() as f64 - 0.5) * DIGIT / 2.0;
                    let gap = b.number("x") - a.number("x") - half(a) - half(b);
                    assert!(gap > 18.0, "{gap} between {} and {} in {width}", a.text, b.text);
                }
            }
        }
    }
}

#[test]
fn a_long_label_at_the_end_of_an_axis_stays_in_the_picture() {
    let timeline = plots::Timeline::new("").block("", 1.7e9, 1.7e9 + 2.0, [(0, 1.0)]);
    let drawing = Drawing::of(timeline);
    let last = *labels(&drawing, "middle").last().unwrap();
    assert_eq!(value(last), 1.7e9 + 2.0);
    assert!(last.number("x") + (last.text.len() as f64 - 0.5) * DIGIT / 2.0 <= 720.0);
}
