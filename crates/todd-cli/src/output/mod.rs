//! Where results go. A file is written under another name and then renamed, so it appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::{Builder, TempPath};

use crate::failure::Outcome;

/// The temporary files that an interrupt must remove.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A hangup is left alone, so that `nohup` keeps working.
#[cfg(unix)]
fn remove_unfinished_on_interrupt() {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

    static INSTALLED: std::sync::Once = std::sync::Once::new();
    INSTALLED.call_once(|| {
        let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ]) else { return };
        // A file that grows past the system's limit is reported by the write that fails.
        let _ = std::thread::Builder::new().spawn(move || {
            for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
                let paths = unfinished();
                paths.iter().for_each(|path| drop(fs::remove_file(path)));
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    });
}

/// A file that is not yet in its place. Dropping it removes it.
struct Draft {
    file: File,
    path: TempPath,
    target: PathBuf,
}

impl Draft {
    fn new(path: &Path) -> io::Result<Self> {
        let target = resolve(path)?;
        let mut builder = Builder::new();
        #[cfg(unix)]
        {
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
            remove_unfinished_on_interrupt();
        }
        let mut paths = unfinished();
        let made = builder.prefix(".todd-").suffix(".part").tempfile_in(target.parent().unwrap_or(&target));
        // tempfile's own message would name the temporary file.
        let (file, path) = made.map_err(|error| io::Error::from(error.kind()))?.into_parts();
        paths.push(path.to_path_buf());
        if let Ok(old) = fs::metadata(&target) {
            if old.permissions().readonly() {
                return Err(io::Error::other("it is read-only"));
            }
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { file, path, target })
    }
}

/// The file that a path leads to, through any links, whether or not it exists yet.
pub(crate) fn resolve(path: &Path) -> io::Result<PathBuf> {
    match fs::canonicalize(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let folder =
                path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
            match (fs::read_link(path), path.file_name()) {
                (Ok(next), _) => resolve(&folder.join(next)),
                (_, Some(name)) => Ok(fs::canonicalize(folder)?.join(name)),
                _ => Err(error),
            }
        }
        found => found,
    }
}

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    ["-", "/dev/stdout"].iter().any(|name| path == Path::new(name))
}

pub(crate) struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    draft: Option<Draft>,
    name: String,
}

impl Output {
    /// Opens the file, or stdout for `-`. A device or a named pipe is written directly.
    pub(crate) fn open(path: &Path) -> Outcome<Self> {
        let name = if is_standard_stream(path) { "the output".into() } else { path.display().to_string() };
        let open = || -> io::Result<(Box<dyn Write + Send>, _)> {
            if is_standard_stream(path) {
                return Ok((Box::new(io::stdout()), None));
            }
            let is_open_already =
                ["/dev/fd", "/dev/stderr", "/proc/self/fd"].iter().any(|name| path.starts_with(name));
            if is_open_already || fs::metadata(path).is_ok_and(|found| !found.is_file()) {
                return Ok((Box::new(File::options().append(true).open(path)?), None));
            }
            let draft = Draft::new(path)?;
            Ok((Box::new(draft.file.try_clone()?), Some(draft)))
        };
        let (writer, draft) = open().map_err(|error| named(&name, error))?;
        Ok(Self { writer: BufWriter::with_capacity(1 << 15, writer), draft, name })
    }

    /// Puts the file in its place.
    pub(crate) fn finish(mut self) -> Outcome {
        self.flush()?;
        let Some(Draft { file, path, target }) = self.draft else { return Ok(()) };
        Ok(file
            .sync_all()
            .and_then(|()| Ok(path.persist(target)?))
            .map_err(|error| named(&self.name, error))?)
    }

    /// Writes all of the text, and finishes.
    pub(crate) fn finish_with(mut self, text: &str) -> Outcome {
        self.write_all(text.as_bytes())?;
        self.finish()
    }
}

fn named(name: &str, error: io::Error) -> io::Error {
    let cause = if error.kind() == io::ErrorKind::NotFound {
        "its folder does not exist".into()
    } else {
        error.to_string()
    };
    io::Error::new(error.kind(), format!("cannot write {name}: {cause}"))
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| named(&self.name, error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| named(&self.name, error))
    }
}
