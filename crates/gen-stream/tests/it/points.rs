//! What a block draws.

use std::collections::BTreeMap;

use gen_core::{Densired, Group};
use gen_stream::{Point, Stream};

use crate::{SKELETON, stream};

const DRAWS: usize = 20_000;

fn assert_shares(found: impl Iterator<Item = i32>, expected: &[(i32, f64)]) {
    let mut shares = BTreeMap::new();
    found.take(DRAWS).for_each(|key| *shares.entry(key).or_insert(0.0) += 1.0 / DRAWS as f64);
    assert!(shares.keys().eq(expected.iter().map(|(key, _)| key)), "{shares:?}");
    for (key, share) in expected {
        assert!((shares[key] - share).abs() < 0.012, "{key} should have {share}: {shares:?}");
    }
}

fn distance(point: &Point, centre: &[f64]) -> f64 {
    point.coordinates().iter().zip(centre).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

#[test]
fn clusters_keep_their_weights_and_connections_share_by_named_cores() {
    let twelfth = 0.71 * 12.0 / 91.0;
    let with_connections = |weight: f64| weight / (twelfth + 0.09) * 0.8;
    let cases: [(&str, &[(i32, f64)]); _] = [
        ("0#2#11", &[(0, 1.0 / 16.0), (2, 3.0 / 16.0), (11, 12.0 / 16.0)]),
        ("2#0[3]#2", &[(0, 0.25), (2, 0.75)]),
        ("0#2#n", &[(-1, 0.2), (0, 0.2), (2, 0.6)]),
        ("n0#2n", &[(-1, 0.2), (0, 0.2), (2, 0.6)]),
        ("n", &[(-1, 1.0)]),
        ("1c0[0]#11c12[0:2]", &[(-3, 0.75), (-2, 0.25)]),
        (
            "11#-2[0,1]#-3[4]#n",
            &[
                (-3, with_connections(0.03)),
                (-2, with_connections(0.06)),
                (-1, 0.2),
                (11, with_connections(twelfth)),
            ],
        ),
    ];
    for (text, expected) in cases {
        assert_shares(stream(text).unwrap().map(|point| point.label()), expected);
    }
}

#[test]
fn the_core_is_uniform_among_those_named() {
    let skeleton = Densired::new().clunum(1).core_num(14).radius(1e-4).skeleton().unwrap();
    let stream = Stream::new(&skeleton, &"0[12,4:6,1,5:6]#0[4]".parse().unwrap()).unwrap();
    let core = |point: Point| {
        let mut centres = skeleton.clusters()[0].centres();
        centres.position(|centre| distance(&point, centre) <= 1e-4).unwrap() as i32
    };
    assert_shares(stream.map(core), &[1, 4, 5, 6, 12].map(|core| (core, 0.2)));
}

#[test]
fn noise_keeps_clear_of_all_cores_even_the_inactive() {
    let is_clear = |point: &Point, group: &Group| {
        group.centres().all(|centre| distance(point, centre) >= 2.2 * group.radius())
    };
    for point in stream("n").unwrap().take(1000) {
        assert!(SKELETON.groups().iter().all(|group| is_clear(&point, group)));
    }
}

#[test]
fn the_seed_decides_the_points() {
    let points = |seed| stream("0#1#n").unwrap().seed(seed).take(20).collect::<Vec<_>>();
    assert_eq!(points(0), stream("0#1#n").unwrap().take(20).collect::<Vec<_>>());
    assert_ne!(points(0), points(1));
}
