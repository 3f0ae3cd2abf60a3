use clusgen::Clusgen;
use gen_core::Densired;
use seed_spreader::SeedSpreader;
use serde::de::DeserializeOwned;
use toml::Table;
use types::{Dataset, Monitor};

/// A generator with its parameters, which have been checked.
#[derive(Clone, Debug)]
pub(super) enum Recipe {
    Densired(Box<Densired>),
    SeedSpreader(SeedSpreader),
    Clusgen(Clusgen),
}

impl Recipe {
    pub(super) fn new(generator: &str, parameters: Table) -> Result<Self, String> {
        let recipe = match generator {
            "densired" => Self::Densired(from_table(parameters)?),
            "seed-spreader" => Self::SeedSpreader(from_table(parameters)?),
            "clusgen" => Self::Clusgen(from_table(parameters)?),
            other => {
                return Err(format!(
                    "`{other}` is not a generator; use densired, seed-spreader or clusgen"
                ));
            }
        };
        let checked = match &recipe {
            Self::Densired(generator) => generator.check(),
            Self::SeedSpreader(generator) => generator.check(),
            Self::Clusgen(generator) => generator.check(),
        };
        checked.map(|()| recipe).map_err(|error| error.to_string())
    }

    pub(super) fn generate(&self, monitor: &Monitor) -> Result<Dataset, gen_core::Error> {
        let monitor = monitor.clone();
        match self.clone() {
            Self::Densired(generator) => generator.monitor(monitor).generate(),
            Self::SeedSpreader(generator) => generator.monitor(monitor).generate(),
            Self::Clusgen(generator) => generator.monitor(monitor).generate(),
        }
    }
}

pub(super) fn from_table<T: DeserializeOwned>(table: Table) -> Result<T, String> {
    table.try_into().map_err(|error| error.to_string().trim_end().replace('\n', " "))
}
