//! Primes in order. Python keeps the place in a range, so nothing is kept here.

use std::time::{Duration, Instant};

use primelab::generate::counting;
use primelab::{BigUint, GenerateError, IsPrime, Primes, WordPrimes};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::{self, NoPrimeError};
use crate::numbers::{self, Size, int, natural, size, unless_negative};
use crate::running::{fresh_rng, run};

/// A share that has taken this long ends with the primes that are already known.
const LONG_ENOUGH: Duration = Duration::from_millis(200);

type Int<'py> = Bound<'py, PyAny>;

/// The primes that are wanted.
struct Kind {
    safe: bool,
    class: Option<(BigUint, BigUint)>,
    threads: usize,
}

impl Kind {
    fn new(
        safe: bool,
        residue: Option<&Int>,
        modulus: Option<&Int>,
        threads: Option<&Int>,
    ) -> PyResult<Self> {
        let threads = threads.map_or(Ok(1), numbers::threads)?;
        Ok(Self { safe, class: numbers::class(residue, modulus)?, threads })
    }

    fn is_plain(&self) -> bool {
        !self.safe && self.class.is_none()
    }

    /// From 1 to `most` primes from `min` to `max` inclusive, or none if there are none. Without a
    /// `min` they go down from `max`, and without a `max` there is no end.
    fn find(
        self,
        py: Python,
        [min, max]: [Option<BigUint>; 2],
        most: usize,
    ) -> PyResult<Vec<BigUint>> {
        let start = min.as_ref().or(max.as_ref());
        let is_brief = self.is_plain() && start.is_some_and(|n| n.bits() <= 512);
        let mut request = match (min, max) {
            (Some(min), Some(max)) => Primes::between(min, max),
            (Some(min), None) => Primes::above(min.max(1u32.into()) - 1u32),
            (None, max) => Primes::below(max.unwrap_or_default() + 1u32),
        };
        if let Some((residue, modulus)) = self.class {
            request = request.residue(residue, modulus);
        }
        let (request, mut rng) = (request.safe(self.safe).threads(self.threads), fresh_rng()?);
        let job = move |cancel: &_| -> Result<Vec<BigUint>, GenerateError> {
            let (mut primes, start) =
                (request.cancel_with(cancel).build(&mut rng)?, Instant::now());
            let mut found = Vec::new();
            while found.is_empty()
                || found.len() < most && (primes.is_ready() || start.elapsed() < LONG_ENOUGH)
            {
                let Some(prime) = primes.next() else { break };
                found.push(prime);
            }
            Ok(found)
        };
        match run(py, is_brief, job)? {
            Err(GenerateError::NoPrimeInClass(_) | GenerateError::ReversedRange) => Ok(Vec::new()),
            found => found.map_err(errors::of_generating),
        }
    }

    fn first<'py>(
        self,
        py: Python<'py>,
        ends: [Option<BigUint>; 2],
        side: &str,
    ) -> PyResult<Int<'py>> {
        match self.find(py, ends, 1)?.first() {
            Some(prime) => int(py, prime),
            None => {
                Err(NoPrimeError::new_err(format!("there is no such prime {side} that number")))
            }
        }
    }
}

/// The next share of a range: from 1 to `most` primes, or none at its end.
#[pyfunction]
pub(crate) fn some_primes<'py>(
    ends: (Int<'py>, Option<Int<'py>>),
    most: usize,
    safe: bool,
    residue: Option<&Int<'py>>,
    modulus: Option<&Int<'py>>,
    threads: &Int<'py>,
) -> PyResult<Vec<Int<'py>>> {
    let (py, kind) = (threads.py(), Kind::new(safe, residue, modulus, Some(threads))?);
    let (min, max) =
        (natural("min", &ends.0)?, ends.1.map(|max| natural("max", &max)).transpose()?);
    if let Ok(min) = u64::try_from(&min)
        && kind.is_plain()
    {
        let last = max.as_ref().and_then(|max| max.try_into().ok()).unwrap_or(u64::MAX);
        let words = WordPrimes::new(min..=last).expecting(most).take(most);
        let found: Vec<u64> = py.detach(|| words.collect());
        if !found.is_empty() {
            return found.into_iter().map(|p| Ok(p.into_pyobject(py)?.into_any())).collect();
        }
    }
    kind.find(py, [Some(min), max], most)?.iter().map(|p| int(py, p)).collect()
}

/// The first million or so primes from `min` to `max`, as the bytes of an array of words.
#[pyfunction]
pub(crate) fn packed_primes(py: Python<'_>, min: u64, max: u64) -> Bound<'_, PyBytes> {
    const MOST: usize = 1 << 20;
    let primes = WordPrimes::new(min..=max).expecting(MOST).take(MOST);
    let words: Vec<[u8; 8]> = py.detach(|| primes.map(u64::to_ne_bytes).collect());
    PyBytes::new(py, words.as_flattened())
}

/// The least prime above n, with the options of primes().
#[pyfunction]
#[pyo3(signature = (n, *, safe=false, residue=None, modulus=None, threads=None))]
#[pyo3(text_signature = "(n, *, safe=False, residue=None, modulus=None, threads=1)")]
pub(crate) fn next_prime<'py>(
    n: &Int<'py>,
    safe: bool,
    residue: Option<&Int<'py>>,
    modulus: Option<&Int<'py>>,
    threads: Option<&Int<'py>>,
) -> PyResult<Int<'py>> {
    let (py, kind) = (n.py(), Kind::new(safe, residue, modulus, threads)?);
    if let Size::Word(word) = size(n)?
        && kind.is_plain()
        && let Some(prime) = (word..=u64::MAX).skip(1).find(IsPrime::is_prime)
    {
        return Ok(prime.into_pyobject(py)?.into_any());
    }
    let min = unless_negative(n)?.unwrap_or_default() + 1u32;
    kind.first(py, [Some(min), None], "above")
}

/// The greatest prime below n, with the options of primes(). It raises NoPrimeError for none.
#[pyfunction]
#[pyo3(signature = (n, *, safe=false, residue=None, modulus=None, threads=None))]
#[pyo3(text_signature = "(n, *, safe=False, residue=None, modulus=None, threads=1)")]
pub(crate) fn previous_prime<'py>(
    n: &Int<'py>,
    safe: bool,
    residue: Option<&Int<'py>>,
    modulus: Option<&Int<'py>>,
    threads: Option<&Int<'py>>,
) -> PyResult<Int<'py>> {
    let (py, kind) = (n.py(), Kind::new(safe, residue, modulus, threads)?);
    if let Size::Word(word) = size(n)?
        && kind.is_plain()
        && let Some(prime) = (0..word).rfind(IsPrime::is_prime)
    {
        return Ok(prime.into_pyobject(py)?.into_any());
    }
    let max = unless_negative(n)?.unwrap_or_default().max(1u32.into()) - 1u32;
    kind.first(py, [None, Some(max)], "below")
}

/// Below this, a count takes less time than starting a thread would be worth.
const BRIEF_COUNT: u64 = 1 << 32;

/// How many primes there are up to max, inclusive. The limit is 10**15.
#[pyfunction]
pub(crate) fn prime_count(max: &Int) -> PyResult<u64> {
    let (py, max) = (max.py(), saturated(max)?);
    let count = run(py, max < BRIEF_COUNT, move |cancel| counting::prime_count(max, cancel))?;
    count.map_err(errors::of_generating)
}

/// Prime number n, where 2 is the first. It may be up to 10**15.
#[pyfunction]
pub(crate) fn nth_prime(n: &Int) -> PyResult<u64> {
    let (py, n) = (n.py(), saturated(n)?);
    let prime = run(py, n < BRIEF_COUNT / 20, move |cancel| counting::nth_prime(n, cancel))?;
    prime.map_err(errors::of_generating)
}

/// The nearest word, which the library takes or refuses as it would the number.
fn saturated(value: &Int) -> PyResult<u64> {
    Ok(match size(value)? {
        Size::Negative => 0,
        Size::Word(word) => word,
        Size::Long(_) => u64::MAX,
    })
}
