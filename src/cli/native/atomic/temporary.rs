//! Temporary files that are removed when they are dropped, and when a signal ends the process.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The temporary files that exist. Whoever ends the process keeps the lock, so that no other is made or renamed.
static EXISTING: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn existing() -> MutexGuard<'static, Vec<PathBuf>> {
    EXISTING.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Temporary(PathBuf);

impl Temporary {
    /// A file that `is_private` is for its owner alone. Another gets the permissions of any new file.
    pub fn create(folder: &Path, is_private: bool) -> io::Result<(File, Self)> {
        signals::watch();
        let mut options = OpenOptions::new();
        options.write(true).create_new(true);
        if is_private {
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let mut existing = existing();
        let created =
            tempfile::Builder::new().prefix(".apib-").suffix(".tmp").make_in(folder, |name| options.open(name));
        let (file, path) = created?.keep().map_err(|error| error.error)?;
        existing.push(path.clone());
        Ok((file, Self(path)))
    }

    pub fn rename(self, to: &Path) -> io::Result<()> {
        // Ctrl-C also ends the program that feeds this one, so the input may have been cut short.
        signals::end_if_interrupted();
        fs::rename(&self.0, to)?;
        existing().retain(|path| *path != self.0);
        Ok(())
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut existing = existing();
        if let Some(index) = existing.iter().position(|path| *path == self.0) {
            let _ = fs::remove_file(existing.swap_remove(index));
        }
    }
}

#[cfg(unix)]
mod signals {
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::sync::{Arc, LazyLock, Once};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    /// The signal that has arrived, or 0.
    static ARRIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

    /// Starts the thread that cleans up. If that fails, signals end the process at once, as they do by default.
    pub fn watch() {
        static START: Once = Once::new();
        START.call_once(|| {
            let Ok(mut signals) = Signals::new([0; 0]) else { return };
            let handle = signals.handle();
            if std::thread::Builder::new().spawn(move || signals.forever().for_each(end)).is_err() {
                return;
            }
            let ignored = ignored();
            for signal in [SIGHUP, SIGINT, SIGTERM] {
                if ignored & 1 << (signal - 1) == 0 && handle.add_signal(signal).is_ok() {
                    let _ = signal_hook::flag::register_usize(signal, Arc::clone(&ARRIVED), signal as usize);
                }
            }
        });
    }

    /// A bit for each signal that the parent has turned off, as `nohup` does. Only Linux tells; elsewhere, a hang-up
    /// is left alone.
    fn ignored() -> u64 {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(1 << (SIGHUP - 1))
    }

    pub fn end_if_interrupted() {
        match ARRIVED.load(Ordering::SeqCst) {
            0 => {}
            signal => end(signal as i32),
        }
    }

    fn end(signal: i32) {
        let existing = super::existing();
        for path in existing.iter() {
            let _ = std::fs::remove_file(path);
        }
        // A shell stops its loop only if the signal itself ends the process.
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        std::process::exit(128 + signal);
    }
}

#[cfg(not(unix))]
mod signals {
    pub fn watch() {}

    pub fn end_if_interrupted() {}
}
