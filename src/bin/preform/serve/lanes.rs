//! Queues, one for each effort and route, so that neither a long search nor an order ever stands before a quote.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use axum::http::StatusCode;
use preform_nest::{Effort, Observer};
use tokio::sync::Semaphore;

use super::refusal::Refusal;
use crate::failure::Failure;

/// While quotes run, a longer search rests this many times as long as it works, which leaves them nine tenths.
const REST_PER_WORK: u32 = 9;

/// A search looks this often whether it may go on, and works at least this long between two rests.
const TIME_SLICE: Duration = Duration::from_millis(2);

/// One long step of a search must not put it to sleep for long.
const LONGEST_REST: Duration = Duration::from_secs(1);

/// A search that runs to the time limit still needs its tape and its files. For those, a job has this long and a
/// tenth of the limit. Ordinary tape takes milliseconds.
const GRACE: Duration = Duration::from_secs(2);
const LIMIT_PER_FURTHER_GRACE: u32 = 10;

/// The longer a lane's jobs take, the shorter its queue, so that nobody waits for very long. These divide `--queue`.
const STANDARD_QUEUE_DIVISOR: usize = 2;
const THOROUGH_QUEUE_DIVISOR: usize = 8;

/// An answer from the cache takes milliseconds, so many more may run and wait.
const CACHED_SLOTS_PER_CORE: usize = 2;
const CACHED_QUEUE_FACTOR: usize = 4;
const LEAST_CACHED_QUEUE: usize = 64;

/// How many jobs' time a request can take at worst: the queue of the slowest lane, a running job, and its own.
pub fn longest_wait_in_jobs(queue: usize) -> u32 {
    (queue / THOROUGH_QUEUE_DIVISOR) as u32 + 2
}

#[derive(Clone)]
pub struct Lane {
    /// One for each job that runs or waits.
    tickets: Arc<Semaphore>,
    /// One for each job that runs.
    slots: Arc<Semaphore>,
    slot_count: usize,
    max_time: Duration,
    gives_way_to: Option<Box<Lane>>,
}

pub struct Lanes {
    /// For what needs no search and no import.
    pub cached: Lane,
    /// Its quick lane is that of the quotes, which also takes what needs only an import.
    pub nest: LanesByEffort,
    /// Even a quick plan takes seconds if its order is long, so plans have lanes of their own.
    pub plan: LanesByEffort,
}

pub struct LanesByEffort {
    pub quick: Lane,
    standard: Lane,
    thorough: Lane,
}

impl Lanes {
    pub fn new(cores: usize, queue: usize, max_time: Duration) -> Self {
        let lane = |slot_count: usize, queue: usize, gives_way_to: Option<&Lane>| Lane {
            tickets: Arc::new(Semaphore::new(slot_count + queue)),
            slots: Arc::new(Semaphore::new(slot_count)),
            slot_count,
            max_time,
            gives_way_to: gives_way_to.cloned().map(Box::new),
        };
        let quotes = lane(cores, queue, None);
        let beside = |quick: Lane| LanesByEffort {
            quick,
            standard: lane(cores, queue / STANDARD_QUEUE_DIVISOR, Some(&quotes)),
            thorough: lane(cores.div_ceil(2), queue / THOROUGH_QUEUE_DIVISOR, Some(&quotes)),
        };
        Self {
            cached: lane(CACHED_SLOTS_PER_CORE * cores, CACHED_QUEUE_FACTOR * queue + LEAST_CACHED_QUEUE, None),
            nest: beside(quotes.clone()),
            plan: beside(lane(cores, queue, Some(&quotes))),
        }
    }
}

impl LanesByEffort {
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
        let guard = HangUpGuard { has_hung_up: Arc::default() };
        let search_ends = Instant::now() + self.max_time;
        let observer = RequestObserver {
            has_hung_up: Arc::clone(&guard.has_hung_up),
            search_ends,
            job_ends: search_ends + self.max_time / LIMIT_PER_FURTHER_GRACE + GRACE,
            gives_way_to: self.gives_way_to.clone(),
        };
        let running = tokio::task::spawn_blocking(move || {
            let _held = (ticket, slot);
            work(&observer)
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
        self.slots.available_permits() < self.slot_count
    }
}

/// Is dropped with the request's future, as happens when the client hangs up, and then tells the work.
struct HangUpGuard {
    has_hung_up: Arc<AtomicBool>,
}

impl Drop for HangUpGuard {
    fn drop(&mut self) {
        self.has_hung_up.store(true, Ordering::Relaxed);
    }
}

/// Stops a job at the server's limits or at a hang-up, and slows it while quotes run.
struct RequestObserver {
    has_hung_up: Arc<AtomicBool>,
    search_ends: Instant,
    job_ends: Instant,
    gives_way_to: Option<Box<Lane>>,
}

impl RequestObserver {
    fn is_over(&self) -> bool {
        self.has_hung_up.load(Ordering::Relaxed) || Instant::now() >= self.search_ends
    }

    /// Thread priorities would do this, but are not portable. Each job has threads of its own, so no quote sleeps.
    fn give_way(&self, urgent: &Lane) {
        thread_local!(static RESUMED: Cell<Option<Instant>> = const { Cell::new(None) });
        if !urgent.is_busy() {
            RESUMED.set(None);
            return;
        }
        let worked = RESUMED.get().map_or(TIME_SLICE, |resumed| resumed.elapsed());
        if worked >= TIME_SLICE {
            let until = Instant::now() + (REST_PER_WORK * worked).min(LONGEST_REST);
            while Instant::now() < until && urgent.is_busy() && !self.is_over() {
                std::thread::sleep(TIME_SLICE);
            }
            RESUMED.set(Some(Instant::now()));
        }
    }
}

impl Observer for RequestObserver {
    fn should_stop(&self) -> bool {
        if let Some(urgent) = &self.gives_way_to {
            self.give_way(urgent);
        }
        self.is_over()
    }

    fn should_abandon(&self) -> bool {
        self.has_hung_up.load(Ordering::Relaxed) || Instant::now() >= self.job_ends
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_costs_one_request() {
        let lanes = Lanes::new(1, 0, Duration::from_secs(60));
        let crashed = lanes.nest.quick.run::<()>(|_| panic!("a fault in the search")).await;
        assert_eq!(crashed.unwrap_err().status, StatusCode::INTERNAL_SERVER_ERROR);
        assert_eq!(lanes.nest.quick.run(|_| Ok(7)).await.unwrap(), 7);
    }

    #[tokio::test]
    async fn a_full_lane_refuses_and_a_dropped_request_stops_its_work() {
        let lanes = Lanes::new(1, 0, Duration::from_secs(3600));
        let (stopped, has_stopped) = std::sync::mpsc::channel();
        let mut endless = Box::pin(lanes.nest.thorough.run(move |observer| {
            while !(observer.should_stop() && observer.should_abandon()) {
                std::thread::sleep(TIME_SLICE);
            }
            Ok(stopped.send(()))
        }));
        assert!(tokio::time::timeout(TIME_SLICE, &mut endless).await.is_err());
        assert_eq!(lanes.nest.thorough.run(|_| Ok(())).await.unwrap_err().status, StatusCode::SERVICE_UNAVAILABLE);
        assert!(lanes.nest.quick.run(|_| Ok(())).await.is_ok());
        assert!(has_stopped.try_recv().is_err());
        drop(endless);
        has_stopped.recv().unwrap();
    }

    #[tokio::test]
    async fn plans_that_fill_their_lanes_leave_those_of_nesting_free() {
        for &effort in Effort::ALL {
            let lanes = Lanes::new(1, 0, Duration::from_secs(3600));
            let mut endless = Box::pin(lanes.plan.of(effort).run(|observer| {
                while !observer.should_stop() {
                    std::thread::sleep(TIME_SLICE);
                }
                Ok(())
            }));
            assert!(tokio::time::timeout(TIME_SLICE, &mut endless).await.is_err());
            assert!(lanes.plan.of(effort).run(|_| Ok(())).await.is_err());
            assert!(lanes.nest.of(effort).run(|_| Ok(())).await.is_ok());
        }
    }
}
