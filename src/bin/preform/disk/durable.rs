//! Steps on the disk that outlast a power cut.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

/// Differs between any two calls on any machine, for practical purposes.
pub fn unique_id() -> String {
    let nanoseconds = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos();
    format!("{nanoseconds:x}-{:x}", std::process::id())
}

/// A hidden name in the same folder, from which a rename is atomic.
pub fn temporary_beside(path: &Path, id: &str, number: usize) -> PathBuf {
    path.with_file_name(format!(".preform-{id}-{number}.tmp"))
}

/// The folder that `path` is in.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Waits until the folder's entries are on the disk. Syncing a file does not cover its name.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    let mut options = File::options();
    options.read(true);
    #[cfg(windows)]
    {
        /// Without this flag, Windows opens no folder.
        const BACKUP_SEMANTICS: u32 = 0x0200_0000;
        std::os::windows::fs::OpenOptionsExt::custom_flags(options.write(true), BACKUP_SEMANTICS);
    }
    // Shares and some file systems cannot, and a drop box may be written to but not read.
    let cannot_sync = |error: &io::Error| {
        cfg!(windows)
            || matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported | ErrorKind::PermissionDenied)
    };
    match options.open(folder).and_then(|folder| folder.sync_all()) {
        Err(error) if cannot_sync(&error) => Ok(()),
        outcome => outcome,
    }
}

/// Syncs each folder that one of `paths` is in, once.
pub fn sync_folders_of(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> io::Result<()> {
    let folders: BTreeSet<PathBuf> = paths.into_iter().map(|path| folder_of(path.as_ref()).into()).collect();
    folders.iter().try_for_each(|folder| sync_folder(folder))
}

/// Creates the folder and those above it, so that they outlast a power cut.
pub fn create_folder(folder: &Path) -> io::Result<()> {
    let missing: Vec<&Path> =
        folder.ancestors().take_while(|above| !above.as_os_str().is_empty() && !above.is_dir()).collect();
    fs::create_dir_all(folder)?;
    sync_folders_of(missing)
}

/// Creates the file and its folder, and waits until the content is on the disk.
pub fn write_durably(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    create_folder(folder_of(path))?;
    let mut file = File::create(path)?;
    content(&mut file)?;
    file.sync_data()
}

/// Succeeds if the file is gone afterwards.
pub fn remove(path: &Path) -> io::Result<()> {
    match fs::remove_file(path) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(()),
        outcome => outcome,
    }
}
