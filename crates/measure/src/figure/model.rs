//! What a figure shows, whatever it is drawn with.

use std::ops::RangeInclusive;

use super::axis::Axis;
use super::palette::Look;
use crate::stats::Estimate;

pub(super) type Point = (f64, f64);

/// Some panels under one title, with one legend.
pub struct Figure {
    /// The file's name, without its extension.
    pub name: &'static str,
    /// The line above it.
    pub title: String,
    /// One line under the title: how it was measured.
    pub subtitle: String,
    /// Its panels, row by row.
    pub panels: Vec<Panel>,
    /// Entries of the legend that belong to no one series.
    pub(super) keys: Vec<Series>,
}

impl Figure {
    /// Points that an axis cannot show are left out, and so are panels with nothing to show.
    pub fn new(name: &'static str, title: &str, subtitle: &str, mut panels: Vec<Panel>) -> Self {
        for panel in &mut panels {
            let shows = |point: &Point| panel.x.can_show(point.0) && panel.y.can_show(point.1);
            for series in &mut panel.series {
                series.points.retain(shows);
                series.bars.retain(|bar| bar.iter().all(shows));
            }
            panel.series.retain(|series| !series.points.is_empty());
            panel.labels.retain(|label| shows(&label.at));
            panel.marks.retain(|mark| panel.x.can_show(mark.0));
        }
        panels.retain(|panel| !panel.series.is_empty());
        Self { name, title: title.into(), subtitle: subtitle.into(), panels, keys: Vec::new() }
    }

    /// Explains a look in the legend. It is for points whose colour and marker mean two things.
    pub fn key(mut self, label: &str, look: Look, style: Style) -> Self {
        self.keys.push(Series::new(label, look, style, []));
        self
    }

    /// The columns and rows that the panels are set in.
    pub(super) fn grid(&self) -> (usize, usize) {
        let columns = if self.panels.len() == 4 { 2 } else { self.panels.len().clamp(1, 3) };
        (columns, self.panels.len().div_ceil(columns).max(1))
    }
}

/// One pair of axes, and what is drawn on them.
pub struct Panel {
    pub(super) title: String,
    pub(super) x: Axis,
    pub(super) y: Axis,
    pub(super) series: Vec<Series>,
    /// Labelled vertical lines.
    pub(super) marks: Vec<(f64, String)>,
    pub(super) band: Option<Band>,
    pub(super) labels: Vec<Label>,
}

/// Words that stand beside a point.
pub(super) struct Label {
    pub(super) at: Point,
    pub(super) text: String,
    pub(super) look: Look,
}

/// A shaded range of the quantity that a panel measures: across named rows, or else along x.
pub(super) struct Band {
    pub(super) ends: [f64; 2],
    pub(super) label: String,
}

impl Panel {
    /// An empty panel. The title may be empty too.
    pub fn new(title: &str, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            x,
            y,
            series: Vec::new(),
            marks: Vec::new(),
            band: None,
            labels: Vec::new(),
        }
    }

    /// Adds series, which are drawn in order.
    pub fn with(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }

    /// Adds a labelled vertical line.
    pub fn mark(mut self, x: f64, label: &str) -> Self {
        self.marks.push((x, label.into()));
        self
    }

    /// Writes `text` in the colour of `look`, in the nearest free place to the point `at`.
    pub fn label(mut self, at: Point, text: &str, look: Look) -> Self {
        self.labels.push(Label { at, text: text.into(), look });
        self
    }

    /// Shades a range of the measured quantity, and explains it in the legend.
    pub fn band(mut self, range: RangeInclusive<f64>, label: &str) -> Self {
        self.band = Some(Band { ends: [*range.start(), *range.end()], label: label.into() });
        self
    }

    /// Whether any of its points has an error bar.
    pub fn has_bars(&self) -> bool {
        let mut bars = self.series.iter().flat_map(|series| &series.bars);
        bars.any(|[from, to]| (from.0 + from.1 + to.0 + to.1).is_finite())
    }

    /// Whether it lists named rows, and so measures along x.
    pub(super) fn has_rows(&self) -> bool {
        !self.y.rows.is_empty()
    }

    /// Every point and end of a bar.
    pub(super) fn points(&self) -> impl Iterator<Item = &Point> {
        self.series.iter().flat_map(|series| series.points.iter().chain(series.bars.as_flattened()))
    }
}

/// How a series is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Many small, pale dots.
    Scatter,
    /// A solid line.
    Line,
    /// A dashed line.
    Dashed,
    /// Markers joined by a line.
    Joined,
    /// Markers alone.
    Markers,
    /// Large hollow markers, which single out points of another series.
    Rings,
}

/// Points that are drawn alike.
pub struct Series {
    /// Its entry in the legend, or nothing.
    pub(super) label: String,
    pub(super) look: Look,
    pub(super) style: Style,
    pub(super) points: Vec<Point>,
    /// The two ends of each error bar.
    pub(super) bars: Vec<[Point; 2]>,
}

impl Series {
    /// Points with no error bars. An empty label keeps it out of the legend.
    pub fn new(
        label: &str,
        look: Look,
        style: Style,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        let points = points.into_iter().collect();
        Self { label: label.into(), look, style, points, bars: Vec::new() }
    }

    /// Joined markers with error bars.
    pub fn estimates(
        label: &str,
        look: Look,
        points: impl IntoIterator<Item = (f64, Estimate)>,
    ) -> Self {
        let place = |(x, y): (f64, Estimate)| ((x, y.value), [(x, y.low), (x, y.high)]);
        let (points, bars) = points.into_iter().map(place).unzip();
        Self { label: label.into(), look, style: Style::Joined, points, bars }
    }

    /// One marker with an error bar each way.
    pub fn cross(look: Look, x: Estimate, y: Estimate) -> Self {
        let bars =
            vec![[(x.low, y.value), (x.high, y.value)], [(x.value, y.low), (x.value, y.high)]];
        Self { bars, ..Self::new("", look, Style::Markers, [(x.value, y.value)]) }
    }

    /// Markers with level error bars, for an axis of [rows](Axis::rows). Each series is a label, a
    /// look and its value in each row, and has a strip of the row to itself.
    pub fn side_by_side(series: Vec<(String, Look, Vec<Option<Estimate>>)>) -> Vec<Self> {
        let count = series.len() as f64;
        let one = |((label, look, values), index): ((String, Look, Vec<Option<Estimate>>), u32)| {
            let offset = 0.75 * ((f64::from(index) + 0.5) / count - 0.5);
            let place = |(value, row): (Option<Estimate>, u32)| {
                let y = -f64::from(row) - offset;
                value.map(|x| ((x.value, y), [(x.low, y), (x.high, y)]))
            };
            let (points, bars) = values.into_iter().zip(0..).filter_map(place).unzip();
            Self { label, look, style: Style::Markers, points, bars }
        };
        series.into_iter().zip(0..).map(one).collect()
    }

    /// Where its markers stand.
    pub fn points(&self) -> &[(f64, f64)] {
        &self.points
    }

    /// The same without the line between its markers.
    pub fn unjoined(self) -> Self {
        Self { style: Style::Markers, ..self }
    }
}
