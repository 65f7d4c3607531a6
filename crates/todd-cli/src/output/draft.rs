//! Files that are written under another name and then renamed, so that they appear whole, and together.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::{Builder, TempPath};

use crate::claims::resolve;

/// The temporary files that an interrupt must remove.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The mask of the signals that our parent had ignored, as `nohup` does, and a shell for a job in the background.
///
/// Linux shows the mask in a file; elsewhere `ps` knows it. Asking the system itself would take `unsafe`.
#[cfg(unix)]
fn ignored_signals() -> u64 {
    let from_ps = || {
        let id = std::process::id().to_string();
        let printed = std::process::Command::new("/bin/ps")
            .args(["-o", "sigignore=", "-p", &id])
            .output()
            .ok()?;
        String::from_utf8(printed.stdout).ok()
    };
    let from_file = fs::read_to_string("/proc/self/status")
        .ok()
        .and_then(|status| {
            status
                .lines()
                .find_map(|line| line.strip_prefix("SigIgn:").map(String::from))
        });
    from_file
        .or_else(from_ps)
        .and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok())
        .unwrap_or(0)
}

#[cfg(unix)]
fn remove_unfinished_on_interrupt() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};

    static INSTALLED: std::sync::Once = std::sync::Once::new();
    INSTALLED.call_once(|| {
        let ignored = ignored_signals();
        let fatal = [SIGHUP, SIGINT, SIGTERM]
            .into_iter()
            .filter(|signal| ignored >> (signal - 1) & 1 == 0);
        let Ok(mut signals) = signal_hook::iterator::Signals::new(fatal.chain([SIGXFSZ])) else {
            return;
        };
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
pub(super) struct Draft {
    pub(super) file: File,
    path: TempPath,
    target: PathBuf,
}

fn temporary() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".todd-").suffix(".part");
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder
}

fn folder_of(target: &Path) -> &Path {
    target.parent().unwrap_or(target)
}

impl Draft {
    pub(super) fn new(path: &Path) -> io::Result<Self> {
        let name = path.as_os_str().to_string_lossy();
        if name
            .strip_suffix('.')
            .unwrap_or(&name)
            .ends_with(std::path::is_separator)
        {
            return Err(io::Error::other(
                "it names a folder; add the name of a file",
            ));
        }
        let target = resolve(path)?;
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::other("it is read-only"));
        }
        if old.is_some() {
            // A rename asks only whether the folder may be written.
            File::options().write(true).open(&target)?;
        }
        #[cfg(unix)]
        remove_unfinished_on_interrupt();
        let mut paths = unfinished();
        // tempfile's own message would name the temporary file.
        let made = temporary()
            .tempfile_in(folder_of(&target))
            .map_err(|error| io::Error::from(error.kind()));
        let (file, path) = made?.into_parts();
        paths.push(path.to_path_buf());
        old.map(|old| file.set_permissions(old.permissions()))
            .transpose()?;
        Ok(Self { file, path, target })
    }

    /// A second name for the file that this will replace, or else a copy of it.
    fn keep_old(&self) -> io::Result<Option<TempPath>> {
        let keep = |path: &Path| match fs::hard_link(&self.target, path) {
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => {
                fs::copy(&self.target, path).map(drop)
            }
            linked => linked,
        };
        let kept = self
            .target
            .exists()
            .then(|| temporary().make_in(folder_of(&self.target), keep));
        Ok(kept.transpose()?.map(|kept| kept.into_temp_path()))
    }
}

/// Puts all drafts in their places, or leaves all places as they were. An error comes with the draft's number.
pub(super) fn publish(drafts: Vec<Draft>) -> Result<(), (usize, io::Error)> {
    // An interrupt waits for this lock.
    let _uninterrupted = unfinished();
    let last = drafts.len().saturating_sub(1);
    let mut replaced: Vec<(PathBuf, Option<TempPath>)> = Vec::new();
    for (k, draft) in drafts.into_iter().enumerate() {
        let old = if k < last { draft.keep_old() } else { Ok(None) };
        match old.and_then(|old| Ok(draft.path.persist(&draft.target).map(|()| old)?)) {
            Ok(old) => replaced.push((draft.target, old)),
            Err(error) => {
                for (target, old) in replaced {
                    let _ = old
                        .map_or_else(|| fs::remove_file(&target), |old| Ok(old.persist(&target)?));
                }
                return Err((k, error));
            }
        }
    }
    Ok(())
}

#[test]
fn a_rename_that_fails_undoes_those_before_it() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["old", "new", "blocked"].map(|name| folder.path().join(name));
    fs::write(&paths[0], "kept").unwrap();
    let drafts = paths.iter().map(|path| Draft::new(path).unwrap()).collect();
    fs::create_dir(&paths[2]).unwrap();
    assert_eq!(publish(drafts).unwrap_err().0, 2);
    assert_eq!(fs::read_to_string(&paths[0]).unwrap(), "kept");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}
