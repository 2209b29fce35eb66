//! Files that appear whole or not at all.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use crate::failure::Failure;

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
        const BACKUP_SEMANTICS: u32 = 0x0200_0000;
        std::os::windows::fs::OpenOptionsExt::custom_flags(options.write(true), BACKUP_SEMANTICS);
    }
    match options.open(folder).and_then(|folder| folder.sync_all()) {
        // Shares and some file systems cannot, and a drop box may be written to but not read.
        Err(error)
            if cfg!(windows)
                || matches!(
                    error.kind(),
                    ErrorKind::InvalidInput | ErrorKind::Unsupported | ErrorKind::PermissionDenied
                ) =>
        {
            Ok(())
        }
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

/// Replaces a set of files whole or not at all, and removes the `outdated` ones with it. They appear in
/// order, and the earlier ones go in the reverse order, so the last is never beside files of another set.
pub fn write_together(
    paths: &[&Path],
    outdated: &[PathBuf],
    content: impl Fn(usize, &mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let id = unique_id();
    let staged: Vec<PathBuf> =
        paths.iter().enumerate().map(|(number, path)| temporary_beside(path, &id, number)).collect();
    let mut swap = Swap { id, renames: Vec::new() };
    let mut outcome = Ok(());
    for (number, path) in paths.iter().enumerate() {
        outcome =
            outcome.and_then(|()| write_durably(&staged[number], |sink| content(number, sink)).map_err(blame(path)));
    }
    outcome = outcome.and_then(|()| swap.run(paths, &staged, outdated));
    if outcome.is_err() {
        swap.undo();
        for path in &staged {
            // The first error is the one to report.
            let _ = remove(path);
        }
    }
    outcome
}

fn blame(path: &Path) -> impl FnOnce(io::Error) -> Failure {
    move |source| Failure::Write { path: path.into(), source }
}

struct Swap {
    id: String,
    /// Those that were done: from, and to.
    renames: Vec<(PathBuf, PathBuf)>,
}

impl Swap {
    fn run(&mut self, paths: &[&Path], staged: &[PathBuf], outdated: &[PathBuf]) -> Result<(), Failure> {
        let (is_single, mut set_aside) = (paths.len() + outdated.len() == 1, Vec::new());
        for path in outdated.iter().map(PathBuf::as_path).chain(paths.iter().copied()).rev() {
            if path.is_dir() {
                return Err(blame(path)(ErrorKind::IsADirectory.into()));
            }
            if !is_single && path.symlink_metadata().is_ok() {
                let aside = temporary_beside(path, &self.id, paths.len() + set_aside.len());
                self.rename(path, &aside).map_err(blame(path))?;
                set_aside.push(aside);
            }
        }
        for (from, path) in staged.iter().zip(paths) {
            self.rename(from, path).map_err(blame(path))?;
        }
        if let Some(last) = paths.last() {
            sync_folders_of(paths).map_err(blame(last))?;
        }
        for path in set_aside {
            // The new set stands, and a hidden leftover does no harm.
            let _ = remove(&path);
        }
        Ok(())
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        fs::rename(from, to)?;
        self.renames.push((from.into(), to.into()));
        Ok(())
    }

    fn undo(&self) {
        for (from, to) in self.renames.iter().rev() {
            // What cannot be put back keeps its hidden name, and is not lost.
            let _ = fs::rename(to, from);
        }
    }
}

/// Writes one text file, unless that would replace `input`.
pub fn write_text(path: &Path, text: &str, input: &Path) -> Result<(), Failure> {
    if same_file::is_same_file(path, input).unwrap_or(false) {
        return Err(Failure::WouldOverwrite(path.into()));
    }
    write_together(&[path], &[], |_, sink| writeln!(sink, "{text}"))
}
