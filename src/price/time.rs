//! How long the machine takes.

use std::fmt;

use crate::tape::TapeTotals;

pub(super) const SECONDS_PER_HOUR: u32 = 3600;

/// In seconds.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct TimeRates {
    pub per_table: f64,
    /// Of each table that is laid.
    pub per_ply: f64,
    pub per_course: f64,
    pub per_metre: f64,
}

impl TimeRates {
    pub fn need_a_layup(&self) -> bool {
        self.per_ply > 0.0 || self.per_course > 0.0 || self.per_metre > 0.0
    }

    /// For one table, laid once; `None` if it has no tape, and these rates need that.
    pub fn time_for(&self, tape: Option<&TapeTotals>) -> Option<MachineTime> {
        let Some(tape) = tape else {
            return (!self.need_a_layup()).then_some(MachineTime { seconds: self.per_table });
        };
        let for_plies = self.per_ply * tape.plies.len() as f64;
        let for_courses = self.per_course * tape.usage.courses as f64;
        let for_length = self.per_metre * tape.usage.length_m;
        Some(MachineTime { seconds: self.per_table + for_plies + for_courses + for_length })
    }
}

/// How long the machine takes, by a shop's rates. It is displayed as `45 min 51 s` or `12 h 5 min`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct MachineTime {
    seconds: f64,
}

impl MachineTime {
    /// For several tables, each with its repeat; `None` if the time of any is not known.
    pub(crate) fn sum(tables: impl IntoIterator<Item = (Option<Self>, usize)>) -> Option<Self> {
        let mut seconds = 0.0;
        for (time, repeat) in tables {
            seconds += time?.seconds * repeat as f64;
        }
        Some(Self { seconds })
    }

    /// Without any rounding.
    pub fn seconds(self) -> f64 {
        self.seconds
    }

    /// Likewise.
    pub fn hours(self) -> f64 {
        self.seconds / f64::from(SECONDS_PER_HOUR)
    }
}

impl fmt::Display for MachineTime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seconds = self.seconds.round() as u64;
        if seconds < SECONDS_PER_HOUR.into() {
            return write!(formatter, "{} min {} s", seconds / 60, seconds % 60);
        }
        let minutes = (self.seconds / 60.0).round() as u64;
        write!(formatter, "{} h {} min", minutes / 60, minutes % 60)
    }
}
