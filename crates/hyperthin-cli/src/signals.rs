//! Stopping on request, without leaving a temporary file.

use std::io;
use std::sync::Arc;

use hyperthin::io::OutputFile;
use signal_hook::consts::{SIGABRT, SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// Starts a thread that removes unfinished output before a signal ends the process.
pub fn watch() -> io::Result<()> {
    // When an allocation fails, the runtime says so and aborts.
    signal_hook::flag::register_conditional_shutdown(SIGABRT, 2, Arc::new(true.into()))?;
    let ignored = ignored().unwrap_or(0);
    let stops = [SIGINT, SIGTERM, SIGHUP].into_iter();
    let stops = stops.filter(|signal| ignored & (1 << (signal - 1)) == 0);
    // Once SIGXFSZ is caught, a write past the file size limit fails as on a full disk.
    let mut signals = Signals::new(stops.chain([SIGXFSZ]))?;
    let wait = move || {
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            // Dying of the signal itself tells a shell to stop its script too.
            let _ = OutputFile::abandon_all(|| emulate_default_handler(signal));
        }
    };
    std::thread::Builder::new().spawn(wait).map(drop)
}

/// The mask of the signals that the caller turned off, as `nohup` does, where the system tells it.
fn ignored() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}
