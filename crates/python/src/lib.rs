//! The native half of the Python package. `python/primelab` has the signatures and the docstrings.

mod errors;
mod generating;
mod groups;
mod numbers;
mod proofs;
mod ranges;
mod running;
mod testing;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;
    use pyo3::types::PyBool;

    #[pymodule_export]
    use crate::generating::{generate, methods, rsa_key};
    #[pymodule_export]
    use crate::groups::{check_group, encode_group, proven_group, read_groups};
    #[pymodule_export]
    use crate::numbers::abridged;
    #[pymodule_export]
    use crate::proofs::{Proved, prove, verify};
    #[pymodule_export]
    use crate::ranges::{
        next_prime, nth_prime, packed_primes, previous_prime, prime_count, some_primes,
    };
    #[pymodule_export]
    use crate::testing::{are_prime, is_prime, is_safe_prime, test, tests};

    #[pyfunction]
    fn version() -> &'static str {
        env!("CARGO_PKG_VERSION")
    }

    /// PyO3 makes its strings and types on first use, under locks. A child that is forked meanwhile
    /// would inherit one of them held, so all are made here.
    #[pymodule_init]
    fn init(module: &Bound<PyModule>) -> PyResult<()> {
        let py = module.py();
        crate::errors::import_all(py);
        let long = crate::numbers::int(py, &u128::MAX.into())?;
        crate::numbers::unless_negative(&long)?;
        // A bool is no exact `int`.
        crate::numbers::size(PyBool::new(py, true).as_any())?;
        // This fetches an error from Python.
        crate::numbers::unless_negative(&long.neg()?).map(drop)
    }
}
