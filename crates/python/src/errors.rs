//! Which exception each of the library's errors becomes.

use primelab::secret::SecretError;
use primelab::{GenerateError, ProveError, VerifyError};
use pyo3::exceptions::PyMemoryError;
use pyo3::{PyErr, Python, import_exception};

import_exception!(primelab._errors, Error);
import_exception!(primelab._errors, RequestError);
import_exception!(primelab._errors, NoPrimeError);
import_exception!(primelab._errors, NotPrimeError);
import_exception!(primelab._errors, FormatError);
import_exception!(primelab._errors, InvalidCertificateError);

pub(crate) fn import_all(py: Python) {
    py.get_type::<Error>();
    py.get_type::<RequestError>();
    py.get_type::<NoPrimeError>();
    py.get_type::<NotPrimeError>();
    py.get_type::<FormatError>();
    py.get_type::<InvalidCertificateError>();
}

pub(crate) fn of_generating(error: GenerateError) -> PyErr {
    let message = error.to_string();
    match error {
        GenerateError::NoPrime(_) | GenerateError::NoPrimeInClass(_) => {
            NoPrimeError::new_err(message)
        }
        GenerateError::OutOfMemory => PyMemoryError::new_err(message),
        GenerateError::Threads(_) | GenerateError::NoCertificate => Error::new_err(message),
        _ => RequestError::new_err(message),
    }
}

pub(crate) fn of_proving(error: ProveError) -> PyErr {
    let message = error.to_string();
    match error {
        ProveError::Composite(_) | ProveError::NotPrime => NotPrimeError::new_err(message),
        ProveError::TooManyBits(_) => RequestError::new_err(message),
        _ => Error::new_err(message),
    }
}

pub(crate) fn of_verifying(error: VerifyError) -> PyErr {
    let message = error.to_string();
    match error {
        VerifyError::Invalid { .. } => InvalidCertificateError::new_err(message),
        VerifyError::Malformed { .. } => FormatError::new_err(message),
        _ => Error::new_err(message),
    }
}

pub(crate) fn of_secrets(error: SecretError) -> PyErr {
    match error {
        SecretError::Fault => Error::new_err(error.to_string()),
        _ => RequestError::new_err(error.to_string()),
    }
}
