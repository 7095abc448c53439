use std::path::{Path, PathBuf};

/// A package has a copy of the link's target, and a checkout on Windows may have no links.
pub(crate) fn fixtures() -> PathBuf {
    let own = Path::new(env!("CARGO_MANIFEST_DIR"));
    Some(own.join("tests/fixtures"))
        .filter(|path| path.is_dir())
        .unwrap_or(own.join("../../fixtures"))
}
