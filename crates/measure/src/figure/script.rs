//! A figure as a gnuplot script that holds its own data.

use super::axis::Scale;
use super::model::{Figure, Label, Panel, Series, Style};
use super::palette::Marker;

/// The figure as a script that draws a PNG of its name.
pub fn gnuplot(figure: &Figure) -> String {
    let ((columns, rows), name) = (figure.grid(), figure.name);
    // gnuplot 6 replays a multiplot, and warns at data that is given inside one. So all of it comes
    // first, in named blocks.
    let mut blocks = Vec::new();
    let panels: String =
        figure.panels.iter().map(|part| panel(part, &figure.keys, &mut blocks)).collect();
    [
        format!("# Run: gnuplot {name}.gp"),
        "set encoding utf8".into(),
        format!("set terminal pngcairo noenhanced size 1400,{} font ',11'", 200 + 500 * rows),
        format!("set output '{name}.png'"),
        blocks.concat(),
        "set grid\nset key below height 1".into(),
        format!(
            "set multiplot layout {rows},{columns} title {}.\"\\n\".{}",
            quoted(&figure.title),
            quoted(&figure.subtitle)
        ),
        panels,
        "unset multiplot\n".into(),
    ]
    .join("\n")
}

fn panel(panel: &Panel, keys: &[Series], blocks: &mut Vec<String>) -> String {
    let mut lines = vec![
        "\nunset logscale\nunset arrow\nunset label\nunset object".into(),
        "set autoscale\nset xtics autofreq\nset ytics autofreq".into(),
        format!("set title {}", quoted(&panel.title)),
    ];
    for (name, axis) in [("x", &panel.x), ("y", &panel.y)] {
        lines.push(format!("set {name}label {}\nset format {name} '%g'", quoted(&axis.label)));
        if let Scale::Log(base) = axis.scale {
            lines.push(format!("set logscale {name} {base}"));
        }
        if !axis.chosen_ticks.is_empty() {
            let ticks: Vec<String> = axis.chosen_ticks.iter().map(f64::to_string).collect();
            lines.push(format!("set {name}tics ({})", ticks.join(", ")));
        }
    }
    // gnuplot warns when it has to widen the range of a single value.
    if let Some(&(x, _)) = panel.points().next()
        && x > 0.0
        && panel.points().all(|point| point.0 == x)
    {
        lines.push(format!("set xrange [{:e}:{:e}]", x / 2.0, x * 2.0));
    }
    if panel.has_rows() {
        let tick = |(row, name): (i32, &String)| format!("{} {}", quoted(name), -row);
        let ticks: Vec<String> = (0..).zip(&panel.y.rows).map(tick).collect();
        lines.push(format!("set ytics ({})", ticks.join(", ")));
        lines.push(format!("set yrange [{}:0.5]", 0.5 - ticks.len() as f64));
    }
    if let Some([low, high]) = panel.band.as_ref().map(|band| band.ends) {
        let corners = match panel.has_rows() {
            true => format!("first {low}, graph 0 to first {high}, graph 1"),
            false => format!("graph 0, first {low} to graph 1, first {high}"),
        };
        let fill = "fillcolor rgb '#dcecdc' fillstyle solid noborder";
        lines.push(format!("set object rectangle from {corners} behind {fill}"));
    }
    for ((x, label), row) in panel.marks.iter().zip(1..) {
        let (at, height) = (format!("first {x:e}"), 1.0 - 0.05 * f64::from(row));
        lines.push(format!("set arrow from {at}, graph 0 to {at}, graph 1 nohead dashtype 2"));
        let label = quoted(label);
        lines.push(format!("set label {label} at {at}, graph {height:.2} right offset -0.5,0"));
    }
    for Label { at: (x, y), text, look } in &panel.labels {
        let (text, colour) = (quoted(text), format!("textcolor rgb '#{:06x}'", look.colour));
        lines.push(format!("set label {text} at first {x:e}, {y:e} offset 1,-0.5 {colour}"));
    }
    let mut clauses: Vec<String> =
        panel.series.iter().flat_map(|series| plots(series, blocks)).collect();
    clauses.extend(keys.iter().map(|key| format!("keyentry {}", appearance(key))));
    clauses.extend(panel.band.iter().map(|band| {
        format!(
            "keyentry with boxes fillstyle solid fillcolor rgb '#dcecdc' title {}",
            quoted(&band.label)
        )
    }));
    lines.push(format!("plot {}\n", clauses.join(", \\\n     ")));
    lines.join("\n")
}

fn colour(series: &Series) -> String {
    format!("linecolor rgb '#{:06x}'", series.look.colour)
}

/// The part of a clause that says how a series looks and what it is called.
fn appearance(series: &Series) -> String {
    let marker = match series.look.marker {
        Marker::Square => 5,
        Marker::Circle => 7,
        Marker::Triangle => 9,
        Marker::Wedge => 11,
        Marker::Diamond => 13,
    };
    let style = match series.style {
        Style::Scatter => "points pointtype 7 pointsize 0.3".into(),
        Style::Line => "lines linewidth 2".into(),
        Style::Dashed => "lines dashtype 2 linewidth 2".into(),
        Style::Joined => format!("linespoints pointtype {marker}"),
        Style::Markers => format!("points pointtype {marker}"),
        // Each filled marker follows its hollow twin.
        Style::Rings => format!("points pointtype {} pointsize 2.5", marker - 1),
    };
    format!("with {style} {} title {}", colour(series), quoted(&series.label))
}

/// The clauses that plot a series and its error bars. Their data is added to `blocks`.
fn plots(series: &Series, blocks: &mut Vec<String>) -> Vec<String> {
    let mut block = |rows: String| {
        let name = format!("$data{}", blocks.len() + 1);
        blocks.push(format!("{name} << END\n{rows}END\n"));
        name
    };
    let point = |(x, y): &(f64, f64)| format!("{x:.5e} {y:.5e}\n");
    let points = block(series.points.iter().map(point).collect());
    let mut plots = vec![format!("{points} {}", appearance(series))];
    if !series.bars.is_empty() {
        // A blank line lifts the pen between two bars.
        let bars = block(series.bars.iter().map(|[a, b]| point(a) + &point(b) + "\n").collect());
        plots.push(format!("{bars} with lines {} notitle", colour(series)));
    }
    plots
}

/// Labels come from the data, and gnuplot runs commands in backticks. Between single quotes it
/// expands nothing; the quote itself and the backtick are swapped for look-alikes to be sure.
fn quoted(text: &str) -> String {
    format!("'{}'", text.replace(['\'', '`'], "’").replace(char::is_control, " "))
}
