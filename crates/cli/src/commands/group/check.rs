//! `primelab group check`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;
use primelab_certificate::{Proved, Prover, Verifier};
use primelab_generate::group::Group;
use primelab_text::files::Item;
use primelab_text::files::groups::{Advice, Parameters};

use super::proofs::Given;
use super::report::Finding;
use crate::files::{self, PrivateFile};
use crate::output::{Answer, Output};
use crate::{arguments, pipeline, progress};

#[derive(Args)]
#[command(after_help = "\
Examples:
  primelab group generate --bits 2048 --certificate group.cert > group.pem
  primelab group check group.pem --certificate group.cert
  openssl genpkey -genparam -algorithm DH -pkeyopt group:ffdhe2048 | primelab group check -

Exit status: 1 for a group that is mathematically wrong. One that is merely small gets a warning,
which --strict turns into a 1 too.")]
pub(crate) struct Arguments {
    /// DH or DSA parameters in PEM, DER, JSON or OpenSSL's text, or OpenSSH's moduli; - for
    /// standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// A file that must prove each p and q. With --prove, the proofs that it lacks are added to it
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Prove p and q, and print the certificate unless --certificate names a file for it
    #[arg(long)]
    prove: bool,
    /// Exit with 1 for a group that gets a warning, such as a small p or q
    #[arg(long)]
    strict: bool,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "T")]
    threads: Option<usize>,
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
}

/// A file, a line of it or 0 for all, and the finding on a group there or else a note.
type Outcome<'a> = (&'a Path, u64, Result<Result<Finding, String>>);

pub(super) fn run(arguments: &Arguments, output: &mut Output) -> Result<Answer> {
    let threads = arguments::threads(arguments.threads);
    let path = arguments.certificate.as_deref();
    let inputs = arguments.files.iter().map(PathBuf::as_path).chain(path);
    ensure!(
        inputs.filter(|&path| path == Path::new("-")).count() < 2,
        "standard input can be read only once; name a file"
    );
    files::check_inputs(arguments.files.iter().map(PathBuf::as_path).chain(path))?;
    let reserve = |path: &Path| PrivateFile::reserve(path, &arguments.files);
    let store = path.filter(|_| arguments.prove).map(reserve).transpose()?;
    let mut has_proofs = path
        .is_some_and(|path| !arguments.prove || path.metadata().is_ok_and(|file| file.len() > 0));
    let given = path
        .filter(|_| has_proofs)
        .map(|path| Given::read(path, &Verifier::new().threads(threads)))
        .transpose()?;
    let given = given.as_ref();

    let take = |(path, line, finding): Outcome| {
        let place = files::place(&files::name(path), line);
        let finding = match finding {
            Ok(Ok(finding)) => finding,
            Ok(Err(note)) => return output.note(format_args!("{place}: {note}")),
            Err(error) => return output.complain(&error.context(place)),
        };
        match store.as_ref().filter(|_| !finding.made.is_empty()) {
            Some(file) if std::mem::replace(&mut has_proofs, true) => {
                file.append(format!("\n{}", finding.made).as_bytes())?
            }
            Some(file) => file.write(&finding.made)?,
            None => {}
        }
        let warnings = finding.warnings();
        output.count(finding.cause().is_none() && (warnings.is_empty() || !arguments.strict));
        match arguments.prove && store.is_none() {
            // Text must not vouch for a block with other numbers, so it has only its warning.
            _ if finding.entry.is_aside && finding.cause().is_none() => {}
            _ if arguments.json => output.line(finding.to_json(&files::raw_name(path), line))?,
            // As a comment, the verdict leaves the output fit for `verify`.
            true => output
                .line(format!("# {place}: {}\n{}", finding.words(), finding.made).trim_end())?,
            false => output.line(format_args!("{place}: {}", finding.words()))?,
        }
        output.flush()?;
        warnings
            .iter()
            .try_for_each(|warning| output.note(format_args!("warning: {place}: {warning}")))
    };
    // A proof uses all the threads by itself.
    let (side_by_side, each) = if arguments.prove { (1, threads) } else { (threads, 1) };
    pipeline::run(side_by_side, take, |pipeline| {
        for path in &arguments.files {
            let advice = Advice {
                bare_prime: "use test --safe",
                certificate: "give it with --certificate, beside its group",
            };
            let read =
                |source| Group::items(source, advice).with_context(|| files::cannot_read(path));
            let items = files::open(path)
                .and_then(read)
                .unwrap_or_else(|error| vec![Item::Problem(0, error.root_cause().to_string())]);
            let is_alone = items.iter().filter(|item| !matches!(item, Item::Note(..))).count() == 1;
            for item in items {
                pipeline.push(move || match item {
                    Item::Data(line, entry) => (
                        path,
                        if is_alone { 0 } else { line },
                        check(entry, given, arguments.prove, each).map(Ok),
                    ),
                    Item::Problem(line, problem) => (path, line, Err(anyhow!(problem))),
                    Item::Note(line, note) => (path, line, Ok(Err(note))),
                    Item::Waiting => unreachable!("a file of groups is read whole"),
                })?;
            }
        }
        Ok(())
    })?;
    Ok(output.answer())
}

fn check(entry: Parameters, given: Option<&Given>, prove: bool, threads: usize) -> Result<Finding> {
    let (group, rng) = (Group::of_parameters(&entry), &mut arguments::rng()?);
    let mut own = None;
    if let Some(text) = entry.certificate.as_ref().filter(|_| given.is_none()) {
        let verifier = Verifier::new().threads(threads);
        own.insert(Given::default())
            .add(text, &verifier)
            .map_err(|(_, cause)| anyhow!("its certificate is damaged: {cause}"))?;
    }
    let (given, nothing) = (given.or(own.as_ref()), Given::default());
    let known = given.unwrap_or(&nothing);
    // Only its own proofs are handed over, so that the time does not grow with the others.
    let mut proofs: Vec<Proved> = [&group.p, &group.order_to_check()]
        .into_iter()
        .filter_map(|n| known.of(n).cloned())
        .collect();
    let mut report = group.check(&proofs, rng);
    if !prove || report.fault.is_some() || known.flaw.is_some() {
        let unproved = given.and_then(|given| given.objection(&group.p, &report.q));
        return Ok(Finding { entry, group, report, unproved, made: String::new() });
    }
    let prover = Prover::new().threads(threads).on_progress(progress::share("proving"));
    let made = known.complete(&group.p, &report.q, &prover)?;
    proofs.extend_from_slice(&made);
    report = group.check(&proofs, rng);
    let made = made.iter().map(|proof| proof.certificate()).collect::<Vec<_>>().join("\n");
    Ok(Finding { entry, group, report, unproved: None, made })
}
