//! Tests of DENSIRED through its public interface.

mod distributions;
mod geometry;
mod json;
mod params;
mod peers;
mod sampling;

use gen_core::Densired;
use types::Dataset;

fn params(toml: &str) -> Densired {
    toml::from_str(&toml.replace("; ", "\n")).unwrap()
}

fn rows(data: &Dataset) -> impl Iterator<Item = (Vec<f64>, i32)> {
    data.points().rows().map(|row| row.iter().collect()).zip(data.labels().iter().copied())
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}
