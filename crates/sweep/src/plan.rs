//! A sweep under way: the rows that are in, and the units that are not.

use std::collections::BTreeMap;

use crate::unit::Unit;
use crate::{Error, Results, Row, Shard, group_by};

#[derive(Debug)]
pub(crate) struct Plan {
    /// This shard's work that the store does not have, longest first.
    pub(crate) units: Vec<Unit>,
    other_shards: Vec<Unit>,
    /// By their positions in the whole table.
    pub(crate) rows: BTreeMap<usize, Row>,
    /// All but the rows.
    pub(crate) results: Results,
}

impl Plan {
    pub(crate) fn new(mut all: Vec<Unit>, shard: Shard, results: Results) -> Result<Self, Error> {
        // Dealt out longest first, so that each shard gets its share of the long ones.
        all.sort_by_key(|unit| std::cmp::Reverse(unit.settings.len()));
        let mut numbers = 0..;
        let is_ours = |_: &Unit| numbers.next().is_some_and(|number| shard.holds(number));
        let (ours, other_shards) = all.into_iter().partition(is_ours);
        let mut plan = Self { units: Vec::new(), other_shards, rows: BTreeMap::new(), results };
        plan.units = plan.take_stored(ours)?;
        Ok(plan)
    }

    /// The table, with whatever other shards have put into the store by now.
    pub(crate) fn finish(mut self) -> Result<Results, Error> {
        let other_shards = std::mem::take(&mut self.other_shards);
        let missing = self.take_stored(other_shards)?.iter().map(|unit| unit.settings.len()).sum();
        Ok(Results { rows: self.rows.into_values().collect(), missing, ..self.results })
    }

    /// Takes in the rows that the store has, and gives back the rest of `units`.
    fn take_stored(&mut self, mut units: Vec<Unit>) -> Result<Vec<Unit>, Error> {
        let Some(store) = &self.results.store else { return Ok(units) };
        for alike in group_by(&mut units, |unit| unit.subject.key) {
            let outcomes = store.outcomes(alike[0].subject.key)?;
            for Unit { subject, settings } in alike {
                settings.retain(|(position, setting)| {
                    let Some(outcome) = outcomes.get(&setting.to_string()) else { return true };
                    let (subject, setting) = (subject.clone(), setting.clone());
                    let row = Row { subject, setting, outcome: outcome.clone(), labels: None };
                    self.rows.insert(*position, row);
                    self.results.reused += 1;
                    false
                });
            }
        }
        units.retain(|unit| !unit.settings.is_empty());
        Ok(units)
    }
}
