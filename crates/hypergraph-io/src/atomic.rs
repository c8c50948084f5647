use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::gzip::Sink;
use crate::temporary::{Temporary, Unfinished};
use crate::{Error, Result};

/// A file that appears whole, on [`commit`](Self::commit), or not at all.
///
/// The bytes go to a temporary file in the same directory, which then takes the file's place and
/// its permissions. A symbolic link is followed and stays a link. Standard output (`-`), devices
/// and pipes cannot be replaced, and are written directly. A path that ends in `.gz` is
/// compressed with gzip.
///
/// ```
/// use std::io::Write;
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("labels.txt");
/// let mut file = hypergraph_io::OutputFile::create(&path)?;
/// writeln!(file, "1 a")?;
/// assert!(!path.exists());
/// file.commit()?;
/// assert!(path.exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct OutputFile {
    writer: BufWriter<Sink>,
    replacement: Option<Replacement>,
    label: String,
}

struct Replacement {
    file: File,
    temporary: Temporary,
    target: PathBuf,
}

enum Destination {
    StandardOutput,
    Stream,
    File(PathBuf),
}

impl OutputFile {
    /// Checks, before long work, that `path` could be written. It leaves nothing behind, and does
    /// not open a pipe.
    ///
    /// # Errors
    /// If the path is a directory, is in a missing one, or may not be written.
    pub fn check(path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let check = || match destination(path)? {
            Destination::File(target) => Replacement::begin(target).map(drop),
            Destination::StandardOutput | Destination::Stream => Ok(()),
        };
        check().map_err(|error| Error::from(error).in_file(path.display()))
    }

    /// Starts to write `path`. The writer is buffered.
    ///
    /// # Errors
    /// As [`check`](Self::check).
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::open(path).map_err(|error| Error::from(error).in_file(path.display()))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let mut label = path.display().to_string();
        let (writer, replacement): (Box<dyn Write + Send>, _) = match destination(path)? {
            Destination::StandardOutput => {
                label = "standard output".to_owned();
                (Box::new(io::stdout()), None)
            }
            Destination::Stream => (Box::new(OpenOptions::new().append(true).open(path)?), None),
            Destination::File(target) => {
                let replacement = Replacement::begin(target)?;
                (Box::new(replacement.file.try_clone()?), Some(replacement))
            }
        };
        Ok(Self { writer: BufWriter::new(Sink::new(writer, path)), replacement, label })
    }

    /// Puts the file in place. Dropping it without this call discards what was written.
    ///
    /// # Errors
    /// If the last bytes cannot be written or the file cannot be renamed.
    pub fn commit(self) -> Result<()> {
        Self::commit_together(vec![self])
    }

    /// Neither a full disk nor [`abandon_all`](Self::abandon_all) can part these files.
    pub(crate) fn commit_together(mut files: Vec<Self>) -> Result<()> {
        files.iter_mut().try_for_each(Self::sync)?;
        let mut unfinished = Unfinished::lock();
        files.iter().try_for_each(|Self { replacement, label, .. }| {
            let Some(Replacement { temporary, target, .. }) = replacement else { return Ok(()) };
            unfinished.rename(temporary, target).map_err(|error| Error::from(error).in_file(label))
        })
    }

    /// Removes the temporary file of every unfinished output of this process, then calls `exit`.
    /// It is for the thread that answers Ctrl-C, and must not be called inside a signal handler.
    ///
    /// Until `exit` returns, whoever creates, commits or drops an output waits, so `exit` itself
    /// must not. Committing an abandoned output fails.
    pub fn abandon_all<T>(exit: impl FnOnce() -> T) -> T {
        let mut unfinished = Unfinished::lock();
        unfinished.remove(|_| true);
        exit()
    }

    /// Gets every byte to the disk, after which only the renaming can fail.
    fn sync(&mut self) -> Result<()> {
        let mut sync = || {
            self.writer.flush()?;
            self.writer.get_mut().finish()?;
            self.replacement.as_ref().map_or(Ok(()), |replacement| replacement.file.sync_data())
        };
        sync().map_err(|error| Error::from(error).in_file(&self.label))
    }

    /// Whether this is a regular file, which can have others beside it.
    pub(crate) fn is_regular(&self) -> bool {
        self.replacement.is_some()
    }

    pub(crate) fn label(&self) -> &str {
        &self.label
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl Replacement {
    fn begin(target: PathBuf) -> io::Result<Self> {
        let directory = directory_of(&target);
        if !directory.is_dir() {
            let cause = format!("the directory {} does not exist", directory.display());
            return Err(io::Error::new(io::ErrorKind::NotFound, cause));
        }
        let permissions = fs::metadata(&target).ok().map(|metadata| metadata.permissions());
        if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        let (file, temporary) = Temporary::create(directory)?;
        if let Some(permissions) = permissions {
            file.set_permissions(permissions)?;
        }
        Ok(Self { file, temporary, target })
    }
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn destination(path: &Path) -> io::Result<Destination> {
    if path == Path::new("-") {
        return Ok(Destination::StandardOutput);
    }
    let names_directory = path.to_string_lossy().ends_with(std::path::is_separator);
    if names_directory || path.is_dir() || path.file_name().is_none() {
        return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a directory, not a file"));
    }
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => return Ok(Destination::Stream),
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        _ => {}
    }
    // `metadata` has refused a loop of links. The last link may point at no file yet.
    let mut target = path.to_owned();
    loop {
        // /dev/stdout and its like stand for a file that the caller holds open.
        if target.starts_with("/dev/fd") || target.starts_with("/proc") {
            return Ok(Destination::Stream);
        }
        match fs::read_link(&target) {
            Ok(next) => target = directory_of(&target).join(next),
            Err(_) => return Ok(Destination::File(target)),
        }
    }
}
