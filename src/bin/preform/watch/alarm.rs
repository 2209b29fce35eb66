//! Sleep that file-system events cut short. Nothing depends on them arriving.

use std::path::Path;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

/// A copy sends a stream of events; this keeps it from causing a stream of scans.
const SHORTEST_SLEEP: Duration = Duration::from_millis(40);

pub struct Alarm {
    sender: SyncSender<()>,
    receiver: Receiver<()>,
    watcher: Option<RecommendedWatcher>,
}

impl Alarm {
    pub fn new() -> Self {
        let (sender, receiver) = mpsc::sync_channel(1);
        Self { sender, receiver, watcher: None }
    }

    /// Listens to `root` from now on, in place of any earlier folder of that name.
    pub fn listen(&mut self, root: &Path) -> notify::Result<()> {
        let sender = self.sender.clone();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Our own scans are accesses.
            if !event.is_ok_and(|event| event.kind.is_access()) {
                let _ = sender.try_send(());
            }
        });
        self.watcher.insert(watcher?).watch(root, RecursiveMode::Recursive)
    }

    /// Returns whether an event ended the sleep.
    pub fn sleep(&self, duration: Duration) -> bool {
        std::thread::sleep(duration.min(SHORTEST_SLEEP));
        self.receiver.recv_timeout(duration.saturating_sub(SHORTEST_SLEEP)).is_ok()
    }
}
