//! One watcher for each folder. The system releases the lock when the process dies, however it does.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use same_file::Handle;

use super::state::state_folder;
use crate::disk::durable::sync_folder;

/// A watcher that was just killed may take a moment to let go.
const HANDOVER: Duration = Duration::from_millis(500);
const RETRY_INTERVAL: Duration = Duration::from_millis(10);

/// Whether a watcher is running on `folder`. One on a folder above then leaves it alone.
pub fn is_watched(folder: &Path) -> bool {
    File::open(state_folder(folder).join("lock"))
        .is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
}

pub struct Lock {
    path: PathBuf,
    handle: Handle,
}

impl Lock {
    /// Fails with `WouldBlock` if another watcher has the folder. Never creates the folder itself.
    pub fn take(root: &Path) -> io::Result<Self> {
        match fs::create_dir(state_folder(root)) {
            Ok(()) => sync_folder(root)?,
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            Err(error) => return Err(error),
        }
        let path = state_folder(root).join("lock");
        let file = File::options().read(true).write(true).create(true).truncate(false).open(&path)?;
        let started = Instant::now();
        let mut attempt = file.try_lock();
        while matches!(attempt, Err(TryLockError::WouldBlock)) && started.elapsed() < HANDOVER {
            std::thread::sleep(RETRY_INTERVAL);
            attempt = file.try_lock();
        }
        match attempt {
            Ok(()) => Ok(Self { path, handle: Handle::from_file(file)? }),
            Err(TryLockError::WouldBlock) => {
                Err(io::Error::new(io::ErrorKind::WouldBlock, "another watcher is already running on this folder"))
            }
            Err(TryLockError::Error(error)) => Err(error),
        }
    }

    /// False once the folder has vanished or been replaced.
    pub fn holds(&self) -> bool {
        Handle::from_path(&self.path).is_ok_and(|now| now == self.handle)
    }
}
