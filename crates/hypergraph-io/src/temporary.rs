//! Temporary files, listed so that a program that is being stopped can remove them.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Files are made, renamed and removed only under this lock.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub(crate) struct Unfinished(MutexGuard<'static, Vec<PathBuf>>);

impl Unfinished {
    pub(crate) fn lock() -> Self {
        Self(UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(crate) fn rename(&mut self, temporary: &Temporary, target: &Path) -> io::Result<()> {
        fs::rename(&temporary.0, target)?;
        self.0.retain(|path| *path != temporary.0);
        Ok(())
    }

    pub(crate) fn remove(&mut self, is_chosen: impl Fn(&Path) -> bool) {
        for path in self.0.extract_if(.., |path| is_chosen(path)) {
            // Whoever gives up on a file has another error to report.
            let _ = fs::remove_file(path);
        }
    }
}

/// A file that is removed on drop, unless it was renamed.
pub(crate) struct Temporary(PathBuf);

impl Temporary {
    pub(crate) fn create(directory: &Path) -> io::Result<(File, Self)> {
        let mut unfinished = Unfinished::lock();
        // Opened here, as tempfile would make it readable by its owner alone.
        let create = |path: &Path| File::create_new(path);
        let made = tempfile::Builder::new().prefix(".partial-").make_in(directory, create)?;
        let (file, path) = made.keep().map_err(|failure| failure.error)?;
        unfinished.0.push(path.clone());
        Ok((file, Self(path)))
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        Unfinished::lock().remove(|path| path == self.0);
    }
}
