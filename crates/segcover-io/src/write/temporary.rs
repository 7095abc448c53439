//! Hidden files that are still being written, and can all be removed when the process must end.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};

use tempfile::{Builder, NamedTempFile};

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A hidden file in the same folder, with the permissions that the file has or a new one would get.
pub(super) fn beside(path: &Path) -> io::Result<NamedTempFile> {
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let mut unfinished = unfinished();
    let file = Builder::new()
        .prefix(".segcover-")
        .suffix(".tmp")
        .make_in(path.parent().unwrap_or(path), create)?;
    unfinished.retain(|earlier| earlier.exists());
    unfinished.push(file.path().to_owned());
    if let Ok(old) = fs::metadata(path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    Ok(file)
}

/// Removes every file that is not in place yet, and lets no other begin while `end` ends the process.
#[doc(hidden)]
pub fn abandon_outputs(end: impl FnOnce()) {
    let unfinished = unfinished();
    unfinished.iter().for_each(|path| _ = fs::remove_file(path));
    end();
}
