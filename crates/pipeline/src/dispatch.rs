use crate::{Error, Leaderboard, Suite};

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
    pub(crate) sweep: sweep::Dispatch,
}

impl Dispatch {
    /// See [`sweep::Dispatch::data`].
    pub fn data(&self) -> impl ExactSizeIterator<Item = Vec<u8>> {
        self.sweep.data()
    }

    /// See [`sweep::Dispatch::units`].
    pub fn units(&self) -> Vec<(usize, Vec<u8>)> {
        self.sweep.units()
    }

    /// See [`sweep::Dispatch::accept`].
    pub fn accept(&mut self, reply: &[u8]) -> Result<(), Error> {
        self.sweep.accept(reply)
    }

    /// See [`sweep::Dispatch::give_up`].
    pub fn give_up(&mut self, unit: &[u8], reason: &str) -> Result<(), Error> {
        self.sweep.give_up(unit, reason)
    }

    /// Ranks the rows, once every unit has its reply.
    pub fn finish(self) -> Result<Leaderboard, Error> {
        self.suite.rank(self.sweep.finish()?)
    }
}
