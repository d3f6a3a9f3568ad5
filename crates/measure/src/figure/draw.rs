//! Laying a figure out. Lengths are in points.

use plotters::prelude::{DrawingBackend, IntoDrawingArea, RGBColor, SVGBackend, WHITE};
use plotters::style::text_anchor::HPos::{Center, Left, Right};

use super::canvas::{Canvas, Drawn, Type, colour, ink, text_width};
use super::labels::Page;
use super::model::{Figure, Panel, Point, Series, Style};

const HEADING: f64 = 62.0;
const LEGEND_ROW: f64 = 23.0;
/// The room for the sample of a line before its label in the legend.
const SAMPLE: f64 = 38.0;
const MARK_ROW: f64 = 18.0;
const TICK_SIZE: f64 = 15.0;
const LABEL_SIZE: f64 = 17.0;
const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);
const SOFT_INK: RGBColor = RGBColor(0x55, 0x55, 0x55);
const GRID: RGBColor = RGBColor(0xe3, 0xe3, 0xe3);
const SHADE: RGBColor = RGBColor(0xdc, 0xec, 0xdc);

/// A single panel gets a narrower page, so that its text is larger on a small screen.
fn width(figure: &Figure) -> f64 {
    if figure.grid().0 == 1 { 740.0 } else { 1000.0 }
}

fn panel_height(figure: &Figure) -> f64 {
    match (figure.grid(), &figure.panels[..]) {
        (_, [panel]) if panel.has_rows() => {
            // A label is taller than a marker.
            let row = if panel.labels.is_empty() { 58.0 } else { 68.0 };
            85.0 + row * panel.y.rows.len() as f64
        }
        ((1, _), _) => 380.0,
        ((3, 1), _) => 350.0,
        ((_, 1), _) => 390.0,
        _ => 310.0,
    }
}

/// The figure's width and height.
pub(super) fn size(figure: &Figure) -> [f64; 2] {
    let legend = LEGEND_ROW * legend(figure).len() as f64;
    [width(figure), HEADING + panel_height(figure) * figure.grid().1 as f64 + legend + 12.0]
}

/// A label in the legend, with its series, or with none if it explains a band.
type Entry<'a> = (&'a str, Option<&'a Series>);

fn entry_width(entry: &Entry) -> f64 {
    SAMPLE + text_width(entry.0, LABEL_SIZE) + 24.0
}

/// Each label once, in as few rows as will hold them.
fn legend(figure: &Figure) -> Vec<Vec<Entry<'_>>> {
    let series = figure.keys.iter().chain(figure.panels.iter().flat_map(|panel| &panel.series));
    let bands = figure.panels.iter().flat_map(|panel| &panel.band);
    let entries = series
        .map(|series| (series.label.as_str(), Some(series)))
        .chain(bands.map(|band| (band.label.as_str(), None)));
    let mut rows: Vec<Vec<Entry>> = Vec::new();
    for entry in entries {
        if entry.0.is_empty() || rows.iter().flatten().any(|other| other.0 == entry.0) {
            continue;
        }
        let fits = |row: &[Entry]| {
            row.iter().chain([&entry]).map(entry_width).sum::<f64>() < width(figure) - 20.0
        };
        match rows.last_mut() {
            Some(row) if fits(row) => row.push(entry),
            _ => rows.push(vec![entry]),
        }
    }
    rows
}

/// The figure as an SVG document. The error says what could not be drawn.
pub fn svg(figure: &Figure) -> Result<String, String> {
    // plotters places things on whole pixels, so give it several to the point.
    const SCALE: f64 = 3.0;
    let ([width, height], mut text) = (size(figure), String::new());
    let pixels = [width, height].map(|length| (length * SCALE) as u32);
    draw(figure, SVGBackend::with_string(&mut text, pixels.into()), SCALE, 0.0)?;
    let drawn = format!("width=\"{}\" height=\"{}\"", pixels[0], pixels[1]);
    Ok(text.replacen(&drawn, &format!("width=\"{width}\" height=\"{height}\""), 1))
}

/// Draws `figure` at `scale` pixels to the point.
pub(super) fn draw<B: DrawingBackend>(
    figure: &Figure,
    backend: B,
    scale: f64,
    text_drop: f64,
) -> Result<(), String> {
    let canvas = Canvas { area: backend.into_drawing_area(), scale, text_drop };
    draw_page(&canvas, figure).map_err(|error| format!("{}: {error}", figure.name))
}

fn draw_page<B: DrawingBackend>(canvas: &Canvas<B>, figure: &Figure) -> Drawn<B> {
    let (width, (columns, rows)) = (width(figure), figure.grid());
    canvas.area.fill(&WHITE)?;
    canvas.text(&figure.title, (width / 2.0, 20.0), Type(23.0, INK, Center), width - 20.0)?;
    canvas.text(
        &figure.subtitle,
        (width / 2.0, 45.0),
        Type(15.0, SOFT_INK, Center),
        width - 20.0,
    )?;
    let size = ((width - 10.0) / columns as f64, panel_height(figure));
    for (i, panel) in figure.panels.iter().enumerate() {
        let corner = (size.0 * (i % columns) as f64, HEADING + size.1 * (i / columns) as f64);
        draw_panel(canvas, figure, panel, corner, size)?;
    }
    for (row, entries) in legend(figure).into_iter().enumerate() {
        let y = HEADING + size.1 * rows as f64 + LEGEND_ROW * (row as f64 + 0.6);
        let mut x = ((width - entries.iter().map(entry_width).sum::<f64>()) / 2.0 + 12.0).max(5.0);
        for entry @ (label, series) in entries {
            if let Some(series) = series {
                canvas.stroke(series, &[(x, y), (x + 30.0, y)])?;
                canvas.markers(series, &[(x + 15.0, y)])?;
            } else {
                canvas.rectangle((x, y - 8.0), (x + 30.0, y + 8.0), SHADE)?;
            }
            canvas.text(label, (x + SAMPLE, y), Type(LABEL_SIZE, INK, Left), width - x - SAMPLE)?;
            x += entry_width(&entry);
        }
    }
    canvas.area.present()
}

fn draw_panel<B: DrawingBackend>(
    canvas: &Canvas<B>,
    figure: &Figure,
    panel: &Panel,
    corner: Point,
    size: Point,
) -> Drawn<B> {
    // Panels that show the same quantity over the same axis share their range.
    let same_axes =
        |other: &&Panel| other.y.label == panel.y.label && other.x.label == panel.x.label;
    let alike = || figure.panels.iter().filter(same_axes);
    let band = |wanted: bool| panel.band.iter().filter(move |_| wanted).flat_map(|band| band.ends);
    let across_values =
        panel.points().map(|point| point.0).chain(panel.marks.iter().map(|mark| mark.0));
    let x = panel.x.fit(across_values.chain(band(panel.has_rows())));
    let y = panel
        .y
        .fit(alike().flat_map(Panel::points).map(|point| point.1).chain(band(!panel.has_rows())));

    let top = corner.1 + if panel.title.is_empty() { 6.0 } else { 26.0 };
    let bottom = corner.1 + size.1 - 52.0;
    // The marks' labels have a strip of their own above the data.
    let label_rows = alike().map(|other| other.marks.len()).max().unwrap_or(0);
    let height = bottom - top - MARK_ROW * label_rows as f64;
    let y_ticks = panel.y.ticks(&y, height / 34.0);
    let tick_size = if panel.has_rows() { LABEL_SIZE } else { TICK_SIZE };
    let widest = y_ticks.iter().map(|tick| text_width(&tick.1, tick_size)).fold(20.0, f64::max);
    let tick_room = widest.min(size.0 * 0.42);
    let left = corner.0 + tick_room + if panel.y.label.is_empty() { 18.0 } else { 42.0 };
    let right = corner.0 + size.0 - 14.0;
    let across = |value: f64| left + x.position(value) * (right - left);
    let up = |value: f64| bottom - y.position(value) * height;
    let place = |point: &Point| (across(point.0), up(point.1));

    match panel.band.as_ref().map(|band| band.ends) {
        Some([a, b]) if panel.has_rows() => {
            canvas.rectangle((across(a), top), (across(b), bottom), SHADE)?
        }
        Some([a, b]) => canvas.rectangle((left, up(b)), (right, up(a)), SHADE)?,
        None => {}
    }
    for (value, label) in panel.x.ticks(&x, ((right - left) / 50.0).min(12.0)) {
        canvas.line(&[(across(value), top), (across(value), bottom)], GRID, 0.9)?;
        canvas.text(&label, (across(value), bottom + 13.0), Type(TICK_SIZE, INK, Center), 80.0)?;
    }
    for (value, label) in y_ticks {
        // Named rows have their lines between them.
        let level = up(if panel.has_rows() { value - 0.5 } else { value });
        canvas.line(&[(left, level), (right, level)], GRID, 0.9)?;
        canvas.text(&label, (left - 6.0, up(value)), Type(tick_size, INK, Right), tick_room)?;
    }
    canvas.line(&[(left, top), (left, bottom), (right, bottom)], INK, 1.0)?;
    let (middle, caption) = ((left + right) / 2.0, Type(LABEL_SIZE, INK, Center));
    canvas.text(
        &panel.title,
        (middle, top - 14.0),
        Type(18.0, INK, Center),
        right - left + 20.0,
    )?;
    canvas.text(&panel.x.label, (middle, bottom + 35.0), caption, right - left + 20.0)?;
    let beside = (corner.0 + 17.0, (top + bottom) / 2.0);
    canvas.upright_text(&panel.y.label, beside, caption, bottom - top + 30.0)?;

    // Each label gets a row of its own, to the left of its line where there is room. The rightmost
    // line is the tallest, so that no label crosses another's line.
    let mut marks: Vec<&(f64, String)> = panel.marks.iter().collect();
    marks.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (row, (value, label)) in marks.into_iter().enumerate() {
        let (line, level) = (across(*value), top + 9.0 + MARK_ROW * row as f64);
        canvas.dashes(&[(line, level - 7.0), (line, bottom)], SOFT_INK, 1.1)?;
        let length = text_width(label, TICK_SIZE);
        let fits_left = line - length - 8.0 > left;
        let start = if fits_left { line - length - 5.0 } else { (line + 5.0).min(right - length) };
        canvas.text(label, (start, level), Type(TICK_SIZE, INK, Left), right - left)?;
    }
    for series in &panel.series {
        for bar in &series.bars {
            canvas.line(&bar.each_ref().map(place), colour(series), 1.5)?;
        }
        let placed: Vec<Point> = series.points.iter().map(place).collect();
        canvas.stroke(series, &placed)?;
        canvas.markers(series, &placed)?;
    }
    draw_labels(canvas, panel, [(left, top), (right, bottom)], place)
}

fn draw_labels<B: DrawingBackend>(
    canvas: &Canvas<B>,
    panel: &Panel,
    corners: [Point; 2],
    place: impl Fn(&Point) -> Point,
) -> Drawn<B> {
    let mut page = Page { corners, taken: Vec::new() };
    for series in panel.series.iter().filter(|_| !panel.labels.is_empty()) {
        let placed: Vec<Point> = series.points.iter().map(&place).collect();
        if matches!(series.style, Style::Line | Style::Dashed | Style::Joined) {
            placed.windows(2).for_each(|ends| page.take_line([ends[0], ends[1]]));
        }
        series.bars.iter().for_each(|bar| page.take_line(bar.each_ref().map(&place)));
        page.taken.extend(placed);
    }
    for label in &panel.labels {
        let width = text_width(&label.text, LABEL_SIZE).min((corners[1].0 - corners[0].0) / 2.0);
        let found = page.place(place(&label.at), (width, LABEL_SIZE));
        if let Some(leader) = found.leader {
            canvas.line(&leader, SOFT_INK, 0.8)?;
        }
        canvas.text(&label.text, found.centre, Type(LABEL_SIZE, ink(label.look), Center), width)?;
    }
    Ok(())
}
