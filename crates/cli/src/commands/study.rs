//! `primelab study`.

use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand};
use indicatif::HumanDuration;
use primelab_arith::Backend;
use primelab_study::{Event, Export, Profile, Study};

use crate::output::{self, Answer, Output};
use crate::{arguments, progress};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Measure into DIR/data, then draw DIR/reports. If it is cut short, the same command resumes
    #[command(after_help = "\
Examples:
  primelab study run --profile quick
  primelab study run --only fig4 --max-bits 2048 --out mine")]
    Run(Run),
    /// Draw DIR/reports again from DIR/data, without measuring
    #[command(
        after_help = "Example:\n  primelab study report --out mine --export xlsx,gnuplot,svg"
    )]
    Report(Report),
    /// List the experiments
    #[command(after_help = "Example:\n  primelab study list")]
    List,
    /// Print the best trial bounds in DIR/data, as the table that the tuned generators are built with
    #[command(after_help = "Example:\n  primelab study bounds --out mine")]
    Bounds(Folder),
}

#[derive(Args)]
pub(crate) struct Run {
    /// How much to measure: about half a minute, or about ten minutes
    #[arg(long, default_value = "full", value_parser = arguments::one_of(&[Profile::Quick, Profile::Full], profile_name))]
    profile: Profile,
    /// Run only these experiments, and leave the others' data alone
    #[arg(long, value_name = "EXPERIMENT", value_delimiter = ',')]
    only: Vec<String>,
    /// Leave out smaller sizes
    #[arg(long, value_name = "K")]
    min_bits: Option<u32>,
    /// Leave out larger sizes, or go on up to this one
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
    #[command(flatten)]
    report: Report,
}

#[derive(Args)]
pub(crate) struct Report {
    #[command(flatten)]
    folder: Folder,
    /// Also write these into DIR/reports
    #[arg(long, value_name = "FORMATS", value_delimiter = ',', value_parser = arguments::one_of(Export::ALL, Export::name))]
    export: Vec<Export>,
}

#[derive(Args)]
pub(crate) struct Folder {
    /// The folder that holds data/ and reports/
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
}

fn profile_name(profile: Profile) -> &'static str {
    if profile == Profile::Quick { "quick" } else { "full" }
}

pub(super) fn run(command: Command, output: &mut Output) -> Result<Answer> {
    match command {
        Command::Run(run) => {
            measure(&run)?;
            draw(&run.report, output)?;
        }
        Command::Report(report) => draw(&report, output)?,
        Command::Bounds(folder) => {
            output.line(primelab_study::trial_bounds(&folder.out)?.trim_end())?
        }
        // A script gets bare names, and a person their titles too.
        Command::List => {
            for (name, title) in primelab_study::experiments() {
                match std::io::stdout().is_terminal() {
                    true => output.line(format_args!("{name:14}{title}"))?,
                    false => output.line(name)?,
                }
            }
        }
    }
    Ok(Answer::Yes)
}

fn measure(run: &Run) -> Result<()> {
    let mut study = run.only.iter().fold(Study::new(run.profile), |study, name| study.only(name));
    study = run.min_bits.into_iter().fold(study, Study::min_bits);
    study = run.max_bits.into_iter().fold(study, Study::max_bits);
    study = run.samples.into_iter().fold(study, Study::samples);
    study = run.seed.into_iter().fold(study, Study::seed);
    study = run.backend.into_iter().fold(study, Study::backend);

    let bar = progress::bar("{prefix:14} [{bar:36}] {percent:>3}%  {msg}", 1000);
    let mut current = String::new();
    study.run(&run.report.folder.out, |event| match event {
        Event::Progress { experiment, done, .. } => {
            if current != experiment {
                experiment.clone_into(&mut current);
                bar.set_prefix(current.clone());
                if bar.is_hidden() {
                    output::note(format_args!("measuring {experiment}"));
                }
            }
            if done > 0.01 {
                bar.set_message(format!(
                    "{} left",
                    HumanDuration(bar.elapsed().mul_f64((1.0 - done).max(0.0) / done))
                ));
            }
            bar.set_position((done * 1000.0) as u64);
        }
        Event::Note(note) => bar.suspend(|| output::note(note)),
        _ => {}
    })?;
    Ok(())
}

fn draw(report: &Report, output: &mut Output) -> Result<()> {
    for warning in primelab_study::report(&report.folder.out, &report.export)? {
        output::note(format_args!("warning: {warning}"));
    }
    output.line(report.folder.out.join("reports").join("index.html").display())
}
