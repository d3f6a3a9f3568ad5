//! A key as PKCS #8 or PKCS #1, and its public half as X.509's SubjectPublicKeyInfo or PKCS #1.
//!
//! The usual encoders compare an integer's leading bytes to find its length, and grow their
//! buffers. So DER is written here, and the length is all that is revealed of each integer.

use base64ct::{Base64, Encoding};
use primelab_arith::constant_time::is_zero;
use zeroize::Zeroizing;

use super::{E, RsaKey};
use crate::bytes::{to_bytes, to_text};
use crate::public::{Public, reveal};
use crate::scrub::scrubbed;

type Bytes = Zeroizing<Vec<u8>>;

const INTEGER: u8 = 2;
const BIT_STRING: u8 = 3;
const OCTET_STRING: u8 = 4;
const SEQUENCE: u8 = 0x30;
/// The identifier rsaEncryption, 1.2.840.113549.1.1.1, with its NULL.
const ALGORITHM: &[u8] = b"\x30\x0d\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x01\x05\x00";

impl RsaKey {
    /// The private key as PKCS #8 in DER. DER gives each number in as few bytes as hold it, so the
    /// length shows whether the top bits of d, and of the three numbers after p and q, are zero.
    pub fn to_pkcs8_der(&self) -> Zeroizing<Vec<u8>> {
        scrubbed(|| self.pkcs8())
    }

    /// The same in PEM, as `openssl genrsa` writes it.
    pub fn to_pkcs8_pem(&self) -> Zeroizing<String> {
        scrubbed(|| pem("PRIVATE KEY", &self.pkcs8()))
    }

    /// The private key as PKCS #1 in PEM, which starts with `BEGIN RSA PRIVATE KEY`. Some programs
    /// read no other form. Its length shows what that of [PKCS #8](Self::to_pkcs8_der) does.
    pub fn to_pkcs1_pem(&self) -> Zeroizing<String> {
        scrubbed(|| pem("RSA PRIVATE KEY", &self.pkcs1()))
    }

    /// The public key as SubjectPublicKeyInfo in DER.
    pub fn public_key_der(&self) -> Vec<u8> {
        value(SEQUENCE, &[ALGORITHM, &value(BIT_STRING, &[&[0], &self.public_pkcs1()])]).to_vec()
    }

    /// The same in PEM.
    pub fn public_key_pem(&self) -> String {
        pem("PUBLIC KEY", &self.public_key_der()).to_string()
    }

    /// The public key as PKCS #1 in PEM, which starts with `BEGIN RSA PUBLIC KEY`.
    pub fn public_key_pkcs1_pem(&self) -> String {
        pem("RSA PUBLIC KEY", &self.public_pkcs1()).to_string()
    }

    /// RSAPrivateKey, of RFC 8017, appendix A.1.2.
    fn pkcs1(&self) -> Bytes {
        let [p, q] = &self.primes;
        let [dp, dq] = &self.exponents;
        let numbers: [&[u64]; 9] =
            [&[0], &self.n, &[E], &self.d, &p.value, &q.value, dp, dq, &self.coefficient];
        value(SEQUENCE, &numbers.map(integer).each_ref().map(|bytes| &bytes[..]))
    }

    fn pkcs8(&self) -> Bytes {
        value(SEQUENCE, &[&integer(&[0]), ALGORITHM, &value(OCTET_STRING, &[&self.pkcs1()])])
    }

    fn public_pkcs1(&self) -> Bytes {
        value(SEQUENCE, &[&integer(&self.n), &integer(&[E])])
    }
}

fn integer(words: &[u64]) -> Bytes {
    // A byte is needed if anything is set in it, above it, or in the top bit below it, which would
    // otherwise be the sign.
    let bytes = to_bytes(words, 8 * words.len() + 1);
    let (mut above, mut length) = (0, 1u64);
    for pair in bytes.windows(2) {
        above |= u64::from(pair[0] | pair[1] >> 7);
        length = length.wrapping_add(!is_zero([above]) & 1);
    }
    value(INTEGER, &[&bytes[bytes.len() - reveal(length, Public::EncodedLength) as usize..]])
}

fn value(tag: u8, parts: &[&[u8]]) -> Bytes {
    let length: usize = parts.iter().map(|part| part.len()).sum();
    let [high, low] = (length as u16).to_be_bytes();
    let header: &[u8] = match length {
        ..0x80 => &[tag, low],
        0x80..0x100 => &[tag, 0x81, low],
        _ => &[tag, 0x82, high, low],
    };
    // `concat` takes all its room at once.
    Zeroizing::new([&[header], parts].concat().concat())
}

fn pem(label: &str, der: &[u8]) -> Zeroizing<String> {
    let mut text = Zeroizing::new(Vec::with_capacity(2 * der.len() + 100));
    text.extend(format!("-----BEGIN {label}-----\n").bytes());
    let mut line = Zeroizing::new([0; 64]);
    for bytes in der.chunks(48) {
        text.extend_from_slice(Base64::encode(bytes, &mut *line).unwrap_or_default().as_bytes());
        text.push(b'\n');
    }
    text.extend(format!("-----END {label}-----\n").bytes());
    to_text(text)
}
