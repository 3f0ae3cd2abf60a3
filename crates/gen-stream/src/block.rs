//! A block of a schedule, resolved against a skeleton.

use std::collections::BTreeMap;
use std::ops::Range;

use gen_core::{Group, Random, Skeleton};
use types::Labels;

use crate::error::Fault;
use crate::schedule::{BlockSyntax, Name, Term};
use crate::{ErrorKind, Schedule};

/// A stretch of a stream in which the same cores are active.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    text: String,
    duration: u64,
    parts: Vec<Part>,
    noise_share: f64,
}

/// The active cores of one cluster or connection.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    group: usize,
    share: f64,
    /// In order, and not overlapping.
    cores: Vec<Range<usize>>,
}

impl Block {
    pub(crate) fn new(
        syntax: &BlockSyntax,
        schedule: &Schedule,
        skeleton: &Skeleton,
    ) -> Result<Self, Fault> {
        let mut parts = parts(&syntax.terms, skeleton)?;
        let group = |part: &Part| &skeleton.groups()[part.group];
        let on_connections = parts.iter().filter(|part| group(part).ends().is_some());
        let connection_cores = on_connections.map(Part::core_count).sum::<usize>() as f64;
        let weight = |part: &Part| match group(part).ends() {
            None => group(part).weight(),
            Some(_) => skeleton.ratio_con() * part.core_count() as f64 / connection_cores,
        };
        parts.retain(|part| weight(part) > 0.0);

        let text = schedule.text[syntax.span.clone()].trim_end().to_owned();
        let noise = if syntax.noise { skeleton.ratio_noise() } else { 0.0 };
        if parts.is_empty() && noise == 0.0 {
            return Err((syntax.span.start, ErrorKind::NoWeight));
        } else if syntax.noise && noise == 0.0 {
            log::warn!("block {text} gets no noise, because the skeleton's ratio_noise is 0");
        }
        let noise_share = if parts.is_empty() { 1.0 } else { noise };
        let total: f64 = parts.iter().map(weight).sum();
        parts.iter_mut().for_each(|part| part.share = weight(part) / total * (1.0 - noise_share));
        let duration = syntax.duration.unwrap_or(schedule.default_duration);
        Ok(Self { text, duration, parts, noise_share })
    }

    /// The block as the schedule spells it, without its duration.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// How many points it lasts each time.
    pub fn duration(&self) -> u64 {
        self.duration
    }

    /// Its clusters and connections, in the skeleton's order.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The chance that a point is noise.
    pub fn noise_share(&self) -> f64 {
        self.noise_share
    }

    /// Fills `point` with one draw, and returns its label.
    pub(crate) fn draw(&self, skeleton: &Skeleton, random: &mut Random, point: &mut [f64]) -> i32 {
        let mut left = random.unit() - self.noise_share;
        let Some(last) = self.parts.last().filter(|_| left >= 0.0) else {
            skeleton.draw_noise(random, point);
            return Labels::NOISE;
        };
        let part = self.parts.iter().find(|part| {
            left -= part.share;
            left < 0.0
        });
        // Rounding can leave the shares just short of 1.
        let part = part.unwrap_or(last);
        let core =
            part.cores().nth(random.index(part.core_count())).expect("it is below the count");
        let group = &skeleton.groups()[part.group];
        group.distribution().draw(random, group.centre(core), group.radius(), point);
        group.label()
    }
}

impl Part {
    /// The position of its cluster or connection in [`Skeleton::groups`].
    pub fn group(&self) -> usize {
        self.group
    }

    /// The chance that a point of the block comes from here.
    pub fn share(&self) -> f64 {
        self.share
    }

    /// The numbers of its cores, in order.
    pub fn cores(&self) -> impl Iterator<Item = usize> {
        self.cores.iter().cloned().flatten()
    }

    fn core_count(&self) -> usize {
        self.cores.iter().map(Range::len).sum()
    }
}

/// What the terms name, with whatever is named twice counted once.
fn parts(terms: &[Term], skeleton: &Skeleton) -> Result<Vec<Part>, Fault> {
    let mut named: BTreeMap<usize, Vec<Range<usize>>> = BTreeMap::new();
    for term in terms {
        let group = find(term.name, skeleton).map_err(|kind| (term.at, kind))?;
        let (cores, count) =
            (named.entry(group).or_default(), skeleton.groups()[group].core_count());
        if term.cores.is_empty() {
            cores.push(0..count);
        }
        for (at, range) in &term.cores {
            if *range.end() >= count {
                return Err((*at, ErrorKind::UnknownCore { core: *range.end(), last: count - 1 }));
            }
            cores.push(*range.start()..range.end() + 1);
        }
    }
    Ok(named
        .into_iter()
        .map(|(group, cores)| Part { group, share: 0.0, cores: merged(cores) })
        .collect())
}

fn merged(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    ranges
}

/// The position of the named group. Of several connections between two clusters, it is the first.
fn find(name: Name, skeleton: &Skeleton) -> Result<usize, ErrorKind> {
    let last = skeleton.clusters().len() - 1;
    let connection = |is_it: &dyn Fn(&Group) -> bool| {
        let found = skeleton.groups().iter().position(is_it);
        found.ok_or_else(|| ErrorKind::UnknownConnection { known: list_connections(skeleton) })
    };
    match name {
        Name::Cluster(cluster) if cluster <= last => Ok(cluster),
        Name::Cluster(cluster) => Err(ErrorKind::UnknownCluster { cluster, last }),
        Name::Connection(label) => {
            connection(&|group| i64::from(group.label()) == -i64::from(label))
        }
        Name::Between(a, b) => {
            connection(&|group| [Some((a, b)), Some((b, a))].contains(&group.ends()))
        }
    }
}

fn list_connections(skeleton: &Skeleton) -> String {
    let name = |group: &Group| group.ends().map(|(a, b)| format!("{} ({a}c{b})", group.label()));
    let names: Vec<String> = skeleton.connections().iter().filter_map(name).collect();
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}
