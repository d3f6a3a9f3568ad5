//! Python's integers, in and out. They go as bytes, so its limit on decimal digits never applies.

use primelab::BigUint;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};

use crate::errors::RequestError;

/// The size of the largest number that is taken, as in the command.
const MAX_BITS: u64 = 65_536;

/// Anything with `__index__`, as an `int`.
fn index<'py>(value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    match value.is_exact_instance_of::<PyInt>() {
        true => Ok(value.clone()),
        false => value.py().import("operator")?.call_method1("index", (value,)),
    }
}

/// `None` for a negative number.
pub(crate) fn unless_negative(value: &Bound<PyAny>) -> PyResult<Option<BigUint>> {
    let (py, value) = (value.py(), index(value)?);
    if value.lt(0)? {
        return Ok(None);
    }
    let bits: u64 = value.call_method0(intern!(py, "bit_length"))?.extract()?;
    if bits > MAX_BITS {
        return Err(RequestError::new_err(format!("{bits} bits is past the limit of {MAX_BITS}")));
    }
    let bytes = value.call_method1(intern!(py, "to_bytes"), (bits.div_ceil(8), "little"))?;
    Ok(Some(BigUint::from_bytes_le(bytes.extract()?)))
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
    residue: &Bound<PyAny>,
    modulus: &Bound<PyAny>,
) -> PyResult<Option<(BigUint, BigUint)>> {
    match (residue.is_none(), modulus.is_none()) {
        (true, true) => Ok(None),
        (false, false) => {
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
    py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), (bytes, "little"))
}

/// A number short enough for a `repr`.
pub(crate) fn shortened(n: &BigUint) -> String {
    let digits = n.to_string();
    match digits.len() {
        ..=80 => digits,
        length => format!("{}...{} ({length} digits)", &digits[..20], &digits[length - 20..]),
    }
}

#[pyfunction]
pub(crate) fn abridged(n: &Bound<PyAny>) -> PyResult<String> {
    Ok(shortened(&natural("a number", n)?))
}
