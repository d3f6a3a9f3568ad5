//! The one limit on threads, which every crate above this one shares.

/// The most threads that a request may ask for.
pub const MOST: usize = 1024;

/// What to tell someone who asks for a number that is not [allowed](allows).
pub const RULE: &str = "the number of threads must be from 1 to 1024";

/// Whether a request may ask for `count` threads.
pub fn allows(count: usize) -> bool {
    (1..=MOST).contains(&count)
}

/// How many of `count` threads can run at once. More would only take turns, and each would do work
/// that the others make needless.
pub fn useful(count: usize) -> usize {
    match count {
        // Asking the system takes as long as a small job.
        0 | 1 => count,
        _ => std::thread::available_parallelism().map_or(count, |cores| count.min(cores.get())),
    }
}
