//! The headline results of several runs, side by side.

use std::path::{Path, PathBuf};

use primelab_measure::figure::{Axis, Figure, Panel, Series, palette};
use primelab_measure::numbers::estimate;
use primelab_measure::stats::Estimate;
use serde_json::json;

use crate::analysis::timings::backend_order;
use crate::data::recording::{Recording, Store};
use crate::data::replaced;
use crate::data::table::group;
use crate::error::{Result, StudyError};
use crate::experiments::head_to_head::{self, OWN, Outcome, SETTINGS};
use crate::machines::{Machine, SOURCES, curve};
use crate::report::claim::SLIGHTLY;
use crate::report::{Document, Facts, Names, Pages, Section, prose};
use crate::summary::{Summary, aligned};

/// What programs know the study's own setting by, whatever the pages call it.
const OWN_IN_JSON: &str = "Maurer, as the study ran it";

/// One ratio of one run.
struct Ratio {
    /// Its place in [`SETTINGS`].
    setting: usize,
    backend: String,
    value: Estimate,
}

struct Run {
    machine: Machine,
    ratios: Vec<Ratio>,
}

/// Sets the proved-against-probable ratios of the runs in `folders` side by side, with their
/// machines. It writes `compare.png`, `compare.md` and `compare.html` into `out`, and
/// `compare-curve.png` if the runs have prices.
///
/// # Errors
///
/// If a folder has no data of the experiment `head-to-head`, or `out` cannot be written.
pub fn compare(folders: &[PathBuf], out: &Path) -> Result<Summary> {
    let mut warnings = Vec::new();
    let runs: Vec<Run> =
        folders.iter().map(|folder| read(folder, &mut warnings)).collect::<Result<_>>()?;
    let table = table(&runs);
    let machines = runs.iter().map(|run| &run.machine);
    let alike: Vec<&Machine> =
        machines.filter(|other| other.bits == runs[0].machine.bits).collect();
    let facts = Facts::new()
        .list("warnings", warnings.iter().cloned())
        .figure(figure(&runs))
        .figure(curve::figure("compare-curve", &alike))
        .table("runs", &table[0], table[1..].to_vec());
    let names = Names { html: "compare.html", markdown: "compare.md" };
    let document = Document::new(names, "", vec![Section::written(prose!("compare"), facts)?]);
    let files = Pages { folder: out, images: "" }.files(&mut [document])?;
    warnings.extend(replaced::write_pages(out, files)?);

    let line = |run: &Run| {
        let ratio = |Ratio { setting, backend, value }: &Ratio| {
            let label = SETTINGS[*setting].label;
            let name = if label == OWN.label { OWN_IN_JSON } else { label };
            json!({ "setting": name, "backend": backend, "ratio": value })
        };
        let mut line = json!(run.machine);
        line["ratios"] = run.ratios.iter().map(ratio).collect();
        line.to_string()
    };
    let json_lines = runs.iter().map(line).collect();
    Ok(Summary { table: aligned(&table), json_lines, page: out.join(names.html), warnings })
}

fn read(folder: &Path, warnings: &mut Vec<String>) -> Result<Run> {
    let (name, experiment) = (folder.display().to_string(), head_to_head::EXPERIMENT.name);
    let mut recording = Recording::open(Store::study(folder))?;
    let tables = recording.tables(SOURCES)?;
    let (Some(table), Some(machine)) =
        (tables.get(experiment), Machine::new(&name, &recording.manifest, &tables)?)
    else {
        return Err(StudyError::Data(format!(
            "{name} has no data for {experiment}; measure it with `primelab study run --only \
             {experiment} --out {name}`"
        )));
    };
    warnings.extend(recording.warnings.iter().map(|warning| format!("{name}: {warning}")));
    let rows = table.read()?;
    let (outcome, mut ratios) = (Outcome::new(&rows), Vec::new());
    for backend in outcome.backends() {
        let ratio = |setting: usize| {
            Some(Ratio {
                setting,
                backend: backend.into(),
                value: outcome.ratio(&SETTINGS[setting], backend)?,
            })
        };
        ratios.extend((0..SETTINGS.len()).filter_map(ratio));
    }
    Ok(Run { machine, ratios })
}

/// One column for each run, under a header.
fn table(runs: &[Run]) -> Vec<Vec<String>> {
    let row = |label: &str, cell: &dyn Fn(&Run) -> String| -> Vec<String> {
        [label.to_owned()].into_iter().chain(runs.iter().map(cell)).collect()
    };
    let mut rows = vec![
        row("Run", &|run| run.machine.run.clone()),
        row("Machine", &|run| run.machine.conditions.cpu.clone()),
        row("System", &|run| run.machine.conditions.system.clone()),
        row("Commit", &|run| run.machine.conditions.commit.clone()),
        row("Settings", &|run| {
            format!("{} --seed {}", run.machine.conditions.settings, run.machine.conditions.seed)
        }),
        row("Bits", &|run| run.machine.bits.to_string()),
    ];
    let all = runs.iter().flat_map(|run| &run.ratios);
    for (setting, (_, backend)) in
        group(all, |ratio| (ratio.setting, backend_order(&ratio.backend))).into_keys()
    {
        rows.push(row(&format!("{}, on {backend}", SETTINGS[setting].label), &|run| {
            let found = run
                .ratios
                .iter()
                .find(|ratio| ratio.setting == setting && ratio.backend == backend);
            found.map_or("–".into(), |ratio| estimate(Some(ratio.value), "×"))
        }));
    }
    rows
}

fn figure(runs: &[Run]) -> Figure {
    let is_own = |ratio: &&Ratio| SETTINGS[ratio.setting].label == OWN.label;
    let all = runs.iter().flat_map(|run| &run.ratios).filter(is_own);
    let backends: Vec<&str> =
        group(all, |ratio| backend_order(&ratio.backend)).into_keys().map(|key| key.1).collect();
    let series = |&backend: &&str| {
        let value = |run: &Run| {
            Some(run.ratios.iter().filter(is_own).find(|ratio| ratio.backend == backend)?.value)
        };
        (backend.to_owned(), palette::backend(backend), runs.iter().map(value).collect())
    };
    let names = runs.iter().map(|run| format!("{}, {} bits", run.machine.run, run.machine.bits));
    let panel = Panel::new("", Axis::linear("Maurer's time ÷ Miller-Rabin's"), Axis::rows(names))
        .with(Series::side_by_side(backends.iter().map(series).collect()))
        .band(SLIGHTLY, "The study's \"20–30% faster\"");
    Figure::new("compare", OWN.label, "Adjusted means, with 95% intervals", vec![panel])
}
