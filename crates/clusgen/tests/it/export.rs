use clusgen::{Clusgen, Layout};

use crate::{params, rows};

fn text(clusgen: &Clusgen, layout: Layout) -> String {
    let mut bytes = Vec::new();
    clusgen.sample().unwrap().write(layout, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn all_layouts_hold_the_same_numbers() {
    let clusgen =
        params("n = 30; clusters = 3; space_dim = 4; outliers = 0.2; random_lengths = true");
    let (rows, raw) = (rows(&clusgen), text(&clusgen, Layout::Raw));
    let parse = |line: &str| line.split(' ').map(|x| x.parse().unwrap()).collect::<Vec<f64>>();
    assert!(raw.lines().map(parse).eq(rows.iter().map(|(point, _)| point.clone())));

    let coordinates = (0..).zip(&rows).flat_map(|(id, (point, _))| {
        (0..).zip(point).map(move |(axis, &x)| vec![f64::from(id), f64::from(axis), x])
    });
    assert!(text(&clusgen, Layout::Vertical).lines().map(parse).eq(coordinates));

    let xml = text(&clusgen, Layout::Xml);
    let points = xml.lines().filter_map(|line| line.strip_suffix("</point>")?.split_once('>'));
    assert!(points.map(|(_, line)| line).eq(raw.lines()));
}

#[test]
fn the_golden_file_is_written() {
    let clusgen = params("n = 5; space_dim = 3; noise_dim = 1; outliers = 0.4; seed = 3");
    assert_eq!(text(&clusgen, Layout::Xml), include_str!("../golden/clusters-v1.xml"));
}
