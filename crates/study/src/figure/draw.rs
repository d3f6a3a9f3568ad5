//! Laying a figure out on a plotters surface. Lengths are in points of a page 1000 wide.

use std::sync::Once;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::palette::Marker;
use super::{Figure, Panel, Series, Style};

pub(super) const WIDTH: f64 = 1000.0;
const HEADING: f64 = 62.0;
const LEGEND_ROW: f64 = 22.0;
const MARK_ROW: f64 = 17.0;
const LEGEND_COLUMNS: usize = 3;
const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);
const SOFT_INK: RGBColor = RGBColor(0x55, 0x55, 0x55);
const GRID: RGBColor = RGBColor(0xe6, 0xe6, 0xe6);

type Point = (f64, f64);

/// The series with a label, once each.
fn legend(figure: &Figure) -> Vec<&Series> {
    let mut entries: Vec<&Series> = Vec::new();
    for series in figure.panels.iter().flat_map(|panel| &panel.series) {
        if !series.label.is_empty() && entries.iter().all(|entry| entry.label != series.label) {
            entries.push(series);
        }
    }
    entries
}

fn panel_height(figure: &Figure) -> f64 {
    match figure.grid() {
        (1, _) => 490.0,
        (_, 1) => 410.0,
        _ => 300.0,
    }
}

pub(super) fn height(figure: &Figure) -> f64 {
    let legend_rows = legend(figure).len().div_ceil(LEGEND_COLUMNS);
    HEADING + panel_height(figure) * figure.grid().1 as f64 + LEGEND_ROW * legend_rows as f64 + 12.0
}

pub(crate) fn svg(figure: &Figure) -> Result<String, String> {
    // plotters places things on whole pixels, so give it several to the point.
    const SCALE: f64 = 3.0;
    let (size, mut text) =
        ([WIDTH, height(figure)].map(|length| (length * SCALE) as u32), String::new());
    draw(figure, SVGBackend::with_string(&mut text, size.into()), SCALE)?;
    let (drawn, shown) = (
        format!("width=\"{}\" height=\"{}\"", size[0], size[1]),
        format!("width=\"{WIDTH}\" height=\"{}\"", height(figure)),
    );
    Ok(text.replacen(&drawn, &shown, 1))
}

/// Draws `figure` at `scale` pixels to the point.
pub(super) fn draw<B: DrawingBackend>(
    figure: &Figure,
    backend: B,
    scale: f64,
) -> Result<(), String> {
    static FONT: Once = Once::new();
    FONT.call_once(|| {
        // If the embedded font were unreadable, the first text would report it.
        let _ = plotters::style::register_font(
            "sans-serif",
            FontStyle::Normal,
            dejavu::sans::regular(),
        );
    });
    let page = Page { area: backend.into_drawing_area(), scale };
    page.figure(figure).map_err(|error| format!("{}: {error}", figure.name))
}

struct Page<B: DrawingBackend> {
    area: DrawingArea<B, Shift>,
    scale: f64,
}

type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

impl<B: DrawingBackend> Page<B> {
    fn figure(&self, figure: &Figure) -> Drawn<B> {
        self.area.fill(&WHITE)?;
        self.text(&figure.title, (WIDTH / 2.0, 22.0), self.font(23.0, INK, HPos::Center))?;
        self.text(&figure.subtitle, (WIDTH / 2.0, 47.0), self.font(15.0, SOFT_INK, HPos::Center))?;
        let (columns, rows) = figure.grid();
        let size = ((WIDTH - 10.0) / columns as f64, panel_height(figure));
        for (i, panel) in figure.panels.iter().enumerate() {
            let corner = (size.0 * (i % columns) as f64, HEADING + size.1 * (i / columns) as f64);
            self.panel(figure, panel, corner, size)?;
        }
        let entries = legend(figure);
        let left = (WIDTH - 305.0 * entries.len().min(LEGEND_COLUMNS) as f64) / 2.0 + 25.0;
        for (i, series) in entries.into_iter().enumerate() {
            let x = left + 305.0 * (i % LEGEND_COLUMNS) as f64;
            let y =
                HEADING + size.1 * rows as f64 + LEGEND_ROW * ((i / LEGEND_COLUMNS) as f64 + 0.6);
            self.stroke(series, &[(x, y), (x + 30.0, y)])?;
            self.markers(series, &[(x + 15.0, y)])?;
            self.text(&series.label, (x + 38.0, y), self.font(16.0, INK, HPos::Left))?;
        }
        self.area.present()
    }

    fn panel(&self, figure: &Figure, panel: &Panel, corner: Point, size: Point) -> Drawn<B> {
        let (left, right) = (corner.0 + 72.0, corner.0 + size.0 - 8.0);
        let (top, bottom) =
            (corner.1 + if panel.title.is_empty() { 6.0 } else { 26.0 }, corner.1 + size.1 - 50.0);
        let points = || panel.series.iter().flat_map(|series| &series.points);
        let x =
            panel.x.fit(points().map(|point| point.0).chain(panel.marks.iter().map(|mark| mark.0)));
        // Panels that show the same quantity over the same axis share their range.
        let alike = figure
            .panels
            .iter()
            .filter(|other| other.y.label == panel.y.label && other.x.label == panel.x.label);
        let y = panel.y.fit(alike.flat_map(|other| &other.series).flat_map(|series| {
            series
                .points
                .iter()
                .map(|point| point.1)
                .chain(series.bars.iter().flat_map(|bar| [bar.1, bar.2]))
        }));
        let across = |value: f64| left + x.position(value) * (right - left);
        // The marks' labels have a band of their own above the data.
        let label_rows = figure.panels.iter().map(|other| other.marks.len()).max().unwrap_or(0);
        let height = bottom - top - MARK_ROW * label_rows as f64;
        let up = |value: f64| bottom - y.position(value) * height;

        for (value, label) in x.ticks((right - left) / 42.0_f64.max((right - left) / 12.0)) {
            self.line(&[(across(value), top), (across(value), bottom)], GRID, 0.9)?;
            self.text(&label, (across(value), bottom + 13.0), self.font(14.0, INK, HPos::Center))?;
        }
        for (value, label) in y.ticks(height / 34.0) {
            self.line(&[(left, up(value)), (right, up(value))], GRID, 0.9)?;
            self.text(&label, (left - 6.0, up(value)), self.font(14.0, INK, HPos::Right))?;
        }
        self.line(&[(left, top), (left, bottom)], INK, 1.0)?;
        self.line(&[(left, bottom), (right, bottom)], INK, 1.0)?;
        let middle = (left + right) / 2.0;
        self.text(&panel.title, (middle, top - 13.0), self.font(17.0, INK, HPos::Center))?;
        self.text(&panel.x.label, (middle, bottom + 34.0), self.font(16.0, INK, HPos::Center))?;
        let upright = self.font(16.0, INK, HPos::Center).transform(FontTransform::Rotate270);
        self.text(&panel.y.label, (corner.0 + 17.0, (top + bottom) / 2.0), upright)?;

        // Each label gets a row of its own, to the left of its line where there is room. The rightmost
        // line is the tallest, so that no label crosses another's line.
        let mut marks: Vec<&(f64, String)> = panel.marks.iter().collect();
        marks.sort_by(|a, b| b.0.total_cmp(&a.0));
        let row_height = |row: usize| top + 9.0 + MARK_ROW * row as f64;
        for (row, (value, _)) in marks.iter().enumerate() {
            self.dashes(
                &[(across(*value), row_height(row) - 7.0), (across(*value), bottom)],
                SOFT_INK,
                1.1,
            )?;
        }
        for series in &panel.series {
            let placed: Vec<Point> =
                series.points.iter().map(|point| (across(point.0), up(point.1))).collect();
            for &(at, low, high) in &series.bars {
                self.line(&[(across(at), up(low)), (across(at), up(high))], colour(series), 1.3)?;
            }
            self.stroke(series, &placed)?;
            self.markers(series, &placed)?;
        }
        for (row, (value, label)) in marks.into_iter().enumerate() {
            let font = self.font(14.0, INK, HPos::Left);
            let width = f64::from(self.area.estimate_text_size(label, &font)?.0) / self.scale;
            let fits_left = across(*value) - width - 8.0 > left;
            let x = if fits_left {
                across(*value) - width - 5.0
            } else {
                (across(*value) + 5.0).min(right - width)
            };
            let y = row_height(row);
            let corners = [self.pixel((x - 2.0, y - 8.0)), self.pixel((x + width + 2.0, y + 8.0))];
            self.area.draw(&Rectangle::new(corners, WHITE.mix(0.85).filled()))?;
            self.text(label, (x, y), font)?;
        }
        Ok(())
    }

    fn stroke(&self, series: &Series, points: &[Point]) -> Drawn<B> {
        match series.style {
            Style::Line => self.line(points, colour(series), 2.4),
            Style::Joined => self.line(points, colour(series), 1.7),
            Style::Dashed => self.dashes(points, colour(series), 1.7),
            Style::Scatter => Ok(()),
        }
    }

    fn markers(&self, series: &Series, points: &[Point]) -> Drawn<B> {
        let (radius, fill) = match series.style {
            Style::Scatter => (1.7, colour(series).mix(0.4).filled()),
            Style::Joined => {
                (if series.points.len() > 25 { 2.6 } else { 3.6 }, colour(series).filled())
            }
            Style::Line | Style::Dashed => return Ok(()),
        };
        let outline: &[Point] = match series.look.marker {
            _ if series.style == Style::Scatter => &[],
            Marker::Circle => &[],
            Marker::Square => &[(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
            Marker::Triangle => &[(0.0, -1.3), (1.2, 0.9), (-1.2, 0.9)],
            Marker::Wedge => &[(0.0, 1.3), (1.2, -0.9), (-1.2, -0.9)],
            Marker::Diamond => &[(0.0, -1.3), (1.3, 0.0), (0.0, 1.3), (-1.3, 0.0)],
        };
        points.iter().try_for_each(|&(x, y)| {
            if outline.is_empty() {
                return self.area.draw(&Circle::new(
                    self.pixel((x, y)),
                    (radius * self.scale).round() as i32,
                    fill,
                ));
            }
            let corners = outline
                .iter()
                .map(|corner| self.pixel((x + corner.0 * radius, y + corner.1 * radius)));
            self.area.draw(&Polygon::new(corners.collect::<Vec<_>>(), fill))
        })
    }

    /// Segment by segment: plotters' mitred joins spike at sharp turns.
    fn line(&self, points: &[Point], colour: RGBColor, width: f64) -> Drawn<B> {
        let style = colour.stroke_width((width * self.scale).round() as u32);
        let mut segments = points.windows(2).map(|ends| [self.pixel(ends[0]), self.pixel(ends[1])]);
        segments.try_for_each(|ends| self.area.draw(&PathElement::new(ends, style)))
    }

    fn dashes(&self, points: &[Point], colour: RGBColor, width: f64) -> Drawn<B> {
        const DASH: f64 = 7.0;
        const PERIOD: f64 = 11.5;
        let mut phase = 0.0;
        for ends in points.windows(2) {
            let ((x, y), (dx, dy)) = (ends[0], (ends[1].0 - ends[0].0, ends[1].1 - ends[0].1));
            let length = dx.hypot(dy);
            let along = |distance: f64| {
                let share = distance.clamp(0.0, length) / length;
                (x + dx * share, y + dy * share)
            };
            let starts =
                (0..).map(|i| f64::from(i) * PERIOD - phase).take_while(|&start| start < length);
            for start in starts.filter(|start| start + DASH > 0.0 && length > 0.0) {
                self.line(&[along(start), along(start + DASH)], colour, width)?;
            }
            phase = (phase + length) % PERIOD;
        }
        Ok(())
    }

    fn font(&self, size: f64, colour: RGBColor, anchor: HPos) -> TextStyle<'static> {
        ("sans-serif", size * self.scale)
            .into_font()
            .color(&colour)
            .pos(Pos::new(anchor, VPos::Center))
    }

    fn text(&self, text: &str, at: Point, style: TextStyle) -> Drawn<B> {
        self.area.draw_text(text, &style, self.pixel(at))
    }

    fn pixel(&self, (x, y): Point) -> (i32, i32) {
        ((x * self.scale).round() as i32, (y * self.scale).round() as i32)
    }
}

fn colour(series: &Series) -> RGBColor {
    let [_, red, green, blue] = series.look.colour.to_be_bytes();
    RGBColor(red, green, blue)
}
