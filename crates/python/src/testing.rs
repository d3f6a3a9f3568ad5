//! The tests. Python calls the first three directly, since a wrapper would cost more than a
//! word's test.

use primelab::primality::{Evidence, Method, Tester, Verdict};
use primelab::{Backend, BigUint, IsPrime, Target};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use rand::rngs::ChaCha20Rng;

use crate::errors::RequestError;
use crate::numbers::{Size, int, long, natural, optional, size, unless_negative};
use crate::running::{fresh_rng, run};

/// Whether n is prime. A negative number is not.
///
/// Below 2**64 the answer is certain. Above, True means that n passed the Baillie-PSW test, which
/// no known composite does, and eight random bases. prove() gives certainty.
#[pyfunction]
pub(crate) fn is_prime(n: &Bound<PyAny>) -> PyResult<bool> {
    judge(n, u64::is_prime, primelab::is_prime).map_err(|error| with_advice(error, n))
}

/// Someone who passes many numbers wants `are_prime`.
#[cold]
fn with_advice(error: PyErr, value: &Bound<PyAny>) -> PyErr {
    let is_text = value.is_instance_of::<PyString>() || value.is_instance_of::<PyBytes>();
    match error.is_instance_of::<PyTypeError>(value.py()) && !is_text && value.try_iter().is_ok() {
        true => PyTypeError::new_err("is_prime() takes one integer; for many, use are_prime()"),
        false => error,
    }
}

/// is_prime() for each of the numbers, which may be any iterable, such as a NumPy array.
///
/// It tests several side by side, so it is faster than a loop.
#[pyfunction]
pub(crate) fn are_prime(numbers: &Bound<PyAny>) -> PyResult<Vec<bool>> {
    /// So many are converted at once, which bounds the memory and the work after a Ctrl-C.
    const SHARE: usize = 1 << 14;
    let py = numbers.py();
    let (mut numbers, mut answers) = (numbers.try_iter()?, Vec::new());
    loop {
        py.check_signals()?;
        let convert = |n: PyResult<Bound<PyAny>>| Ok(unless_negative(&n?)?.unwrap_or_default());
        let share: Vec<BigUint> =
            numbers.by_ref().take(SHARE).map(convert).collect::<PyResult<_>>()?;
        let is_last = share.len() < SHARE;
        // A test's work goes as the cube of the size, and one of 2048 bits is brief.
        let is_brief = share.iter().map(|n| n.bits().pow(3)).sum::<u64>() <= 2048u64.pow(3);
        let mut rng = fresh_rng()?;
        answers.extend(run(py, is_brief, move |cancel| {
            let wanted = share.chunks(SHARE / 8).take_while(|_| !cancel.is_cancelled());
            wanted.flat_map(|part| primelab::are_prime(part, &mut rng)).collect::<Vec<_>>()
        })?);
        if is_last {
            return Ok(answers);
        }
    }
}

/// Whether n and (n - 1) // 2 are both prime, as is_prime() judges them.
#[pyfunction]
pub(crate) fn is_safe_prime(n: &Bound<PyAny>) -> PyResult<bool> {
    judge(n, u64::is_safe_prime, primelab::is_safe_prime)
}

fn judge(
    value: &Bound<PyAny>,
    of_word: impl Fn(&u64) -> bool,
    of_long: fn(&BigUint, &mut ChaCha20Rng) -> bool,
) -> PyResult<bool> {
    let value = match size(value)? {
        Size::Negative => return Ok(false),
        Size::Word(word) => return Ok(of_word(&word)),
        Size::Long(value) => value,
    };
    // Nine numbers in ten end here, before they have cost any randomness or a thread.
    if !value.bitand(1)?.is_truthy()? {
        return Ok(false);
    }
    let n = long(&value)?;
    if Backend::portable().trial_divide(&n, 320, Target::Prime).divisor.is_some() {
        return Ok(false);
    }
    let mut rng = fresh_rng()?;
    run(value.py(), n.bits() <= 2048, move |_| of_long(&n, &mut rng))
}

type Int<'py> = Bound<'py, PyAny>;
/// The verdict, its detail, a factor, a witness and the working.
type Tested<'py> = (&'static str, Option<String>, Option<Int<'py>>, Option<Int<'py>>, Vec<String>);

#[pyfunction]
pub(crate) fn test<'py>(
    n: &Int<'py>,
    method: &str,
    bases: Vec<Int<'py>>,
    rounds: &Int<'py>,
    explain: bool,
) -> PyResult<Tested<'py>> {
    let refuse = |error: primelab::primality::TestError| RequestError::new_err(error.to_string());
    let method: Method = method.parse().map_err(refuse)?;
    let bases: Vec<BigUint> =
        bases.iter().map(|base| natural("a base", base)).collect::<PyResult<_>>()?;
    let mut settings = Tester::builder(method).bases(bases);
    if let Some(rounds) = optional("rounds", rounds)? {
        settings = settings.rounds(rounds);
    }
    let tester = settings.build().map_err(refuse)?;
    let (py, mut rng) = (n.py(), fresh_rng()?);
    let n = unless_negative(n)?.unwrap_or_default();
    let is_brief = n.bits() <= 64 && method.max_bits().is_none();
    let (verdict, working) = run(py, is_brief, move |_| {
        let mut working = Vec::new();
        let verdict = match explain {
            true => tester.explain(&n, &mut rng, |line| working.push(line)),
            false => tester.test(&n, &mut rng),
        };
        (verdict, working)
    })?;

    let verdict = verdict.map_err(refuse)?;
    let (mut detail, mut factor, mut witness) = (None, None, None);
    match &verdict {
        Verdict::ProbablePrime(assurance) => detail = Some(assurance.to_string()),
        Verdict::Composite(evidence) => {
            detail = Some(evidence.to_string());
            match evidence {
                Evidence::Factor(found) => factor = Some(int(py, found)?),
                Evidence::FermatWitness(base)
                | Evidence::EulerWitness(base)
                | Evidence::StrongWitness(base) => witness = Some(int(py, base)?),
                _ => {}
            }
        }
        _ => {}
    }
    Ok((verdict.name(), detail, factor, witness, working))
}

#[pyfunction]
pub(crate) fn tests() -> Vec<&'static str> {
    Method::ALL.iter().map(|method| method.name()).collect()
}
