//! The files under `data/`.

mod machine;
pub(crate) mod manifest;
pub(crate) mod staging;
pub(crate) mod table;
