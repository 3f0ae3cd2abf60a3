//! Values from NumPy, and from `densired` 1.2.0 and 1.1.0.

use gen_core::{Edition, Random};

use crate::{params, rows};

#[test]
fn every_kind_of_draw_equals_numpys() {
    let cases = [
        (
            Random::new((1 << 40) + 5),
            [0.004739459374490829, 1.0290864089932255, -51.119943728362784, 0.10664383108900555],
            [449, 487692404, 8, 9, 3, 0, 14207, 6686, 3010],
        ),
        (
            Random::legacy(7),
            [0.07630828937395717, -1.8802225806038768, -64.34030602089831, 0.31818171662523764],
            [537, 1133316631, 1, 2, 5, 3, 17748, 364, 4381],
        ),
        (
            Random::spawn(5, 3),
            [0.7201956883590646, -0.13879276514231703, 324.8011706978622, 0.5109542268375097],
            [835, 1302995351, 4, 2, 0, 8, 8332, 2571, 17818],
        ),
    ];
    for (mut random, reals, wholes) in cases {
        let (unit, small, normal) = (random.unit(), random.index(1000), random.normal());
        let mut drawn = vec![small, random.index(3 << 30)];
        drawn.extend(random.distinct(10, 4));
        drawn.extend(&random.distinct(20_000, 500)[..3]);
        assert_eq!(drawn, wholes);
        // Enough normal numbers to pass through the ziggurat's wedges and tail.
        let sum = (0..100_000).map(|_| random.normal()).sum();
        for (ours, numpy) in [unit, normal, sum, random.unit()].into_iter().zip(reals) {
            assert!((ours - numpy).abs() < 1e-9, "{ours} is not {numpy}");
        }
    }
}

#[test]
fn both_editions_give_the_packages_points() {
    // The checksums add up each row's coordinates and label, times its number from 1.
    let cases = [
        ("n = 100", 109621.1287464685, 116029.5270095566),
        (
            "n = 301; dim = 3; clunum = 5; seed = 11; core_num = 60; dens_factors = 'random'; \
             momentum = 'random'; branch = 'random'; star = 'random'; step_spread = 0.3; \
             min_ratio = 0.05; ratio_noise = 0.1; square = true; domain_size = 6",
            692089.6125043,
            260309.05842876766,
        ),
        (
            "n = 400; clunum = 6; seed = 3; core_num = 40; connections = 5; ratio_con = 0.2; \
             con_radius = 0.5; con_step = 0.6; con_dens_factors = 'random'; equal = true; \
             con_momentum = 'random'; ratio_noise = 0.05; safety = false; data_seed = 9",
            1810586.7365494478,
            1115634.6175372412,
        ),
        (
            "n = 200; clunum = 5; seed = 2; core_num = 30; connections = 4; ratio_con = 0.2; \
             center = true",
            464493.8547178012,
            417623.8161241079,
        ),
        (
            "n = 20; clunum = 3; core_num = [9, 9, 9]; clu_ratios = [1, 2, 1]; non_zero = true; \
             pos = [[0, 0], 'random', [1, 0]]",
            13488.914366305096,
            10440.864386726773,
        ),
    ];
    for (toml, current, paper) in cases {
        for (edition, expected) in [(Edition::Current, current), (Edition::Paper, paper)] {
            let data = params(toml).edition(edition).generate().unwrap();
            let totals = rows(&data).map(|(row, label)| row.iter().sum::<f64>() + f64::from(label));
            let checksum: f64 = totals.zip(1..).map(|(total, at)| total * f64::from(at)).sum();
            assert!((checksum - expected).abs() < 1e-7, "{edition}: {checksum} for {toml}");
        }
    }
}
