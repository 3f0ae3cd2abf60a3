use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use formats::{ErrorKind, Reader};
use types::Monitor;

use crate::support::{Folder, fixture, gzip, npy};

#[test]
fn every_format_reports_progress_and_can_be_cancelled() {
    let folder = Folder::new();
    let made = [
        folder.file("in.csv", "x,y\n1.5,2\n"),
        folder.file("in.csv.gz", gzip(b"x,y\n1.5,2\n")),
        folder.file("in.npy", npy("'<f8'", false, "1,", &[0; 8])),
    ];
    for path in ["plain.npz", "pytables.h5", "zstd.parquet"].map(fixture).iter().chain(&made) {
        let heard = Arc::new(AtomicBool::new(false));
        let listener = Arc::clone(&heard);
        let monitor = Monitor::new().on_progress(move |progress| {
            listener.fetch_or(progress.stage() == "reading", Ordering::Relaxed);
        });
        let reader = Reader::new().monitor(monitor.clone());
        reader.read(path).unwrap();
        assert!(heard.load(Ordering::Relaxed), "{path:?}");
        monitor.cancel();
        assert_eq!(reader.read(path).unwrap_err().kind(), ErrorKind::Cancelled, "{path:?}");
    }
}

#[test]
fn data_can_be_used_inside_catch_unwind() {
    let data = Reader::new().read(fixture("zstd.parquet")).unwrap();
    assert_eq!(std::panic::catch_unwind(|| data.len()).unwrap(), 4);
    assert_eq!(std::panic::catch_unwind(move || data.len()).unwrap(), 4);
}
