use std::sync::Arc;

use crate::engine::{Plan, data_message};
use crate::{Data, Error, Leaderboard, Suite};

/// A [`Bench`](crate::Bench) whose work is done elsewhere, by workers that need no shared disk.
///
/// Its messages are plain bytes, which any transport can carry. The table is that of a run here.
///
/// ```
/// use pipeline::{Bench, Suite, run_unit};
///
/// let text = "dataset = [{ generator = 'clusgen', n = 50 }]\nalgorithm = [{ name = 'hdbscan' }]";
/// let mut dispatch = Bench::new(Suite::parse(text, "tiny")?).dispatch()?;
/// let data: Vec<_> = dispatch.data().collect();
/// for (at, unit) in dispatch.units() {
///     let reply = run_unit(&data[at], &unit, &types::Monitor::new())?;
///     dispatch.accept(&reply)?;
/// }
/// assert_eq!(dispatch.finish()?.results().rows().len(), 1);
/// # Ok::<(), pipeline::Error>(())
/// ```
#[derive(Debug)]
pub struct Dispatch {
    pub(crate) suite: Suite,
    pub(crate) data: Vec<Arc<Data>>,
    pub(crate) plan: Plan,
}

impl Dispatch {
    /// A message for each data set. A worker needs it only once, for all of that set's units.
    pub fn data(&self) -> impl ExactSizeIterator<Item = Vec<u8>> {
        self.data.iter().map(|data| data_message(data, &self.suite.scores))
    }

    /// A message for each unit of work that is still to do, longest first, with the position in
    /// [`Dispatch::data`] of its data set. Settings that share work are in one unit.
    pub fn units(&self) -> Vec<(usize, Vec<u8>)> {
        self.plan.orders().collect()
    }

    /// Takes a reply from [`run_unit`](crate::run_unit), and adds it to the store if there is one.
    /// Replies may come in any order, and more than once.
    pub fn accept(&mut self, reply: &[u8]) -> Result<(), Error> {
        self.plan.accept(reply)
    }

    /// Ranks the rows, once every unit has its reply.
    pub fn finish(self) -> Result<Leaderboard, Error> {
        self.plan.check_answered()?;
        self.suite.rank(self.plan.finish()?)
    }
}
