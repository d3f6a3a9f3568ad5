//! The files under `data/`.

pub(crate) mod manifest;
pub(crate) mod staging;
pub(crate) mod table;
