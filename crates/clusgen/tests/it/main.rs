//! Tests of Milligan's generator through its public interface.

mod export;
mod layout;
mod statistics;

use clusgen::Clusgen;

fn params(toml: &str) -> Clusgen {
    toml::from_str(&toml.replace("; ", "\n")).unwrap()
}

fn rows(clusgen: &Clusgen) -> Vec<(Vec<f64>, i32)> {
    let data = clusgen.generate().unwrap();
    let points = data.points().rows().map(|row| row.iter().collect());
    points.zip(data.labels().iter().copied()).collect()
}
