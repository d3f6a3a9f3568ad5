//! Proving and verifying. As in Rust, only the verifier can make a `Proved`.

use std::hash::{DefaultHasher, Hash, Hasher};

use primelab::certificate::{Prover, Verifier};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::errors::{self, RequestError};
use crate::numbers::{self, abridged, int, unless_negative};
use crate::running::run;

/// A number that has been proved prime, with its certificate. Unpickling verifies it again.
#[pyclass(frozen, eq, module = "primelab")]
#[derive(PartialEq)]
pub(crate) struct Proved(pub(crate) primelab::Proved);

#[pymethods]
impl Proved {
    /// The prime.
    #[getter]
    fn number<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        int(py, self.0.number())
    }

    /// The certificate, in the text format of Math::Prime::Util.
    #[getter]
    fn certificate(&self) -> String {
        self.0.certificate()
    }

    /// The certificate in Primo's format 4, or None unless prove() was asked for it.
    #[getter]
    fn primo(&self) -> Option<String> {
        self.0.primo()
    }

    /// The certificate for PARI/GP, or None unless prove() was asked for it.
    #[getter]
    fn pari(&self) -> Option<String> {
        self.0.pari()
    }

    fn __index__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.number(py)
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.0.number().hash(&mut hasher);
        hasher.finish()
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        Ok(format!("Proved({})", abridged(&self.number(py)?)?))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String,))> {
        Ok((py.import("primelab")?.getattr("verify")?, (self.0.certificate(),)))
    }
}

#[pyfunction]
pub(crate) fn prove(n: &Bound<PyAny>, format: &str, threads: &Bound<PyAny>) -> PyResult<Proved> {
    let prover = Prover::new().threads(numbers::threads(threads)?);
    let prover = match format {
        "mpu" => prover,
        "primo" => prover.for_primo(true),
        "pari" => prover.for_pari(true),
        _ => return Err(RequestError::new_err("format must be 'mpu', 'primo' or 'pari'")),
    };
    let (py, n) = (n.py(), unless_negative(n)?.unwrap_or_default());
    let proof = run(py, n.bits() <= 64, move |cancel| prover.cancel_with(cancel).prove(&n))?;
    proof.map(Proved).map_err(errors::of_proving)
}

#[pyfunction]
pub(crate) fn verify(text: &Bound<PyAny>, threads: &Bound<PyAny>) -> PyResult<Proved> {
    let (verifier, bytes) = (Verifier::new().threads(numbers::threads(threads)?), contents(text)?);
    let proof = run(text.py(), false, move |cancel| verifier.cancel_with(cancel).verify(bytes))?;
    proof.map(Proved).map_err(errors::of_verifying)
}

/// What a file holds, as `str` or as bytes.
pub(crate) fn contents(text: &Bound<PyAny>) -> PyResult<Vec<u8>> {
    if let Ok(text) = text.cast::<PyString>() {
        return Ok(text.to_string_lossy().as_bytes().into());
    }
    let bytes = text.extract::<std::borrow::Cow<[u8]>>().map(Into::into);
    bytes.map_err(|_| PyTypeError::new_err("give a file's contents, as str or bytes"))
}
