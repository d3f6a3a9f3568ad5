//! Random primes and keys.

use std::time::Instant;

use primelab::generate::{Generator, GeneratorBuilder, Method};
use primelab::secret::Request;
use primelab::{Backend, GenerateError};
use pyo3::prelude::*;

use crate::errors::{self, RequestError};
use crate::numbers::{self, int, natural, optional, small, unless_negative};
use crate::proofs::Proved;
use crate::running::{self, fresh_rng, run};

/// The arguments of `primelab.generate`, by name.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Asked<'py> {
    method: String,
    bits: Bound<'py, PyAny>,
    min: Bound<'py, PyAny>,
    max: Bound<'py, PyAny>,
    seed: Bound<'py, PyAny>,
    index: Bound<'py, PyAny>,
    safe: bool,
    residue: Bound<'py, PyAny>,
    modulus: Bound<'py, PyAny>,
    certificate: bool,
    rounds: Bound<'py, PyAny>,
    trial_bound: Bound<'py, PyAny>,
    backend: Option<String>,
    threads: Bound<'py, PyAny>,
}

impl Asked<'_> {
    fn builder(&self) -> PyResult<GeneratorBuilder> {
        let request = match (self.bits.is_none(), self.min.is_none(), self.max.is_none()) {
            (false, true, true) => Generator::bits(small("bits", &self.bits)?),
            (true, false, false) => Generator::range(
                unless_negative(&self.min)?.unwrap_or_default(),
                natural("max", &self.max)?,
            ),
            _ => return Err(RequestError::new_err("give either bits, or both min and max")),
        };
        let mut request = request
            .method(self.method.parse().map_err(errors::of_generating)?)
            .safe(self.safe)
            .certificate(self.certificate)
            .threads(numbers::threads(&self.threads)?);
        if let Some((residue, modulus)) = numbers::class(&self.residue, &self.modulus)? {
            request = request.residue(residue, modulus);
        }
        if let Some(rounds) = optional("rounds", &self.rounds)? {
            request = request.rounds(rounds);
        }
        if let Some(bound) = optional("trial_bound", &self.trial_bound)? {
            request = request.trial_bound(bound);
        }
        if let Some(name) = &self.backend {
            let backend = name.parse::<Backend>();
            request = request.backend(backend.map_err(|e| RequestError::new_err(e.to_string()))?);
        }
        Ok(request)
    }

    /// A plain search by a tuned method, at a size that takes milliseconds.
    fn is_brief(&self) -> bool {
        let is_plain = !self.safe
            && !self.certificate
            && self.trial_bound.is_none()
            && self.modulus.is_none()
            && self.backend.is_none();
        let is_tuned = matches!(
            self.method.parse(),
            Ok(Method::Uniform | Method::Incremental | Method::Proven)
        );
        is_plain && is_tuned && self.bits.extract::<u32>().is_ok_and(|bits| bits <= 1024)
    }
}

/// The prime, its proof, the three counts of work, and the seconds.
type Found<'py> = (Bound<'py, PyAny>, Option<Proved>, u64, u64, u64, f64);

#[pyfunction]
pub(crate) fn generate<'py>(py: Python<'py>, asked: Asked<'py>) -> PyResult<Found<'py>> {
    let (request, seed) = (asked.builder()?, running::seed(&asked.seed)?);
    let index = small("index", &asked.index)?;
    let job = move |cancel: &_| -> Result<_, GenerateError> {
        let (generator, start) = (request.cancel_with(cancel).build()?, Instant::now());
        Ok((generator.generate(&seed, index)?, start.elapsed().as_secs_f64()))
    };
    let (found, seconds) = run(py, asked.is_brief(), job)?.map_err(errors::of_generating)?;
    let (prime, proof, work) = (int(py, &found.prime)?, found.proof.map(Proved), found.work);
    Ok((prime, proof, work.candidates, work.divisions, work.exponentiations, seconds))
}

#[pyfunction]
pub(crate) fn methods() -> Vec<&'static str> {
    Method::ALL.iter().map(|method| method.name()).collect()
}

/// The private key and the public one, as PEM.
#[pyfunction]
pub(crate) fn rsa_key(
    bits: &Bound<PyAny>,
    threads: &Bound<PyAny>,
    format: &str,
) -> PyResult<(String, String)> {
    if !matches!(format, "pkcs8" | "pkcs1") {
        return Err(RequestError::new_err("format must be 'pkcs8' or 'pkcs1'"));
    }
    let request = Request::bits(small("bits", bits)?).threads(numbers::threads(threads)?);
    let mut rng = fresh_rng()?;
    let key = run(bits.py(), false, move |cancel| request.cancel_with(cancel).rsa_key(&mut rng))?;
    let key = key.map_err(errors::of_secrets)?;
    Ok(match format {
        "pkcs1" => (key.to_pkcs1_pem().to_string(), key.public_key_pkcs1_pem()),
        _ => (key.to_pkcs8_pem().to_string(), key.public_key_pem()),
    })
}
