//! Bytes to text. `encoding_rs_io` does the decoding, and takes the encoding from a byte-order
//! mark.

use std::io::{self, Read};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

/// How many bytes are read at once.
pub(crate) const CHUNK: usize = 1 << 16;

/// All of `bytes` as text. Invalid sequences become U+FFFD, and a binary file is an error.
pub fn text(bytes: &[u8]) -> io::Result<String> {
    let mut text = String::new();
    reader(bytes, io::empty()).read_to_string(&mut text)?;
    refuse_binary(&text)?;
    Ok(text)
}

/// The file that begins with `start` and goes on with `rest`, as UTF-8.
pub(crate) fn reader(start: impl AsRef<[u8]>, rest: impl Read) -> impl Read {
    // A file without a mark is given one. The decoder waits for three bytes to look for it, and
    // someone at a terminal may have typed only two.
    let mark: &[u8] = match start.as_ref() {
        marked if Encoding::for_bom(marked).is_some() => b"",
        [1..=255, 0, ..] => b"\xff\xfe",
        [0, 1..=255, ..] => b"\xfe\xff",
        _ => b"\xef\xbb\xbf",
    };
    let bytes = mark.chain(io::Cursor::new(start)).chain(rest);
    let decoder = DecodeReaderBytesBuilder::new().build_with_buffer(bytes, vec![0; CHUNK]);
    decoder.expect("the buffer has the four bytes that a decoder needs")
}

/// Text has no NUL, and nearly every other kind of file has one near its start.
pub(crate) fn refuse_binary(decoded: &str) -> io::Result<()> {
    match decoded.contains('\0') {
        true => Err(io::Error::other(
            "it has a NUL character, so it is not text in UTF-8 or UTF-16; save a workbook as \
             CSV, unpack an archive, or save other text as UTF-8",
        )),
        false => Ok(()),
    }
}
