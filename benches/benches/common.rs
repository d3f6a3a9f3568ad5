//! Criterion's settings, chosen so that the whole suite takes a few minutes.

use std::time::Duration;

use criterion::Criterion;

pub(crate) fn criterion() -> Criterion {
    let criterion = Criterion::default().sample_size(10).nresamples(10_000);
    criterion
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(800))
        .configure_from_args()
}
