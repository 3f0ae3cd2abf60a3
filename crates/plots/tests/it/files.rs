use std::io::Cursor;
use std::path::Path;

use plots::{Figure, Format, Lines, Scatter};
use types::Points;

use crate::Drawing;

/// `count` points, half in the left of the unit square and half, as noise, in the right.
fn halves(count: u32) -> Figure {
    let spread = |index: u32, step: f64| (f64::from(index) * step).fract();
    let values: Vec<_> =
        (0..count).flat_map(|i| [spread(i, 0.754_877), spread(i, 0.569_84)]).collect();
    let labels: Vec<_> =
        values.chunks(2).map(|point| if point[0] < 0.5 { 0 } else { -1 }).collect();
    let scatter = Scatter::new(Points::new(&values, 2).unwrap()).labels(&labels);
    Figure::new(scatter.without_legend().without_ticks()).size(200, 200)
}

#[test]
fn the_extension_picks_the_format() {
    let format = |name: &str| Format::from_path(Path::new(name));
    assert_eq!(format("a/b.PNG"), Ok(Format::Png));
    assert_eq!(format("b.jpg"), Ok(Format::Jpeg));
    assert!(format("b.gif").unwrap_err().to_string().contains(".svg"));
}

#[test]
fn a_png_shows_the_colours_where_the_points_are() {
    let file = halves(200_000).render(Format::Png).unwrap();
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut pixels).unwrap();
    assert_eq!((frame.width, frame.height), (400, 400));
    for (x, colour) in [(5, [0xff; 3]), (100, [0x2f, 0x6f, 0xdb]), (300, [0xb8; 3])] {
        let found = &pixels[3 * (200 * 400 + x)..][..3];
        assert!(found.iter().zip(colour).all(|(a, b)| a.abs_diff(b) < 24), "{found:?} at {x}");
    }
}

#[test]
fn a_jpeg_has_twice_the_pixels_each_way() {
    let file = halves(10).size(150, 100).render(Format::Jpeg).unwrap();
    let frame = file.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    assert_eq!(file[frame + 5..frame + 9], [0, 200, 1, 44]);
}

#[test]
fn vector_files_stop_growing_with_the_data() {
    assert_eq!(Drawing::of_figure(&halves(1000)).all("circle").len(), 1000);
    let curve = Lines::new("", "").line("", (0..200_000).map(|x| [f64::from(x); 2]));
    for figure in [halves(200_000), Figure::new(curve)] {
        for format in [Format::Svg, Format::Pdf] {
            assert!(figure.render(format).unwrap().len() < 400_000);
        }
    }
}
