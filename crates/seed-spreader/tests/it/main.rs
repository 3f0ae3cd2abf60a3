//! Tests of the Seed Spreader through its public interface.

use seed_spreader::{NoiseBox, SeedSpreader};
use types::Dataset;

fn params(toml: &str) -> SeedSpreader {
    toml::from_str(&toml.replace("; ", "\n")).unwrap()
}

fn rows(data: &Dataset) -> impl Iterator<Item = (Vec<f64>, i32)> {
    data.points().rows().map(|row| row.iter().collect()).zip(data.labels().iter().copied())
}

#[test]
fn a_seed_gives_the_points_of_densired() {
    // From densired 1.2.0: each row's coordinates and label, times its number from 1, over n².
    let cases = [
        ("n = 2000", 123734.33988589933),
        (
            "n = 1001; dim = 2; seed = 7; var_density = true; restart_chance_mult = 30; \
             reset_counter = 7; ratio_noise = 0.1; noise_adapt = 'dim'; distribution = 'paper'",
            43719.90758115779,
        ),
        (
            "n = 500; dim = 1; seed = 2; radius = 3; step = 11; domain_size = 50; \
             reset_counter = 1; ratio_noise = 0.25; noise_adapt = 'square'",
            16.36034558565732,
        ),
        (
            "n = 300; dim = 4; seed = 3; restart_chance_mult = 400; domain_size = 10; \
             ratio_noise = 0.2; noise_adapt = 'square'; distribution = 'paper'",
            63.63918288637592,
        ),
    ];
    for (toml, expected) in cases {
        let data = params(toml).generate().unwrap();
        let totals = rows(&data).map(|(row, label)| row.iter().sum::<f64>() + f64::from(label));
        let sum: f64 = totals.zip(1..).map(|(total, at)| total * f64::from(at)).sum();
        let checksum = sum / data.points().len().pow(2) as f64;
        assert!((checksum - expected).abs() < 1e-9, "{checksum} for {toml}");
    }
}

#[test]
fn varying_density_scales_each_clusters_ball() {
    let standing = params("n = 30000; dim = 1; step = 0; radius = 1; restart_chance_mult = 14");
    for var_density in [false, true] {
        let data = standing.clone().var_density(var_density).generate().unwrap();
        assert!(data.labels().cluster_count() > 11);
        for cluster in 0..data.labels().cluster_count() as i32 {
            let members = rows(&data).filter(|&(_, label)| label == cluster);
            let mut places: Vec<f64> = members.skip(1).map(|(point, _)| point[0]).collect();
            places.sort_by(f64::total_cmp);
            if let [first, .., last] = places[..] {
                let diameter = if var_density { 2 * (cluster % 10 + 1) } else { 2 };
                let filled = (last - first) / f64::from(diameter);
                assert!(filled <= 1.0 && filled > 1.0 - 12.0 / places.len() as f64);
            }
        }
    }
}

#[test]
fn any_size_and_share_of_noise_gives_n_rows() {
    for n in 0..4 {
        for ratio_noise in [0.0, 0.5, 1.0] {
            for noise_adapt in [NoiseBox::Off, NoiseBox::Dim, NoiseBox::Square] {
                let spreader = SeedSpreader::new().n(n).ratio_noise(ratio_noise);
                assert_eq!(spreader.noise_adapt(noise_adapt).generate().unwrap().points().len(), n);
            }
        }
    }
}

#[test]
fn impossible_parameters_are_refused_by_name() {
    let cases =
        ["dim = 0", "reset_counter = 0", "ratio_noise = 1.5", "step = -1.0", "radius = inf"];
    for toml in cases {
        let message = params(toml).generate().unwrap_err().to_string();
        assert!(message.starts_with(&toml.replace('=', "is")), "{message}");
    }
    assert!(params("distribution = 0").check().is_err());
    assert!(toml::from_str::<SeedSpreader>("clunum = 3").is_err());
    assert!("cube".parse::<NoiseBox>().is_err());
}
