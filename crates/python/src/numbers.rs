//! Python's integers, in and out. They go as bytes, so its limit on decimal digits never applies.

use primelab::BigUint;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt};

use crate::errors::RequestError;

/// The size of the largest number that is taken, as in the command.
const MAX_BITS: u64 = 65_536;

/// Anything with `__index__`, as an `int`.
fn index<'py>(value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    // An import takes several times as long as the test of a small number.
    static INDEX: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    match value.is_exact_instance_of::<PyInt>() {
        true => Ok(value.clone()),
        // That gives an exact `int`, even for a subclass.
        false => INDEX.import(value.py(), "operator", "index")?.call1((value,)),
    }
}

/// A number, as far as it can be known without converting it. For most numbers that are tested,
/// the conversion would take longer than the test.
pub(crate) enum Size<'py> {
    Negative,
    Word(u64),
    Long(Bound<'py, PyAny>),
}

#[inline]
pub(crate) fn size<'py>(value: &Bound<'py, PyAny>) -> PyResult<Size<'py>> {
    // A comparison is far quicker than a conversion that fails.
    static LIMITS: PyOnceLock<[Py<PyAny>; 3]> = PyOnceLock::new();
    let py = value.py();
    if !value.is_exact_instance_of::<PyInt>() {
        return size(&index(value)?);
    }
    let power = |bits: u64| power_of_two(py, bits);
    let powers = || PyResult::Ok([power(63)?, power(64)?, power(MAX_BITS)?]);
    let [signed, word, limit] = LIMITS.get_or_try_init(py, powers)?;
    if value.lt(signed)? {
        // Python converts a signed word more quickly than an unsigned one.
        let word = value.extract::<i64>().ok().and_then(|word| word.try_into().ok());
        Ok(word.map_or(Size::Negative, Size::Word))
    } else if value.lt(word)? {
        value.extract().map(Size::Word)
    } else if value.lt(limit)? {
        Ok(Size::Long(value.clone()))
    } else {
        let bits = bit_length(value)?;
        Err(RequestError::new_err(format!("{bits} bits is past the limit of {MAX_BITS}")))
    }
}

fn power_of_two(py: Python, exponent: u64) -> PyResult<Py<PyAny>> {
    PyInt::new(py, 1).lshift(exponent).map(Bound::unbind)
}

fn bit_length(value: &Bound<PyAny>) -> PyResult<u64> {
    value.call_method0(intern!(value.py(), "bit_length"))?.extract()
}

/// The value of a `Size::Long`.
pub(crate) fn long(value: &Bound<PyAny>) -> PyResult<BigUint> {
    // Two words come out by a shift, which is quicker than two calls of methods.
    static TWO_WORDS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let py = value.py();
    if value.lt(TWO_WORDS.get_or_try_init(py, || power_of_two(py, 128))?)? {
        return value.extract::<u128>().map(BigUint::from);
    }
    let length = bit_length(value)?.div_ceil(8);
    let bytes = value.call_method1(intern!(py, "to_bytes"), (length, intern!(py, "little")))?;
    Ok(BigUint::from_bytes_le(bytes.extract()?))
}

/// `None` for a negative number.
pub(crate) fn unless_negative(value: &Bound<PyAny>) -> PyResult<Option<BigUint>> {
    Ok(match size(value)? {
        Size::Negative => None,
        Size::Word(word) => Some(word.into()),
        Size::Long(value) => Some(long(&value)?),
    })
}

pub(crate) fn natural(name: &str, value: &Bound<PyAny>) -> PyResult<BigUint> {
    unless_negative(value)?
        .ok_or_else(|| RequestError::new_err(format!("{name} must not be negative")))
}

/// A size, a count or a seed.
pub(crate) fn small<T: TryFrom<BigUint>>(name: &str, value: &Bound<PyAny>) -> PyResult<T> {
    natural(name, value)?.try_into().map_err(|_| {
        RequestError::new_err(format!(
            "{name} is too large: it must be below 2**{}",
            8 * size_of::<T>()
        ))
    })
}

/// The same, or Python's `None`.
pub(crate) fn optional<T: TryFrom<BigUint>>(
    name: &str,
    value: &Bound<PyAny>,
) -> PyResult<Option<T>> {
    (!value.is_none()).then(|| small(name, value)).transpose()
}

pub(crate) fn threads(value: &Bound<PyAny>) -> PyResult<usize> {
    let count = unless_negative(value)?.and_then(|count| usize::try_from(count).ok());
    count
        .filter(|&count| primelab::threads::allows(count))
        .ok_or_else(|| RequestError::new_err(primelab::threads::RULE))
}

/// A residue and its modulus, if they are given. The residue may be negative, as with `%`.
pub(crate) fn class(
    residue: Option<&Bound<PyAny>>,
    modulus: Option<&Bound<PyAny>>,
) -> PyResult<Option<(BigUint, BigUint)>> {
    match (residue, modulus) {
        (None, None) => Ok(None),
        (Some(residue), Some(modulus)) => {
            let (residue, modulus) = (index(residue)?, index(modulus)?);
            if modulus.le(0)? {
                return Err(RequestError::new_err("modulus must be at least 1"));
            }
            Ok(Some((natural("residue", &residue.rem(&modulus)?)?, natural("modulus", &modulus)?)))
        }
        _ => Err(RequestError::new_err("give both residue and modulus, or neither")),
    }
}

pub(crate) fn int<'py>(py: Python<'py>, n: &BigUint) -> PyResult<Bound<'py, PyAny>> {
    if let Ok(word) = u64::try_from(n) {
        return Ok(word.into_pyobject(py)?.into_any());
    }
    let bytes = PyBytes::new(py, &n.to_bytes_le());
    py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), (bytes, intern!(py, "little")))
}

/// A number short enough for a `repr`.
#[pyfunction]
pub(crate) fn abridged(n: &Bound<PyAny>) -> PyResult<String> {
    Ok(primelab::certificate::abridged(&natural("a number", n)?).replace('…', "..."))
}
