//! A race between any generators at any sizes.

use std::path::Path;

use primelab_arith::Backend;
use primelab_generate::{DefaultBound, Method};
use primelab_measure::figure::{self, Axis, Figure, Panel, Series, palette};
use primelab_measure::numbers::estimate;
use serde_json::json;

use crate::analysis::plots::{size_axis, time_axis};
use crate::analysis::timings::{MILLISECONDS, Timings};
use crate::contender_spec::ContenderSpec;
use crate::data::recording::{Recording, Store};
use crate::data::{replaced, staging};
use crate::error::{Result, StudyError};
use crate::experiments::parts::pricing;
use crate::harness::searches::{BATCHED_BITS, Contender, race};
use crate::harness::{self, Event, Plan, Task};
use crate::paper::conditions;
use crate::report::{Document, Facts, Names, Pages, Section, prose};
use crate::settings::{DEFAULT_SEED, Settings};
use crate::summary::{Summary, aligned};

const NAME: &str = "race";

/// Times some generators against the first of them, as the study's experiments do.
#[derive(Clone, Debug)]
#[must_use]
pub struct Race {
    specs: Vec<ContenderSpec>,
    sizes: Vec<u32>,
    samples: Option<u32>,
    backends: Vec<Backend>,
    seed: u64,
    svg: bool,
}

impl Race {
    /// Each method at each size, on the fastest backend, with the seed 2007.
    pub fn new(methods: &[Method], sizes: &[u32]) -> Self {
        Self::between(&methods.iter().map(|&method| method.into()).collect::<Vec<_>>(), sizes)
    }

    /// The same for methods that have settings.
    #[doc(hidden)]
    pub fn between(specs: &[ContenderSpec], sizes: &[u32]) -> Self {
        let mut sizes = sizes.to_vec();
        sizes.sort_unstable();
        sizes.dedup();
        let backends = vec![Backend::auto()];
        Self {
            specs: specs.to_vec(),
            sizes,
            samples: None,
            backends,
            seed: DEFAULT_SEED,
            svg: false,
        }
    }

    /// Primes for each size and method. The default is 100, and fewer above 1024 bits.
    pub fn samples(mut self, samples: u32) -> Self {
        self.samples = Some(samples);
        self
    }

    /// The arithmetic that every method runs on.
    pub fn backend(self, backend: Backend) -> Self {
        self.backends(&[backend])
    }

    /// Runs every method on each of these. A ratio is always within one backend.
    #[doc(hidden)]
    pub fn backends(mut self, backends: &[Backend]) -> Self {
        self.backends = backends.to_vec();
        self
    }

    /// Whether to write `race.svg` too. One that is there already is always redrawn.
    #[doc(hidden)]
    pub fn svg(mut self, svg: bool) -> Self {
        self.svg = svg;
        self
    }

    /// The seed that fixes every candidate.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Measures, and writes `race.csv`, `race.json`, `race.png`, `race.md` and `race.html` into
    /// `folder`. Like a [`Study`](crate::Study), it resumes, and keeps the data that it replaces.
    ///
    /// # Errors
    ///
    /// If a method cannot make a size, or the folder cannot be written.
    pub fn run(&self, folder: &Path, mut observe: impl FnMut(Event)) -> Result<Summary> {
        let mut race = self.clone();
        for spec in remove_repeats(&mut race.specs) {
            observe(Event::Note(&format!(
                "{spec} is named more than once, and runs once; to race a method against itself, \
                 give it settings, as in maurer,maurer:cutoff=best"
            )));
        }
        for backend in remove_repeats(&mut race.backends) {
            observe(Event::Note(&format!(
                "the backend {backend} is named more than once, and runs once"
            )));
        }
        let settings = Settings {
            race: Some(format!("--method {} --bits {}", joined(&race.specs), joined(&race.sizes))),
            samples: race.samples,
            backend: Some(joined(&race.backends)),
            ..Settings::default()
        };
        let store = Store {
            root: folder.into(),
            tables: folder.into(),
            manifest: folder.join("race.json"),
        };
        staging::spare_keys(
            ["md", "html", "png", "svg"].map(|end| folder.join(NAME).with_extension(end)),
        )?;
        harness::record(&store, &settings, race.seed, &[race.plan(&settings)?], &mut observe)?;
        race.report(Recording::open(store)?, folder)
    }

    fn plan(&self, settings: &Settings) -> Result<Plan> {
        settings.check()?;
        if self.specs.is_empty() || self.sizes.is_empty() || self.backends.is_empty() {
            return Err(StudyError::Settings("a race needs a method and a size".into()));
        }
        let on = |&backend: &Backend| self.specs.iter().map(move |spec| spec.contender(backend));
        let contenders: Vec<Contender> = self.backends.iter().flat_map(on).collect();
        let mut tasks: Vec<Task> = Vec::new();
        for &bits in &self.sizes {
            // What a method cannot do is refused now, and not after the others have run.
            for contender in &contenders {
                contender.request(bits, &[]).build()?;
            }
            let primes = self.samples.unwrap_or(settings.samples_for_controls(bits, 0, 100).max(8));
            let batch = if bits <= BATCHED_BITS { primes.div_ceil(20) } else { 1 };
            tasks.extend(race(&contenders, self.seed, bits, primes, batch));
        }
        if self.specs.iter().any(ContenderSpec::needs_prices) {
            tasks.extend(pricing::pilot(&self.backends, self.seed, &self.sizes));
        }
        Ok(Plan { name: NAME, tasks })
    }

    fn report(&self, mut recording: Recording, folder: &Path) -> Result<Summary> {
        let rows = recording.tables([NAME])?.timings(NAME)?;
        let rows = Timings::all(&rows);
        let (table, json_lines) = self.results(&rows);
        let figure = self.figure(&rows);
        let mut files = Vec::new();
        let svg = folder.join("race.svg");
        if self.svg || svg.exists() {
            files.push((svg, figure::svg(&figure).map_err(StudyError::Drawing)?.into_bytes()));
        }
        let divides = |spec: &ContenderSpec| {
            matches!(spec.method.default_bound(), DefaultBound::Fixed(_) | DefaultBound::Square)
        };
        let has_lanes = self.backends.iter().any(|backend| backend.lanes() > 1);
        let facts = Facts::new()
            .text("first", &self.specs[0])
            .flag("by_rule", self.specs.iter().any(ContenderSpec::needs_prices))
            .flag("in_lanes", has_lanes && self.specs.iter().any(divides))
            .figure(figure)
            .table("times", &table[0], table[1..].to_vec());
        let names = Names { html: "race.html", markdown: "race.md" };
        let sections = vec![
            Section::written(prose!("race"), facts)?,
            conditions::section(&recording.manifest)?,
        ];
        let document = Document::new(names, "", sections);
        files.extend(Pages { folder, images: "" }.files(&mut [document])?);
        recording.warnings.extend(replaced::write_pages(folder, files)?);
        let page = folder.join(names.html);
        Ok(Summary { table: aligned(&table), json_lines, page, warnings: recording.warnings })
    }

    /// The table with its header, and its rows as JSON.
    fn results(&self, rows: &Timings) -> (Vec<Vec<String>>, Vec<String>) {
        let against = format!("÷ {}, adjusted", self.specs[0]);
        let header = ["Bits", "Method", "Time (ms)", &against, "Plain", "Backend", "Cutoff"];
        let (mut table, mut lines) = (vec![header.map(String::from).to_vec()], Vec::new());
        for backend in self.backends.iter().map(|backend| backend.name()) {
            for (bits, rows) in rows.backend(backend).by_size() {
                let first = own(&rows, &self.specs[0]);
                for spec in &self.specs {
                    let rows = own(&rows, spec);
                    let (time, ratio) = (rows.mean(MILLISECONDS), rows.time_over(&first));
                    let plain = rows.plain_time_over(&first);
                    let cutoff = rows.0.first().map(|row| row.cutoff).filter(|&cutoff| cutoff > 0);
                    table.push(vec![
                        bits.to_string(),
                        spec.to_string(),
                        estimate(time, ""),
                        estimate(ratio, ""),
                        estimate(plain, ""),
                        backend.into(),
                        cutoff.map_or("–".into(), |cutoff| cutoff.to_string()),
                    ]);
                    let line = json!({
                        "bits": bits,
                        "method": spec.to_string(),
                        "backend": backend,
                        "milliseconds": time,
                        "ratio": ratio,
                        "plain_ratio": plain,
                    });
                    lines.push(line.to_string());
                }
            }
        }
        (table, lines)
    }

    fn figure(&self, rows: &Timings) -> Figure {
        // A method's own colour cannot tell its settings apart.
        let is_plain = self.specs.iter().all(|spec| *spec == spec.method.into());
        let style =
            |(index, spec): (usize, &ContenderSpec)| match palette::method(spec.method.name()) {
                (label, look) if is_plain => (label.to_owned(), look),
                _ => (spec.to_string(), palette::nth(index)),
            };
        let styles: Vec<_> = self.specs.iter().enumerate().map(style).collect();
        let (mut times, mut ratios) = (Vec::new(), Vec::new());
        for backend in &self.backends {
            let rows = rows.backend(backend.name());
            let y = Axis::log("Time ÷ that of the first");
            let mut time = Panel::new(&format!("Times on {backend}"), size_axis(), time_axis());
            let mut ratio = Panel::new(&format!("Ratios on {backend}"), size_axis(), y);
            for (spec, (label, look)) in self.specs.iter().zip(&styles) {
                let point = |(bits, rows): (u32, Timings)| {
                    Some((
                        f64::from(bits),
                        own(&rows, spec).time_over(&own(&rows, &self.specs[0]))?,
                    ))
                };
                let points = rows.by_size().into_iter().filter_map(point);
                time = time.with([Series::estimates(label, *look, own(&rows, spec).means())]);
                ratio = ratio.with([Series::estimates(label, *look, points)]);
            }
            times.push(time);
            ratios.push(ratio);
        }
        times.extend(ratios);
        Figure::new(NAME, "Generating one prime", &rows.subtitle(), times)
    }
}

fn own<'a>(rows: &Timings<'a>, spec: &ContenderSpec) -> Timings<'a> {
    rows.method(spec.method.name()).variant(&spec.variant())
}

fn joined<T: ToString>(items: &[T]) -> String {
    items.iter().map(T::to_string).collect::<Vec<_>>().join(",")
}

/// Keeps the first mention of each item, and returns the later ones.
fn remove_repeats<T: PartialEq>(items: &mut Vec<T>) -> Vec<T> {
    let mut repeats = Vec::new();
    for item in std::mem::take(items) {
        if items.contains(&item) { repeats.push(item) } else { items.push(item) }
    }
    repeats
}
