//! Figures as plain data, and the ways to draw them.

mod axis;
mod canvas;
mod draw;
mod labels;
mod model;
pub mod palette;
mod raster;
mod script;

pub use axis::Axis;
pub use canvas::register_font;
pub use draw::svg;
pub use model::{Figure, Panel, Series, Style};
pub use raster::png;
pub use script::gnuplot;
