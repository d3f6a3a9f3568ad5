//! Figures as plain data, and the ways to draw them.

mod axis;
mod draw;
pub(crate) mod palette;
mod raster;
mod script;

pub(crate) use axis::Axis;
pub(crate) use draw::svg;
use palette::Look;
pub(crate) use raster::png;
pub(crate) use script::gnuplot;

use crate::stats::Estimate;

pub(crate) struct Figure {
    /// The file's name, without its extension.
    pub(crate) name: &'static str,
    pub(crate) title: String,
    /// One line under the title: how it was measured.
    pub(crate) subtitle: String,
    pub(crate) panels: Vec<Panel>,
}

impl Figure {
    /// Panels with nothing to show are left out.
    pub(crate) fn new(
        name: &'static str,
        title: &str,
        subtitle: &str,
        mut panels: Vec<Panel>,
    ) -> Self {
        for panel in &mut panels {
            let (x, y) = (&panel.x, &panel.y);
            for series in &mut panel.series {
                series.points.retain(|point| x.can_show(point.0) && y.can_show(point.1));
                series
                    .bars
                    .retain(|bar| x.can_show(bar.0) && y.can_show(bar.1) && y.can_show(bar.2));
            }
            panel.series.retain(|series| !series.points.is_empty());
            panel.marks.retain(|mark| x.can_show(mark.0));
        }
        panels.retain(|panel| !panel.series.is_empty());
        Self { name, title: title.into(), subtitle: subtitle.into(), panels }
    }

    /// The columns and rows that the panels are set in.
    fn grid(&self) -> (usize, usize) {
        let columns = if self.panels.len() == 4 { 2 } else { self.panels.len().clamp(1, 3) };
        (columns, self.panels.len().div_ceil(columns).max(1))
    }
}

pub(crate) struct Panel {
    title: String,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
    /// Labelled vertical lines.
    marks: Vec<(f64, String)>,
}

impl Panel {
    pub(crate) fn new(title: &str, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, series: Vec::new(), marks: Vec::new() }
    }

    pub(crate) fn with(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }

    pub(crate) fn mark(mut self, x: f64, label: &str) -> Self {
        self.marks.push((x, label.into()));
        self
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// Many small, pale dots.
    Scatter,
    Line,
    Dashed,
    /// Markers joined by a line.
    Joined,
}

pub(crate) struct Series {
    /// Its entry in the legend, or nothing.
    label: String,
    look: Look,
    style: Style,
    points: Vec<(f64, f64)>,
    /// Error bars: x, and the two ends.
    bars: Vec<(f64, f64, f64)>,
}

impl Series {
    pub(crate) fn new(
        label: &str,
        look: Look,
        style: Style,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        Self {
            label: label.into(),
            look,
            style,
            points: points.into_iter().collect(),
            bars: Vec::new(),
        }
    }

    /// Joined markers with error bars.
    pub(crate) fn estimates(
        label: &str,
        look: Look,
        points: impl IntoIterator<Item = (f64, Estimate)>,
    ) -> Self {
        let (points, bars) =
            points.into_iter().map(|(x, y)| ((x, y.value), (x, y.low, y.high))).unzip();
        Self { label: label.into(), look, style: Style::Joined, points, bars }
    }
}
