//! The proofs of a group's primes: those that are given, and those that are made.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use num_bigint::BigUint;
use primelab_arith::Backend;
use primelab_certificate::{
    ProveError, Proved, Prover, Verifier, VerifyError, prove_on_all_factors,
};
use primelab_text::files::Item;
use primelab_text::files::certificates::{self, Piece};

use crate::{files, output};

/// What the certificates for a group prove.
#[derive(Clone, Default)]
pub(super) struct Given {
    proofs: Vec<Proved>,
    /// For each prime that is covered, a proof that does it: its own, if it has one.
    index: HashMap<BigUint, usize>,
    /// Why one of them is invalid.
    pub(super) flaw: Option<String>,
}

impl Given {
    /// Verifies every certificate of a file.
    pub(super) fn read(path: &Path, verifier: &Verifier) -> Result<Self> {
        let (mut given, mut outcome, file) = (Self::default(), Ok(()), files::name(path));
        let mut take = |item: Item<Piece>| {
            match item {
                Item::Data(line, piece) => {
                    let place =
                        |inner: u64| if piece.json.is_some() { line } else { line + inner - 1 };
                    outcome = given
                        .add(&piece.text, verifier)
                        .map_err(|(inner, cause)| (place(inner), cause));
                }
                Item::Problem(line, problem) => outcome = Err((line, problem)),
                Item::Note(line, note) => {
                    output::note(format_args!("{}: {note}", files::place(&file, line)))
                }
                Item::Waiting => {}
            }
            outcome.is_ok()
        };
        certificates::read(files::open(path)?, &mut take)
            .with_context(|| files::cannot_read(path))?;
        outcome
            .map(|()| given)
            .map_err(|(line, cause)| anyhow!("{}: {cause}", files::place(&file, line)))
    }

    /// A proof that covers `n`.
    pub(super) fn of(&self, n: &BigUint) -> Option<&Proved> {
        self.index.get(n).map(|&place| &self.proofs[place])
    }

    /// The error is a line of the text, and why it is no certificate.
    pub(super) fn add(&mut self, text: &str, verifier: &Verifier) -> Result<(), (u64, String)> {
        match verifier.verify(text) {
            Ok(proof) => {
                let place = self.proofs.len();
                proof
                    .covered()
                    .for_each(|prime| _ = self.index.entry(prime.clone()).or_insert(place));
                self.index.insert(proof.number().clone(), place);
                self.proofs.push(proof);
            }
            Err(VerifyError::Malformed { line, cause, .. }) => return Err((line as u64, cause)),
            Err(invalid) => {
                _ = self.flaw.get_or_insert(format!("the certificate is invalid at {invalid}"))
            }
        }
        Ok(())
    }

    /// Why these proofs are not those of this very p and q, if they are not.
    pub(super) fn objection(&self, p: &BigUint, q: &BigUint) -> Option<String> {
        // A number that fits a word needs no certificate: its test is certain.
        let lacks = |n: &BigUint| self.of(n).is_none();
        let missing = match (lacks(p), lacks(q) && q.bits() > 64) {
            (true, _) => Some("the certificate is of another number than p".into()),
            (_, true) => Some("the certificate proves p, but not q".into()),
            _ => None,
        };
        self.flaw.clone().or(missing)
    }

    /// Proves whichever of p and q is not covered yet. A large q proves p in one step, and then one
    /// certificate has both.
    pub(super) fn complete(
        &self,
        p: &BigUint,
        q: &BigUint,
        prover: &Prover,
    ) -> Result<Vec<Proved>, ProveError> {
        let is_covered = |n: &BigUint| self.of(n).is_some();
        if is_covered(q) {
            let by_q = || {
                prove_on_all_factors(
                    Backend::auto(),
                    p,
                    &[self.of(q).filter(|proof| proof.number() == q)?],
                )
            };
            return (!is_covered(p))
                .then(|| by_q().map_or_else(|| prover.prove(p), Ok))
                .into_iter()
                .collect();
        }
        // The greater job goes first, so that a number past the limit is refused at once.
        let of_p =
            (!is_covered(p) && q.bits() <= p.bits() / 3).then(|| prover.prove(p)).transpose()?;
        let of_q = prover.prove(q)?;
        Ok(match of_p {
            Some(of_p) => vec![of_p, of_q],
            None if is_covered(p) => vec![of_q],
            None => match prove_on_all_factors(Backend::auto(), p, &[&of_q]) {
                Some(both) => vec![both],
                None => vec![prover.prove(p)?, of_q],
            },
        })
    }
}
