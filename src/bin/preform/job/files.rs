//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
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

/// Creates the file and its folder, and waits until the content is on the disk.
pub fn write_durably(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut file = File::create(path)?;
    content(&mut file)?;
    file.sync_data()
}

/// Succeeds if the file is gone afterwards.
pub fn remove(path: &Path) -> io::Result<()> {
    let is_absent = |error: &io::Error| matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory);
    fs::remove_file(path).or_else(|error| if is_absent(&error) { Ok(()) } else { Err(error) })
}

/// Writes every file under a temporary name, and only then renames them, in order.
pub fn write_together(
    paths: &[&Path],
    content: impl Fn(usize, &mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let id = unique_id();
    let temporary = |number: usize| temporary_beside(paths[number], &id, number);
    let for_each = |step: &dyn Fn(usize) -> io::Result<()>| {
        (0..paths.len())
            .try_for_each(|number| step(number).map_err(|source| Failure::Write { path: paths[number].into(), source }))
    };
    let stage = |number: usize| match paths[number].is_dir() {
        true => Err(io::ErrorKind::IsADirectory.into()),
        false => write_durably(&temporary(number), |sink| content(number, sink)),
    };
    let written = for_each(&stage).and_then(|()| for_each(&|number| fs::rename(temporary(number), paths[number])));
    written.inspect_err(|_| (0..paths.len()).for_each(|number| drop(remove(&temporary(number)))))
}

/// Writes one text file, unless that would replace `input`.
pub fn write_text(path: &Path, text: &str, input: &Path) -> Result<(), Failure> {
    if same_file::is_same_file(path, input).unwrap_or(false) {
        return Err(Failure::WouldOverwrite(path.into()));
    }
    write_together(&[path], |_, sink| writeln!(sink, "{text}"))
}
