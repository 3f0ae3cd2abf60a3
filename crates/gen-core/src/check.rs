//! The one place where DENSIRED's parameters are checked.

use types::MAX_ROWS;

use crate::internal::{
    MAX_COORDINATES, MAX_DIM, coordinate, fraction, non_negative, positive, require, within,
};
use crate::{Connections, CoreCount, Densired, Distributions, Edition, Error, PerGroup, Start};

const MAX_GROUPS: usize = 1_000_000;
const MAX_CORES: usize = 1 << 24;
/// A blocked walk makes about the square of this many attempts before it gives up.
const MAX_RETRY: usize = 1000;

impl Densired {
    /// Checks the parameters without generating anything.
    pub fn check(&self) -> Result<(), Error> {
        within("dim", self.dim, 1..=MAX_DIM)?;
        within("clunum", self.clunum, 1..=MAX_GROUPS)?;
        within("max_retry", self.max_retry, 0..=MAX_RETRY)?;
        self.edition.check_seed("seed", self.seed)?;
        self.check_sampling(self.edition)?;
        self.check_shares()?;
        self.check_cores()?;
        self.check_walks()?;
        self.check_connections()
    }

    pub(crate) fn check_sampling(&self, edition: Edition) -> Result<(), Error> {
        within("n", self.n, 0..=MAX_ROWS)?;
        self.data_seed.map_or(Ok(()), |seed| edition.check_seed("data_seed", seed))
    }

    fn check_shares(&self) -> Result<(), Error> {
        fraction("ratio_noise", self.ratio_noise)?;
        fraction("ratio_con", self.ratio_con)?;
        fraction("min_ratio", self.min_ratio)?;
        let (share, rest) = (self.cluster_share(), self.ratio_noise + self.ratio_con);
        let expected = "below 1, to leave points for the clusters";
        require(share > 0.0 && rest < 1.0, "ratio_noise + ratio_con", rest, expected)?;

        self.clusters().check("clu_ratios", &self.clu_ratios, non_negative)?;
        match &self.clu_ratios {
            PerGroup::All(ratio) => positive("clu_ratios", *ratio),
            PerGroup::Each(ratios) => positive("the sum of clu_ratios", ratios.iter().sum()),
            PerGroup::Random => {
                let most = share / self.clunum as f64;
                let expected = format!("at most {most}, as {} clusters share {share}", self.clunum);
                require(
                    self.min_ratio <= most * (1.0 + 1e-12),
                    "min_ratio",
                    self.min_ratio,
                    expected,
                )
            }
        }
    }

    fn check_cores(&self) -> Result<(), Error> {
        let cores = match &self.core_num {
            CoreCount::Total(total) => {
                within("core_num", *total, 1..=MAX_CORES)?;
                self.clunum.max(*total)
            }
            CoreCount::Each(counts) => {
                self.clusters().check_length("core_num", counts.len())?;
                counts.iter().try_for_each(|&count| within("core_num", count, 1..=MAX_CORES))?;
                counts.iter().sum()
            }
        };
        within("the number of cores", cores, 1..=MAX_CORES.min(MAX_COORDINATES / self.dim))?;
        match &self.distribution {
            None => Ok(()),
            Some(Distributions::All(all)) => all.check(),
            Some(Distributions::Each(each)) => {
                self.clusters().check_length("distribution", each.len())?;
                each.iter().try_for_each(|distribution| distribution.check())
            }
        }
    }

    fn check_walks(&self) -> Result<(), Error> {
        non_negative("domain_size", self.domain_size)?;
        positive("radius", self.radius)?;
        non_negative("step", self.step)?;
        non_negative("min_dist", self.min_dist)?;
        non_negative("step_spread", self.step_spread)?;
        let clusters = self.clusters();
        clusters.check("dens_factors", &self.dens_factors, positive)?;
        clusters.check("momentum", &self.momentum, fraction)?;
        clusters.check("branch", &self.branch, fraction)?;
        clusters.check("star", &self.star, fraction)?;

        if !self.pos.is_empty() {
            clusters.check_length("pos", self.pos.len())?;
        }
        for start in &self.pos {
            if let Start::At(position) = start {
                let dimensions = Count { expected: self.dim, each: "dimension" };
                dimensions.check_length("a position in pos", position.len())?;
                position.iter().try_for_each(|&value| coordinate("a coordinate in pos", value))?;
            }
        }
        Ok(())
    }

    fn check_connections(&self) -> Result<(), Error> {
        let count = match &self.connections {
            &Connections::Random(count) => {
                let expected = "0 while there is only one cluster; raise clunum";
                require(count == 0 || self.clunum > 1, "connections", count, expected)?;
                count
            }
            Connections::Pairs(pairs) => {
                for &(from, to) in pairs {
                    require(
                        from != to && from.max(to) < self.clunum,
                        "a connection",
                        format_args!("{from};{to}"),
                        format_args!("two different clusters from 0 to {}", self.clunum - 1),
                    )?;
                }
                pairs.len()
            }
        };
        within("connections", count, 0..=MAX_GROUPS)?;
        positive("con_radius", self.con_radius)?;
        positive("con_step", self.con_step)?;
        positive("con_min_dist", self.con_min_dist)?;
        let connections = Count { expected: count, each: "connection" };
        connections.check("con_dens_factors", &self.con_dens_factors, positive)?;
        connections.check("con_momentum", &self.con_momentum, fraction)?;
        self.con_distribution.map_or(Ok(()), |distribution| distribution.check())
    }

    fn clusters(&self) -> Count {
        Count { expected: self.clunum, each: "cluster" }
    }
}

/// How many there are of the things that a list must give one value each.
#[derive(Clone, Copy)]
struct Count {
    expected: usize,
    each: &'static str,
}

impl Count {
    fn check_length(self, name: &'static str, found: usize) -> Result<(), Error> {
        let Self { expected, each } = self;
        if found == expected {
            Ok(())
        } else {
            Err(Error::ListLength { name, found, expected, each })
        }
    }

    fn check(
        self,
        name: &'static str,
        setting: &PerGroup,
        rule: fn(&'static str, f64) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match setting {
            PerGroup::Random => Ok(()),
            PerGroup::All(value) => rule(name, *value),
            PerGroup::Each(values) => {
                self.check_length(name, values.len())?;
                values.iter().try_for_each(|&value| rule(name, value))
            }
        }
    }
}
