//! The generators of the papers, with any misprints corrected: one candidate at a time.

mod construction;
pub(crate) mod maurer;
pub(crate) mod maurer_cube_root;
pub(crate) mod maurer_full;
mod maurer_with_share;
pub(crate) mod miller_rabin;
pub(crate) mod shawe_taylor;
pub(crate) mod trial_division;
