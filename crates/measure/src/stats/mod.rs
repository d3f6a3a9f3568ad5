//! Estimates with 95% intervals. A function returns `None` when its data cannot support one.

mod blocks;
mod controls;
mod curves;
mod estimate;
mod plain;

pub use blocks::{Kept, block_mean, block_ratio, jackknife, median_ratio};
pub use controls::{Observation, adjusted_mean, adjusted_ratio};
pub use curves::{crossing, slope};
pub use estimate::Estimate;
pub use plain::{average, mean, proportion, quantile, ratio, ratio_of_few};
