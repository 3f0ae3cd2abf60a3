use std::path::PathBuf;

use anyhow::Result;
use birdsong::{Example, Project};
use types::Monitor;

use super::{count, say};

/// Make up a bird with five kinds of syllable, to try the other commands on
#[derive(clap::Args)]
#[command(after_help = "Example:\n  clusterbench song example birds --bird wren --songs 12")]
pub(super) struct Args {
    /// The project's folder, which is made if need be
    root: PathBuf,

    /// The new bird's name
    #[arg(long, value_name = "NAME", default_value = "robin")]
    bird: String,

    /// The name of its run
    #[arg(long, value_name = "NAME", default_value = "default")]
    run: String,

    /// The number of songs
    #[arg(long, value_name = "N", default_value_t = 8)]
    songs: usize,

    /// The syllables in each song
    #[arg(long, value_name = "N", default_value_t = 50)]
    syllables: usize,

    /// The height of a spectrogram
    #[arg(long, value_name = "N", default_value_t = 32)]
    frequency_bins: usize,

    /// Its width
    #[arg(long, value_name = "N", default_value_t = 24)]
    time_bins: usize,

    /// Seeds all that varies from one syllable to the next
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

impl Args {
    pub(super) fn run(self, monitor: &Monitor) -> Result<()> {
        let example = Example::new()
            .songs(self.songs)
            .syllables(self.syllables)
            .bins(self.frequency_bins, self.time_bins)
            .seed(self.seed)
            .monitor(monitor.clone());
        example.write(&Project::new(&self.root).run(self.run), &self.bird)?;
        let folder = self.root.join(&self.bird);
        say(format_args!("made up {} in {}", count(self.songs, "song"), folder.display()));
        Ok(())
    }
}
