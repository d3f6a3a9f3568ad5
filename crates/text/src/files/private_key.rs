//! Whether a file holds a private key, so that no output of ours replaces it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use der::{Decode, Header, Reader, SliceReader, Tag};

/// What opens a private key as text: in PEM of any kind, OpenSSH's too, in OpenPGP, and in PuTTY's.
const MARKS: [&[u8]; 3] = [b"PRIVATE KEY-----", b"PRIVATE KEY BLOCK-----", b"PuTTY-User-Key-File-"];

/// Why `path` must not be written, if it holds a private key, or cannot be read to tell.
pub fn objection(path: &Path) -> Option<String> {
    // Opening a named pipe would wait for its other end.
    if !path.is_file() {
        return None;
    }
    match File::open(path).and_then(holds_key) {
        Ok(true) => Some("it holds a private key, which is never replaced".into()),
        Ok(false) => None,
        Err(error) => Some(format!("it cannot be read to see if it holds a private key ({error})")),
    }
}

/// Reads to the end, or to the first mark. The pieces are small, so that little of a key in PEM
/// comes into memory.
fn holds_key(file: impl Read) -> io::Result<bool> {
    const PIECE: u64 = 512;
    const LONGEST_MARK: usize = 22;
    let (mut file, mut piece, mut text) = (file, Vec::new(), Vec::new());
    let mut is_first = true;
    while file.by_ref().take(PIECE).read_to_end(&mut piece)? > 0 {
        if std::mem::take(&mut is_first) && is_key_in_der(&piece).unwrap_or(false) {
            return Ok(true);
        }
        // A mark may span two pieces. Without its zeros, UTF-16 reads as ASCII.
        text.drain(..text.len().saturating_sub(LONGEST_MARK));
        text.extend(piece.drain(..).filter(|&byte| byte != 0));
        if MARKS.iter().any(|mark| text.windows(mark.len()).any(|found| found == *mark)) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether the first fields are those of a private key. The rest need not be there.
fn is_key_in_der(start: &[u8]) -> der::Result<bool> {
    let reader = &mut SliceReader::new(start)?;
    let outer = Header::decode(reader)?;
    let first = Header::decode(reader)?;
    let contents = reader.read_slice(first.length())?;
    let second = Header::decode(reader)?;
    Ok(outer.tag() == Tag::Sequence
        && match (first.tag(), contents) {
            // A version number opens PKCS #1, #8 and #12, and OpenSSL's DSA and curve keys. Groups
            // and public keys open with a long number, or with a sequence.
            (Tag::Integer, [0..=3]) => true,
            // Encrypted PKCS #8 has its algorithm, and then the ciphertext.
            (Tag::Sequence, _) => second.tag() == Tag::OctetString,
            _ => false,
        })
}

#[cfg(test)]
mod tests {
    use super::holds_key;

    #[test]
    fn a_mark_is_found_at_any_place_and_in_utf_16() {
        for before in 480..520 {
            let text = format!("{}-----BEGIN EC PRIVATE KEY-----\n", "#".repeat(before));
            let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            assert!(holds_key(text.as_bytes()).unwrap() && holds_key(&wide[..]).unwrap());
        }
        for other in ["", "0", "07\n11\n", "-----BEGIN PUBLIC KEY-----", "no PRIVATE KEY here"] {
            assert!(!holds_key(other.as_bytes()).unwrap(), "{other}");
        }
    }
}
