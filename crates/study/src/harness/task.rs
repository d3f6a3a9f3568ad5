//! The unit of measuring: what is journalled whole or not at all.

use serde::Serialize;

use crate::data::table::to_csv;
use crate::data::timing::Timing;
use crate::error::Result;

/// The rows of an experiment's pilot: the tasks that run first, to choose the cutoffs of the rest.
pub(crate) type Pilot = [Timing];

type Measure = dyn Fn(&Pilot) -> Result<Measured>;

pub(crate) struct Task {
    /// A rough guess at its duration. It only paces the progress bar.
    pub(crate) seconds: f64,
    /// The pass of the run that measures it. A task that times nothing may go into any.
    pub(super) block: Option<u32>,
    pub(super) is_pilot: bool,
    measure: Box<Measure>,
}

/// What a task gives.
pub(crate) struct Measured {
    /// Its rows, with a header.
    pub(crate) csv: String,
    /// What went wrong, if the rows only say that. The run goes on, and if it is resumed, it tries
    /// the task again.
    pub(crate) failure: Option<String>,
}

impl Measured {
    pub(crate) fn rows<T: Serialize>(rows: &[T]) -> Self {
        Self { csv: to_csv(rows), failure: None }
    }
}

impl Task {
    pub(crate) fn new<T: Serialize>(
        seconds: f64,
        measure: impl Fn() -> Result<Vec<T>> + 'static,
    ) -> Self {
        Self::informed(seconds, move |_| Ok(Measured::rows(&measure()?)))
    }

    /// A task that may look at what its experiment's pilot found.
    pub(crate) fn informed(
        seconds: f64,
        measure: impl Fn(&Pilot) -> Result<Measured> + 'static,
    ) -> Self {
        Self { seconds, block: None, is_pilot: false, measure: Box::new(measure) }
    }

    pub(crate) fn in_block(self, block: u32) -> Self {
        Self { block: Some(block), ..self }
    }

    /// Makes it part of the pilot. Its rows must be timings.
    pub(crate) fn in_pilot(self) -> Self {
        Self { is_pilot: true, ..self }
    }

    pub(super) fn run(&self, pilot: &Pilot) -> Result<Measured> {
        (self.measure)(pilot)
    }
}
