//! Queues, one for each effort, so that a long search never stands before a quote.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use axum::http::StatusCode;
use preform_nest::{Effort, Observer};
use tokio::sync::Semaphore;

use super::refusal::Refusal;
use crate::failure::Failure;

/// While quotes run, a longer search rests this many times as long as it works.
const REST: u32 = 9;
const NAP: Duration = Duration::from_millis(2);

/// A search that runs to the time limit still needs its tape and its files. For those, a job has this long and a
/// tenth of the limit. Ordinary tape takes milliseconds.
const GRACE: Duration = Duration::from_secs(2);

#[derive(Clone)]
pub struct Lane {
    /// For jobs that run or wait.
    tickets: Arc<Semaphore>,
    slots: Arc<Semaphore>,
    width: usize,
    longest: Duration,
    gives_way_to: Option<Box<Lane>>,
}

pub struct Lanes {
    /// For what needs no search and no import.
    pub cached: Lane,
    pub quick: Lane,
    standard: Lane,
    thorough: Lane,
}

impl Lanes {
    pub fn new(cores: usize, queue: usize, longest: Duration) -> Self {
        let lane = |width: usize, queue: usize, gives_way_to: Option<&Lane>| Lane {
            tickets: Arc::new(Semaphore::new(width + queue)),
            slots: Arc::new(Semaphore::new(width)),
            width,
            longest,
            gives_way_to: gives_way_to.cloned().map(Box::new),
        };
        let quick = lane(cores, queue, None);
        Self {
            cached: lane(2 * cores, 4 * queue + 64, None),
            standard: lane(cores, queue / 2, Some(&quick)),
            thorough: lane(cores.div_ceil(2), queue / 8, Some(&quick)),
            quick,
        }
    }

    pub fn of(&self, effort: Effort) -> &Lane {
        match effort {
            Effort::Quick => &self.quick,
            Effort::Standard => &self.standard,
            _ => &self.thorough,
        }
    }
}

impl Lane {
    /// Waits for a slot, or refuses at once. Dropping the future stops the work.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&dyn Observer) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Refusal> {
        let ticket = Arc::clone(&self.tickets).try_acquire_owned().map_err(|_| Refusal::busy())?;
        let slot = Arc::clone(&self.slots).acquire_owned().await.map_err(|_| Refusal::busy())?;
        let client = Client(Arc::default());
        let overseer = Overseer {
            has_left: Arc::clone(&client.0),
            search_ends: Instant::now() + self.longest,
            job_ends: Instant::now() + self.longest + self.longest / 10 + GRACE,
            gives_way_to: self.gives_way_to.clone(),
        };
        let running = tokio::task::spawn_blocking(move || {
            let _held = (ticket, slot);
            work(&overseer)
        });
        running.await.unwrap_or_else(|_| {
            let remedy = "Export the drawing again in a simpler form, and report it as a bug.";
            Err(Refusal::new(
                StatusCode::INTERNAL_SERVER_ERROR,
                Failure::new("crashed", "the program failed on this request", remedy),
            ))
        })
    }

    fn is_busy(&self) -> bool {
        self.slots.available_permits() < self.width
    }
}

struct Client(Arc<AtomicBool>);

impl Drop for Client {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

struct Overseer {
    has_left: Arc<AtomicBool>,
    search_ends: Instant,
    job_ends: Instant,
    gives_way_to: Option<Box<Lane>>,
}

impl Overseer {
    fn is_over(&self) -> bool {
        self.has_left.load(Ordering::Relaxed) || Instant::now() >= self.search_ends
    }

    /// Thread priorities would do this, but are not portable. Each job has threads of its own, so no quote sleeps.
    fn give_way(&self, urgent: &Lane) {
        thread_local!(static RESUMED: Cell<Option<Instant>> = const { Cell::new(None) });
        if !urgent.is_busy() {
            return RESUMED.set(None);
        }
        let worked = RESUMED.get().map_or(NAP, |resumed| resumed.elapsed());
        if worked >= NAP {
            let until = Instant::now() + (REST * worked).min(Duration::from_secs(1));
            while Instant::now() < until && urgent.is_busy() && !self.is_over() {
                std::thread::sleep(NAP);
            }
            RESUMED.set(Some(Instant::now()));
        }
    }
}

impl Observer for Overseer {
    fn should_stop(&self) -> bool {
        if let Some(urgent) = &self.gives_way_to {
            self.give_way(urgent);
        }
        self.is_over()
    }

    fn should_abandon(&self) -> bool {
        self.has_left.load(Ordering::Relaxed) || Instant::now() >= self.job_ends
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_costs_one_request() {
        let lanes = Lanes::new(1, 0, Duration::from_secs(60));
        let crashed = lanes.quick.run::<()>(|_| panic!("a fault in the search")).await;
        assert_eq!(crashed.unwrap_err().status, StatusCode::INTERNAL_SERVER_ERROR);
        assert_eq!(lanes.quick.run(|_| Ok(7)).await.unwrap(), 7);
    }

    #[tokio::test]
    async fn a_full_lane_refuses_and_a_dropped_request_stops_its_work() {
        let (lanes, (stopped, has_stopped)) = (Lanes::new(1, 0, Duration::from_secs(3600)), std::sync::mpsc::channel());
        let mut endless = Box::pin(lanes.thorough.run(move |observer| {
            while !(observer.should_stop() && observer.should_abandon()) {
                std::thread::sleep(NAP);
            }
            Ok(stopped.send(()))
        }));
        assert!(tokio::time::timeout(NAP, &mut endless).await.is_err());
        assert_eq!(lanes.thorough.run(|_| Ok(())).await.unwrap_err().status, StatusCode::SERVICE_UNAVAILABLE);
        assert!(lanes.quick.run(|_| Ok(())).await.is_ok());
        assert!(has_stopped.try_recv().is_err());
        drop(endless);
        has_stopped.recv().unwrap();
    }
}
