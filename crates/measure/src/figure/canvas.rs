//! Lines, markers and text on a plotters surface. Lengths are in points.

use std::sync::Once;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::model::{Point, Series, Style};
use super::palette::{Look, Marker};

pub(super) type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

/// A text's size, colour and alignment.
#[derive(Clone, Copy)]
pub(super) struct Type(pub(super) f64, pub(super) RGBColor, pub(super) HPos);

/// Gives plotters the embedded font. It looks for no other, so anything else in the process that
/// draws with plotters needs this too.
pub fn register_font() {
    static FONT: Once = Once::new();
    FONT.call_once(|| {
        // If the embedded font were unreadable, the first text would report it.
        let _ = plotters::style::register_font(
            "sans-serif",
            FontStyle::Normal,
            dejavu::sans::regular(),
        );
    });
}

/// How wide `text` is at this size.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    register_font();
    // It is measured large, because the answer is a whole number.
    let measured = ("sans-serif", 100.0).into_font().box_size(text);
    measured.map_or(0.0, |(width, _)| f64::from(width) * size / 100.0)
}

pub(super) struct Canvas<B: DrawingBackend> {
    pub(super) area: DrawingArea<B, Shift>,
    /// Pixels to the point.
    pub(super) scale: f64,
    /// How far to move text down, as a share of its size.
    pub(super) text_drop: f64,
}

impl<B: DrawingBackend> Canvas<B> {
    pub(super) fn stroke(&self, series: &Series, points: &[Point]) -> Drawn<B> {
        match series.style {
            Style::Line => self.line(points, colour(series), 2.4),
            Style::Joined => self.line(points, colour(series), 1.7),
            Style::Dashed => self.dashes(points, colour(series), 1.7),
            Style::Scatter | Style::Markers | Style::Rings => Ok(()),
        }
    }

    pub(super) fn markers(&self, series: &Series, points: &[Point]) -> Drawn<B> {
        let (radius, fill) = match series.style {
            Style::Scatter => (1.7, colour(series).mix(0.4).filled()),
            Style::Joined => {
                (if series.points.len() > 25 { 2.6 } else { 3.6 }, colour(series).filled())
            }
            Style::Markers => (4.6, colour(series).filled()),
            Style::Rings => (8.5, colour(series).stroke_width((2.0 * self.scale) as u32)),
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
            let corners =
                outline.iter().map(|corner| (x + corner.0 * radius, y + corner.1 * radius));
            if series.style == Style::Rings {
                let closed: Vec<Point> = corners.cycle().take(outline.len() + 1).collect();
                return self.line(&closed, colour(series), 2.0);
            }
            let corners: Vec<_> = corners.map(|corner| self.pixel(corner)).collect();
            self.area.draw(&Polygon::new(corners, fill))
        })
    }

    /// Segment by segment: plotters' mitred joins spike at sharp turns.
    pub(super) fn line(&self, points: &[Point], colour: RGBColor, width: f64) -> Drawn<B> {
        let style = colour.stroke_width((width * self.scale).round() as u32);
        let mut segments = points.windows(2).map(|ends| [self.pixel(ends[0]), self.pixel(ends[1])]);
        segments.try_for_each(|ends| self.area.draw(&PathElement::new(ends, style)))
    }

    pub(super) fn dashes(&self, points: &[Point], colour: RGBColor, width: f64) -> Drawn<B> {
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

    pub(super) fn rectangle(&self, from: Point, to: Point, colour: RGBColor) -> Drawn<B> {
        self.area.draw(&Rectangle::new([self.pixel(from), self.pixel(to)], colour.filled()))
    }

    /// Writes `text`, smaller than asked if it would be wider than `room`.
    pub(super) fn text(&self, text: &str, at: Point, kind: Type, room: f64) -> Drawn<B> {
        let (style, size) = self.style(text, kind, room);
        self.area.draw_text(text, &style, self.pixel((at.0, at.1 + size * self.text_drop)))
    }

    /// The same, running upward.
    pub(super) fn upright_text(&self, text: &str, at: Point, kind: Type, room: f64) -> Drawn<B> {
        let style = self.style(text, kind, room).0.transform(FontTransform::Rotate270);
        self.area.draw_text(text, &style, self.pixel(at))
    }

    fn style(
        &self,
        text: &str,
        Type(size, colour, anchor): Type,
        room: f64,
    ) -> (TextStyle<'static>, f64) {
        let size = size * (room / text_width(text, size)).min(1.0);
        let font = ("sans-serif", size * self.scale).into_font();
        (font.color(&colour).pos(Pos::new(anchor, VPos::Center)), size)
    }

    fn pixel(&self, (x, y): Point) -> (i32, i32) {
        ((x * self.scale).round() as i32, (y * self.scale).round() as i32)
    }
}

pub(super) fn colour(series: &Series) -> RGBColor {
    ink(series.look)
}

pub(super) fn ink(look: Look) -> RGBColor {
    let [_, red, green, blue] = look.colour.to_be_bytes();
    RGBColor(red, green, blue)
}
