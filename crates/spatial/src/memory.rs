//! The one guard against a table of neighbours that does not fit in memory.
//!
//! A failed allocation aborts the process, and a system that overcommits kills it later, when the
//! pages are filled. So whoever needs memory in proportion to rows times neighbours asks here
//! first.

use crate::Error;

/// Less than this is not worth a look at the system.
const SMALL: f64 = 128e6;

/// Fails unless `bytes_each` bytes are free for each of `neighbours` neighbours of `rows` rows.
pub fn check_memory(rows: usize, neighbours: usize, bytes_each: usize) -> Result<(), Error> {
    check_bytes(rows, neighbours, rows as f64 * neighbours as f64 * bytes_each as f64)
}

/// As [`check_memory`], given the total. It is a float so that no product overflows.
pub(crate) fn check_bytes(rows: usize, neighbours: usize, bytes: f64) -> Result<(), Error> {
    if bytes < SMALL || can_allocate(bytes as usize) && is_backed(bytes as u64) {
        Ok(())
    } else {
        Err(Error::OutOfMemory { rows, neighbours, bytes: bytes as u64 })
    }
}

/// Whether the address space has room. No page is touched.
fn can_allocate(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let has_room = probe.try_reserve_exact(bytes).is_ok();
    // The compiler would otherwise remove the allocation, and take it to succeed.
    std::hint::black_box(&mut probe);
    has_room
}

/// Whether the machine, and the container or batch job if there is one, has that much to give.
#[cfg(target_os = "linux")]
fn is_backed(bytes: u64) -> bool {
    use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

    // Where the system does not tell, the allocation is the only evidence.
    let Ok(mut system) = System::new() else { return true };
    system.refresh_memory();
    if system.total_memory() == 0 {
        return true;
    }
    let mut free = system.available_memory();
    if let Ok(id) = sysinfo::get_current_pid() {
        let details = ProcessRefreshKind::nothing().without_tasks();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), false, details);
        if let Some(limits) = system.process(id).and_then(|process| process.cgroup_limits()) {
            free = free.min(limits.total_memory.saturating_sub(limits.rss));
        }
    }
    bytes <= free.saturating_add(system.free_swap())
}

/// Other systems refuse the allocation, or find swap space for it.
#[cfg(not(target_os = "linux"))]
fn is_backed(_: u64) -> bool {
    true
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn more_than_the_machine_has_is_refused_even_if_it_could_be_allocated() {
        assert!(is_backed(1 << 20));
        assert!(!is_backed(1 << 46));
    }
}
