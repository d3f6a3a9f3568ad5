//! A figure as a gnuplot script that holds its own data.

use super::axis::Scale;
use super::palette::Marker;
use super::{Figure, Panel, Series, Style};

pub(crate) fn gnuplot(figure: &Figure) -> String {
    let (columns, rows) = figure.grid();
    let mut script = format!(
        "# Run: gnuplot {name}.gp\nset encoding utf8\nset terminal pngcairo noenhanced size 1400,{} font ',11'\nset output '{name}.png'\n\
         set grid\nset key below height 1\nset multiplot layout {rows},{columns} title {}.\"\\n\".{}\n",
        200 + 500 * rows,
        quoted(&figure.title),
        quoted(&figure.subtitle),
        name = figure.name,
    );
    script.extend(figure.panels.iter().map(panel));
    script + "unset multiplot\n"
}

fn panel(panel: &Panel) -> String {
    let mut lines = vec![format!(
        "\nunset logscale\nunset arrow\nunset label\nset title {}",
        quoted(&panel.title)
    )];
    for (name, axis) in [("x", &panel.x), ("y", &panel.y)] {
        lines.push(format!("set {name}label {}\nset format {name} '%g'", quoted(&axis.label)));
        if let Scale::Log(base) = axis.scale {
            lines.push(format!("set logscale {name} {base}"));
        }
    }
    for ((x, label), row) in panel.marks.iter().zip(1..) {
        lines.push(format!(
            "set arrow from first {x:e}, graph 0 to first {x:e}, graph 1 nohead dashtype 2"
        ));
        lines.push(format!(
            "set label {} at first {x:e}, graph {:.2} right offset -0.5,0",
            quoted(label),
            1.0 - 0.05 * f64::from(row)
        ));
    }
    let (clauses, data): (Vec<String>, Vec<String>) = panel.series.iter().flat_map(plots).unzip();
    lines.push(format!("plot {}", clauses.join(", \\\n     ")));
    lines.join("\n") + "\n" + &data.concat()
}

/// The clause and the inline data of a series, and of its error bars.
fn plots(series: &Series) -> Vec<(String, String)> {
    let colour = format!("linecolor rgb '#{:06x}'", series.look.colour);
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
    };
    let points: String = series.points.iter().map(|(x, y)| format!("{x:.5e} {y:.5e}\n")).collect();
    let mut plots = vec![(
        format!("'-' with {style} {colour} title {}", quoted(&series.label)),
        points + "e\n",
    )];
    if !series.bars.is_empty() {
        let bars: String = series
            .bars
            .iter()
            .map(|(x, low, high)| format!("{x:.5e} {low:.5e} {low:.5e} {high:.5e}\n"))
            .collect();
        plots.push((format!("'-' with yerrorbars pointsize 0 {colour} notitle"), bars + "e\n"));
    }
    plots
}

/// Labels come from the data, and gnuplot runs commands in backticks. Between single quotes it
/// expands nothing; the quote itself and the backtick are swapped for look-alikes to be sure.
fn quoted(text: &str) -> String {
    format!("'{}'", text.replace(['\'', '`'], "’").replace(char::is_control, " "))
}
