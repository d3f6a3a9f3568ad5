//! `primelab study`.

use std::ffi::OsStr;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Args, Subcommand};
use indicatif::HumanDuration;
use primelab_arith::Backend;
use primelab_generate::Method;
use primelab_study::{ContenderSpec, Event, Export, Profile, Study, Summary};

use crate::output::{self, Answer, Output};
use crate::{arguments, progress};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Run the experiments into DIR/data, then write the report into DIR/reports. If it is
    /// interrupted, run the same command to resume
    #[command(after_help = "\
Examples:
  primelab study run --profile quick
  primelab study run --only cutoff --out mine
  primelab study run --only fig4 --cutoff best --max-bits 2048 --out mine")]
    Run(Run),
    /// Write DIR/reports again from DIR/data, without measuring
    #[command(
        after_help = "Example:\n  primelab study report --out mine --export xlsx,gnuplot,svg"
    )]
    Report(Report),
    /// Time generators against each other, and give the ratios with confidence intervals
    #[command(after_help = "\
Examples:
  primelab study race --method incremental,proven --bits 256,512 --out mine
  primelab study race --method miller-rabin-trial:cutoff=best,maurer:cutoff=best,maurer \\
      --bits 512,1024 --backend portable,num-bigint --out mine
  primelab study race --method maurer,maurer:q=1/3-1/2,maurer:q=0.75 --bits 512 --out mine")]
    Race(Race),
    /// Show the main results of several runs side by side, with their machines
    #[command(after_help = "Example:\n  primelab study compare laptop server --out both")]
    Compare(Compare),
    /// List the experiments, and what each asks
    #[command(after_help = "Example:\n  primelab study list")]
    List {
        /// Print the questions even into a pipe, which otherwise gets only the names
        #[arg(long)]
        long: bool,
    },
    /// Print the fastest limits for trial division that DIR/data shows: for the tuned generators,
    /// and then for the study's two methods
    #[command(after_help = "Example:\n  primelab study bounds --out mine")]
    Bounds(Folder),
}

#[derive(Args)]
pub(crate) struct Run {
    /// How much to measure: about a minute, or up to twenty
    #[arg(long, default_value = "full")]
    #[arg(value_parser = arguments::one_of([Profile::Quick, Profile::Full], profile_name))]
    profile: Profile,
    /// Run only these experiments, and leave the others' data alone
    #[arg(long, value_name = "EXPERIMENT", value_delimiter = ',')]
    only: Vec<String>,
    /// The smallest size in bits
    #[arg(long, value_name = "K")]
    min_bits: Option<u32>,
    /// The largest size in bits, which may be above the usual 1024
    #[arg(long, value_name = "K")]
    max_bits: Option<u32>,
    /// Primes for each size and method [default: set by the profile]
    #[arg(long, value_name = "N")]
    samples: Option<u32>,
    /// The seed that fixes every candidate [default: 2007]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Run everything on this backend [default: each experiment chooses]
    #[arg(long, value_name = "B")]
    backend: Option<Backend>,
    /// How far trial division goes in Figures 3 and 4: as in the 2007 study, or as is fastest on
    /// this machine
    #[arg(long, default_value = "study", value_parser = ["study", "best"])]
    cutoff: String,
    #[command(flatten)]
    report: Report,
}

#[derive(Args)]
pub(crate) struct Report {
    #[command(flatten)]
    folder: Folder,
    /// Also write these into DIR/reports
    #[arg(long, value_name = "FORMATS", value_delimiter = ',')]
    #[arg(value_parser = arguments::one_of(Export::ALL.iter().copied(), Export::name))]
    export: Vec<Export>,
}

#[derive(Args)]
pub(crate) struct Folder {
    /// The folder that holds data/ and reports/
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
}

#[derive(Args)]
pub(crate) struct Race {
    /// The generators to compare. Each name may be followed by any of :cutoff=study|best|N,
    /// :rounds=T and :pretest. maurer also takes :base-case=BITS, and q's share of the bits, as
    /// :q=0.5 or :q=1/3-1/2. Each ratio is against the first one on the same backend
    #[arg(long, value_name = "A,B,...", required = true, value_delimiter = ',')]
    #[arg(value_parser = ContenderParser)]
    method: Vec<ContenderSpec>,
    /// The sizes in bits
    #[arg(long, value_name = "K,K,...", required = true, value_delimiter = ',')]
    bits: Vec<u32>,
    /// Primes for each size and method [default: 100, and fewer above 1024 bits]
    #[arg(long, value_name = "N")]
    samples: Option<u32>,
    /// The arithmetic to use: auto, or names from `primelab backends`. The paper runs the
    /// study's methods on num-bigint, gmp and portable
    #[arg(long, value_name = "B,...", default_value = "auto", value_delimiter = ',')]
    backend: Vec<Backend>,
    /// Also write the figure in this format
    #[arg(long, value_name = "FORMAT", value_parser = ["svg"])]
    export: Option<String>,
    /// The seed that fixes every candidate [default: 2007]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// The folder for race.csv, race.png and race.html
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
pub(crate) struct Compare {
    /// Folders that each hold a run's data/
    #[arg(value_name = "DIR", required = true, num_args = 2..)]
    runs: Vec<PathBuf>,
    /// The folder for compare.png and compare.html
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
}

/// Reads a contender, and lists the generators in the help and in completions.
#[derive(Clone)]
struct ContenderParser;

impl TypedValueParser for ContenderParser {
    type Value = ContenderSpec;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<ContenderSpec, clap::Error> {
        StringValueParser::new()
            .try_map(|text| text.parse::<ContenderSpec>())
            .parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Method::ALL.iter().map(|method| PossibleValue::new(method.name()))))
    }
}

fn profile_name(profile: Profile) -> &'static str {
    if profile == Profile::Quick { "quick" } else { "full" }
}

pub(super) fn run(command: Command, output: &mut Output) -> Result<Answer> {
    match command {
        Command::Run(run) => {
            measure(&run)?;
            draw(&run.report, output)?;
            output.flush()?;
            print_closing_notes(&run);
        }
        Command::Report(report) => draw(&report, output)?,
        Command::Race(asked) => {
            let mut race = primelab_study::Race::between(&asked.method, &asked.bits)
                .backends(&asked.backend)
                .svg(asked.export.is_some());
            if let Some(samples) = asked.samples {
                race = race.samples(samples);
            }
            if let Some(seed) = asked.seed {
                race = race.seed(seed);
            }
            summarise(&race.run(&asked.out, show_progress())?, asked.json, output)?;
        }
        Command::Compare(asked) => {
            summarise(&primelab_study::compare(&asked.runs, &asked.out)?, asked.json, output)?;
        }
        Command::Bounds(folder) => {
            output.line(primelab_study::trial_bounds(&folder.out)?.trim_end())?
        }
        // A script gets bare names, and a person their questions too.
        Command::List { long } => {
            for (name, question) in primelab_study::questions() {
                match long || std::io::stdout().is_terminal() {
                    true => output.line(format_args!("{name:14}{question}"))?,
                    false => output.line(name)?,
                }
            }
        }
    }
    Ok(Answer::Yes)
}

fn measure(run: &Run) -> Result<()> {
    let mut study = run.only.iter().fold(Study::new(run.profile), |study, name| study.only(name));
    if let Some(min_bits) = run.min_bits {
        study = study.min_bits(min_bits);
    }
    if let Some(max_bits) = run.max_bits {
        study = study.max_bits(max_bits);
    }
    if let Some(samples) = run.samples {
        study = study.samples(samples);
    }
    if let Some(seed) = run.seed {
        study = study.seed(seed);
    }
    if let Some(backend) = run.backend {
        study = study.backend(backend);
    }
    study = study.best_cutoffs(run.cutoff == "best");

    Ok(study.run(&run.report.folder.out, show_progress())?)
}

/// A bar on a terminal, and elsewhere a line for each block.
fn show_progress() -> impl FnMut(Event) {
    let (started, mut current, mut _job) = (Instant::now(), 0, None);
    move |event| match event {
        Event::Progress { experiment, done, block, blocks, .. } if progress::is_shown() => {
            let (experiment, spent) = (experiment.to_owned(), started.elapsed());
            _job = Some(progress::Job::new(move |_| {
                let left = (done > 0.01)
                    .then(|| HumanDuration(spent.mul_f64((1.0 - done).max(0.0) / done)));
                let left = left.map_or(String::new(), |left| format!("{left} left"));
                format!("{experiment:14} {} block {block}/{blocks}  {left}", progress::gauge(done))
            }));
        }
        Event::Progress { block, blocks, .. } if block != current => {
            current = block;
            output::note(format_args!("measuring block {block} of {blocks}"));
        }
        Event::Note(note) => output::note(note),
        _ => {}
    }
}

fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| output::note(format_args!("warning: {warning}")));
}

/// Standard output gets the page's name alone, so that a script can open it.
fn draw(report: &Report, output: &mut Output) -> Result<()> {
    let folder = &report.folder.out;
    warn(&primelab_study::report(folder, &report.export)?);
    let lines = textwrap::Options::new(80).word_splitter(textwrap::WordSplitter::NoHyphenation);
    let answer = textwrap::fill(&primelab_study::answer(folder)?, lines);
    output::aside(format_args!("\n{answer}\n\nOpen the paper in a browser:"));
    output.line(folder.join("reports").join("index.html").display())
}

/// The last words of a run: whether it was only a quick one, and where the figures are that it was
/// asked for.
fn print_closing_notes(run: &Run) {
    if run.profile == Profile::Quick {
        output::aside(
            "\nThis was a quick run, on few samples, so its intervals are wide. For the full\n\
             one, run `make graphs` or `primelab study run --profile full`.",
        );
    }
    for experiment in &run.only {
        for file in primelab_study::figure_files(&run.report.folder.out, experiment) {
            output::note(format_args!("the figure of {experiment} is {}", file.display()));
        }
    }
}

fn summarise(summary: &Summary, json: bool, output: &mut Output) -> Result<()> {
    warn(&summary.warnings);
    let lines = if json { &summary.json_lines } else { &summary.table };
    lines.iter().try_for_each(|line| output.line(line))?;
    output.flush()?;
    output::note(format_args!("the page with the figure is {}", summary.page.display()));
    Ok(())
}
