//! Units as messages, for workers that share no memory and no disk with the sweep.
//!
//! A message is the name of the release on one line, JSON on the next, and then any raw numbers.
//! It is never stored, and only the same release reads it.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use types::{Labels, Metric, Monitor, PointBuf, Values};

use crate::plan::Plan;
use crate::results::Outcome;
use crate::unit::{Context, Subject, Unit};
use crate::{Data, Error, Grid, Judge, Key, Results, Row, ScoreSet, Setting, Value};

const RELEASE: &str = concat!("clusterbench ", env!("CARGO_PKG_VERSION"));

/// A [`Sweep`](crate::Sweep) whose work is done elsewhere, by workers that need no shared disk.
///
/// Its messages are plain bytes, which any transport can carry. The table is that of a run here.
///
/// ```
/// use sweep::{Data, Grid, ScoreSet, Sweep, run_unit};
///
/// let data = Data::new("line", types::PointBuf::new(vec![0.0, 0.1, 5.0, 5.1], 1)?);
/// let grid = Grid::new("dbscan")?.axis("min_samples", [2])?;
/// let sweep = Sweep::new(ScoreSet::new([metrics::Score::Silhouette])).data(data).grid(grid);
///
/// let mut dispatch = sweep.dispatch()?;
/// let data: Vec<_> = dispatch.data().collect();
/// for (at, unit) in dispatch.units() {
///     let reply = run_unit(&data[at], &unit, &types::Monitor::new())?;
///     dispatch.accept(&reply)?;
/// }
/// assert_eq!(dispatch.finish()?.rows()[0].n_clusters(), 2);
/// # Ok::<(), sweep::Error>(())
/// ```
#[derive(Debug)]
pub struct Dispatch {
    pub(crate) scores: ScoreSet,
    pub(crate) data: Vec<Arc<Data>>,
    pub(crate) plan: Plan,
}

impl Dispatch {
    /// A message for each data set. A worker needs it only once, for all of that set's units.
    pub fn data(&self) -> impl ExactSizeIterator<Item = Vec<u8>> {
        self.data.iter().map(|data| data_message(data, &self.scores))
    }

    /// A message for each unit of work that is still to do, longest first, with the position in
    /// [`Dispatch::data`] of its data set. Settings that share work are in one unit.
    pub fn units(&self) -> Vec<(usize, Vec<u8>)> {
        self.plan.requests().collect()
    }

    /// Takes a reply from [`run_unit`], and adds it to the store if there is one. Replies may come
    /// in any order, and more than once.
    pub fn accept(&mut self, reply: &[u8]) -> Result<(), Error> {
        self.plan.accept(reply)
    }

    /// Gives failed rows to one of [`Dispatch::units`] that no worker could finish. They are not
    /// stored, since the cause may lie with the workers, so a later run tries the unit again.
    pub fn give_up(&mut self, unit: &[u8], reason: &str) -> Result<(), Error> {
        let (Request { id, .. }, _) = decode(unit)?;
        let is_meant = |unit: &&Unit| unit.id(id.unit) == id;
        let Some(Unit { subject, settings }) = self.plan.units.get(id.unit).filter(is_meant) else {
            return Err(Error::Message("the unit belongs to another sweep".to_owned()));
        };
        for (position, setting) in settings.iter().cloned() {
            let outcome = Outcome::Failed(reason.to_owned());
            let row = Row { subject: subject.clone(), setting, outcome, labels: None };
            self.plan.rows.entry(position).or_insert(row);
        }
        Ok(())
    }

    /// The table, once every unit has its reply.
    pub fn finish(self) -> Result<Results, Error> {
        self.plan.check_answered()?;
        self.plan.finish()
    }
}

#[derive(Deserialize, Serialize)]
struct DataHead {
    dim: usize,
    is_f32: bool,
    metric: Metric,
    truth: Option<Labels>,
    scores: ScoreSet,
}

#[derive(Deserialize, Serialize)]
struct Request {
    id: UnitId,
    algorithm: String,
    settings: Vec<Vec<(String, Value)>>,
}

/// Says which unit of which sweep a message is about.
#[derive(PartialEq, Deserialize, Serialize)]
struct UnitId {
    unit: usize,
    /// Covers the data, the scores, the algorithm and the settings.
    key: String,
}

#[derive(Deserialize, Serialize)]
struct Reply {
    id: UnitId,
    /// One for each setting, the likeliest winner with its labels.
    outcomes: Vec<(Outcome, Option<Labels>)>,
}

fn data_message(data: &Data, scores: &ScoreSet) -> Vec<u8> {
    let (dim, values) = (data.points().dim(), data.points().values());
    let (truth, scores) = (data.truth().cloned(), scores.clone());
    let is_f32 = matches!(values, Values::F32(_));
    let mut message = encode(&DataHead { dim, is_f32, metric: data.metric(), truth, scores });
    match values {
        Values::F32(all) => message.extend(all.iter().flat_map(|x| x.to_le_bytes())),
        Values::F64(all) => message.extend(all.iter().flat_map(|x| x.to_le_bytes())),
    }
    message
}

fn read_data(message: &[u8]) -> Result<(Data, ScoreSet), Error> {
    fn numbers<T, const N: usize>(bytes: &[u8], read: fn([u8; N]) -> T) -> Vec<T> {
        bytes.as_chunks().0.iter().copied().map(read).collect()
    }
    let (DataHead { dim, is_f32, metric, truth, scores }, raw) = decode(message)?;
    let points = match is_f32 {
        true => PointBuf::new(numbers(raw, f32::from_le_bytes), dim)?,
        false => PointBuf::new(numbers(raw, f64::from_le_bytes), dim)?,
    };
    let mut data = Data::new("", points).with_metric(metric);
    if let Some(truth) = truth {
        data = data.with_truth(truth)?;
    }
    Ok((data, scores))
}

/// A worker's half of a [`Dispatch`]: fits and scores one unit on its data set,
/// and gives the reply to send back.
pub fn run_unit(data: &[u8], unit: &[u8], monitor: &Monitor) -> Result<Vec<u8>, Error> {
    let (data, scores) = read_data(data)?;
    let (Request { id, algorithm, settings }, _) = decode(unit)?;
    let grid = Grid::new(&algorithm)?;
    let setting = |values: Vec<(String, Value)>| {
        let set = |grid: Grid, (name, value): (String, Value)| grid.axis(&name, [value]);
        Ok(values.into_iter().try_fold(grid.clone(), set)?.settings().swap_remove(0))
    };
    let settings: Vec<Setting> = settings.into_iter().map(setting).collect::<Result<_, Error>>()?;

    let (data, algorithm) = (Arc::new(data), grid.algorithm.clone());
    let key = Key::of_subject(Key::of_data(&data), &scores, &algorithm);
    let subject = Arc::new(Subject { data: data.clone(), data_index: 0, algorithm, key });
    let unit = Unit { subject, settings: settings.into_iter().enumerate().collect() };
    if id != unit.id(id.unit) {
        return Err(Error::Message("the unit is not one of this data set's".to_owned()));
    }

    let silent = monitor.silent();
    let context = Context {
        judges: &[scores.prepare(&data, &silent)],
        criteria: &scores.criteria(),
        store: None,
        keep_labels: false,
        monitor: &silent,
        stage: &monitor.stage("sweeping", unit.settings.len()),
    };
    let rows: BTreeMap<_, _> = unit.run(&context)?.into_iter().collect();
    let outcomes = rows.into_values().map(|row| (row.outcome, row.labels)).collect();
    Ok(encode(&Reply { id, outcomes }))
}

impl Unit {
    fn id(&self, unit: usize) -> UnitId {
        let settings = self.settings.iter().map(|(_, setting)| setting.to_string());
        let key = settings.fold(self.subject.key, |key, setting| key.and(&setting));
        UnitId { unit, key: key.to_string() }
    }
}

impl Plan {
    fn waiting(&self) -> impl Iterator<Item = (usize, &Unit)> {
        let units = self.units.iter().enumerate();
        units.filter(|(_, unit)| !self.rows.contains_key(&unit.settings[0].0))
    }

    /// The units that have no reply yet, each with the position of its data set.
    fn requests(&self) -> impl Iterator<Item = (usize, Vec<u8>)> {
        let spelled = |(_, setting): &(usize, Setting)| {
            setting.iter().map(|(name, value)| (name.to_owned(), value.clone())).collect()
        };
        self.waiting().map(move |(number, unit)| {
            let algorithm = unit.subject.algorithm.name().to_owned();
            let settings = unit.settings.iter().map(spelled).collect();
            let request = Request { id: unit.id(number), algorithm, settings };
            (unit.subject.data_index, encode(&request))
        })
    }

    fn accept(&mut self, reply: &[u8]) -> Result<(), Error> {
        let (Reply { id, outcomes }, _) = decode(reply)?;
        let is_answered =
            |unit: &&Unit| unit.id(id.unit) == id && unit.settings.len() == outcomes.len();
        let Some(Unit { subject, settings }) = self.units.get(id.unit).filter(is_answered) else {
            return Err(Error::Message("the reply belongs to another sweep".to_owned()));
        };
        let mut rows = Vec::new();
        for ((position, setting), (outcome, labels)) in settings.iter().cloned().zip(outcomes) {
            labels.iter().try_for_each(|labels| subject.data.check_labels(labels))?;
            rows.push((position, Row { subject: subject.clone(), setting, outcome, labels }));
        }
        if let Some(store) = &self.results.store {
            store.add_rows(rows.iter().map(|(_, row)| row))?;
            for (_, Row { setting, labels, .. }) in &mut rows {
                let keep = |labels| store.add_labels(subject.key, setting, &labels);
                labels.take().map_or(Ok(()), keep)?;
            }
        }
        self.rows.extend(rows);
        Ok(())
    }

    fn check_answered(&self) -> Result<(), Error> {
        match self.waiting().count() {
            0 => Ok(()),
            count => Err(Error::Message(format!("{count} of the units have had no reply"))),
        }
    }
}

fn encode(head: &impl Serialize) -> Vec<u8> {
    let json = serde_json::to_string(head).expect("plain records");
    format!("{RELEASE}\n{json}\n").into_bytes()
}

fn decode<T: DeserializeOwned>(message: &[u8]) -> Result<(T, &[u8]), Error> {
    let mut parts = message.splitn(3, |&byte| byte == b'\n');
    let mut part = || parts.next().unwrap_or_default();
    let (release, json, raw) = (part(), part(), part());
    if release != RELEASE.as_bytes() {
        let sender = String::from_utf8_lossy(&release[..release.len().min(40)]);
        let problem = format!("a message from {sender:?} reached {RELEASE}; install one release");
        return Err(Error::Message(problem));
    }
    let damaged = |error| Error::Message(format!("a message is damaged: {error}"));
    Ok((serde_json::from_slice(json).map_err(damaged)?, raw))
}
