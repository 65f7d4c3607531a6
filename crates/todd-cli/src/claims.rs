//! Which files this run reads and writes, so that no output destroys an input or another output.
//!
//! A file is known by its identity, not by its name: a link or a redirection of the shell leads to the same one.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{fs, io};

use same_file::Handle;

use crate::failure::{Outcome, refuse};

/// What is done with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    /// It is read whole before anything is written.
    Read,
    /// It is read while the results are written.
    Streamed,
    /// It is written where it stands, as a redirected standard output is.
    Appended,
    /// It is replaced.
    Replaced,
}

#[derive(Debug, PartialEq, Eq)]
enum Identity {
    /// A hash of the device and the number of a regular file. The handle is not kept, as shards may be thousands.
    File(u64),
    /// A file that does not exist yet or cannot be opened, or `-`.
    Name(PathBuf),
}

static CLAIMS: Mutex<Vec<(Identity, Use)>> = Mutex::new(Vec::new());

/// The file that a path leads to, through any links, whether or not it exists yet.
pub(crate) fn resolve(path: &Path) -> io::Result<PathBuf> {
    match fs::canonicalize(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let folder = path
                .parent()
                .filter(|folder| !folder.as_os_str().is_empty())
                .unwrap_or(Path::new("."));
            match (fs::read_link(path), path.file_name()) {
                (Ok(next), _) => resolve(&folder.join(next)),
                (_, Some(name)) => Ok(fs::canonicalize(folder)?.join(name)),
                _ => Err(error),
            }
        }
        found => found,
    }
}

fn of_handle(handle: io::Result<Handle>) -> Option<Identity> {
    let handle = handle.ok().filter(|handle| {
        handle
            .as_file()
            .metadata()
            .is_ok_and(|found| found.is_file())
    })?;
    let mut hasher = DefaultHasher::new();
    handle.hash(&mut hasher);
    Some(Identity::File(hasher.finish()))
}

/// Devices and pipes have none: they may be shared.
fn of_path(path: &Path) -> Option<Identity> {
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        return None;
    }
    of_handle(Handle::from_path(path)).or_else(|| resolve(path).ok().map(Identity::Name))
}

fn conflicts(a: Use, b: Use) -> bool {
    !matches!(
        (a, b),
        (Use::Read | Use::Streamed, Use::Read | Use::Streamed)
            | (Use::Read, Use::Appended)
            | (Use::Appended, Use::Read)
    )
}

fn claim(identity: Option<Identity>, wanted: Use, name: &str) -> Outcome {
    let Some(identity) = identity else {
        return Ok(());
    };
    let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
    if claims
        .iter()
        .any(|(other, claimed)| *other == identity && conflicts(*claimed, wanted))
    {
        return refuse(format!(
            "{name} is already read or written by this command; give each output its own file"
        ));
    }
    claims.push((identity, wanted));
    Ok(())
}

/// Claims a named file.
pub(crate) fn path(path: &Path, wanted: Use) -> Outcome {
    claim(of_path(path), wanted, &path.display().to_string())
}

/// Claims what the shell has put behind standard input.
pub(crate) fn stdin(wanted: Use) -> Outcome {
    claim(
        of_handle(Handle::stdin()),
        wanted,
        "the file behind standard input",
    )
}

/// Claims standard output, and what the shell has put behind it.
pub(crate) fn stdout() -> Outcome {
    claim(
        Some(Identity::Name("-".into())),
        Use::Replaced,
        "standard output",
    )?;
    claim(
        of_handle(Handle::stdout()),
        Use::Appended,
        "the file behind standard output",
    )
}

/// Refuses if messages go to a file that is streamed: each would be read as a bad row, and cause the next.
pub(crate) fn check_stderr() -> Outcome {
    let claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
    if of_handle(Handle::stderr())
        .is_some_and(|identity| claims.contains(&(identity, Use::Streamed)))
    {
        return refuse("standard error is written into the input; give it its own file");
    }
    Ok(())
}
