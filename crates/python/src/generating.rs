//! Random primes and keys.

use std::time::Instant;

use primelab::generate::{DefaultBound, Generator, GeneratorBuilder, MAX_BITS, Method};
use primelab::secret::Request;
use primelab::{Backend, BigUint, GenerateError};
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
    residue: Option<Bound<'py, PyAny>>,
    modulus: Option<Bound<'py, PyAny>>,
    certificate: bool,
    rounds: Bound<'py, PyAny>,
    trial_bound: Bound<'py, PyAny>,
    cutoff: Bound<'py, PyAny>,
    pretest: bool,
    q: Option<String>,
    base_case: Bound<'py, PyAny>,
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
            .pretest(self.pretest)
            .threads(numbers::threads(&self.threads)?);
        if let Some((residue, modulus)) =
            numbers::class(self.residue.as_ref(), self.modulus.as_ref())?
        {
            request = request.residue(residue, modulus);
        }
        if let Some(rounds) = optional("rounds", &self.rounds)? {
            request = request.rounds(rounds);
        }
        if let Some(share) = &self.q {
            request = request.factor_share(share.parse().map_err(errors::of_generating)?);
        }
        if let Some(bits) = optional("base_case", &self.base_case)? {
            request = request.base_case(bits);
        }
        if let Some(bound) = optional("trial_bound", &self.trial_bound)? {
            request = request.trial_bound(bound);
        }
        let backend = self.backend.as_deref().unwrap_or("auto").parse::<Backend>();
        let backend = backend.map_err(|error| RequestError::new_err(error.to_string()))?;
        if let Some(cutoff) = self.cutoff(backend)? {
            request = request.scaled_trial_bound(cutoff);
        }
        Ok(request.backend(backend))
    }

    /// `None` leaves the method its own, which is the study's or else the best.
    fn cutoff(&self, backend: Backend) -> PyResult<Option<u32>> {
        if self.cutoff.is_none() {
            return Ok(None);
        }
        let method: Method = self.method.parse().map_err(errors::of_generating)?;
        let refuse = |cause: String| Err(RequestError::new_err(cause));
        match (method.default_bound(), self.cutoff.extract::<&str>()) {
            _ if !self.trial_bound.is_none() => {
                refuse("give cutoff or trial_bound, not both".into())
            }
            (DefaultBound::None, _) => refuse(format!("{method} has no cutoff to choose")),
            (DefaultBound::Tuned, Ok("study")) => {
                refuse(format!("the study has no cutoff for {method}"))
            }
            (DefaultBound::Tuned, Ok("best")) | (_, Ok("study")) => Ok(None),
            (_, Ok("best")) => {
                let bits = match self.bits.is_none() {
                    true => natural("max", &self.max)?.bits(),
                    false => small("bits", &self.bits)?,
                };
                run(self.cutoff.py(), false, move |_| Some(by_maurers_rule(backend, bits)))
            }
            (_, Ok(_)) => refuse("cutoff must be 'study', 'best' or a number".into()),
            (_, Err(_)) => small("cutoff", &self.cutoff).map(Some),
        }
    }

    /// A plain search by a tuned method, at a size that takes milliseconds.
    fn is_brief(&self) -> bool {
        let is_plain = !self.safe
            && !self.certificate
            && self.trial_bound.is_none()
            && self.cutoff.is_none()
            && self.modulus.is_none()
            && self.backend.is_none();
        let is_tuned = matches!(
            self.method.parse(),
            Ok(Method::Uniform | Method::Incremental | Method::Proven)
        );
        is_plain && is_tuned && self.bits.extract::<u32>().is_ok_and(|bits| bits <= 1024)
    }
}

/// A divisor r saves one exponentiation in r, so it pays while r is below the time of an
/// exponentiation over that of a division.
fn by_maurers_rule(backend: Backend, bits: u64) -> u32 {
    let n = (BigUint::from(1u32) << bits.clamp(8, MAX_BITS.into())) / 7u32 * 6u32 + 1u32;
    let least = |work: &dyn Fn() -> u64| {
        let each = |_| {
            let start = Instant::now();
            let count = work();
            start.elapsed().as_secs_f64() / count as f64
        };
        (0..3).map(each).fold(f64::MAX, f64::min)
    };
    let power = least(&|| backend.pow_mod(&(&n / 3u32), &n, &n).map_or(1, |_| 1));
    let division = least(&|| backend.divide_by_all(&n, 1 << 14).divisions);
    ((power / division) as u32).min(1 << 24)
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
