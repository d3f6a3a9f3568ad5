//! A stream as text that can be looked at before it is consumed. Every line ends in `\n` here.

use std::cell::{Cell, OnceCell};
use std::io::{self, Read};

use super::{Kind, Recognised};
use crate::decode::{self, CHUNK};
use crate::trim;

/// The longest line of numbers, in bytes.
pub(crate) const MAX_LINE: usize = 1 << 20;
/// Room for an elliptic-curve proof of the largest number that is verified.
const MAX_PART: usize = 256 << 20;

/// The text that has arrived, from the start of the next part. If a recogniser runs into its end,
/// the answer is thrown away, and the question is asked again with more.
#[derive(Default)]
pub(super) struct Window<'a> {
    pub(super) text: &'a str,
    /// How many JSON arrays are open.
    pub(super) arrays: Cell<usize>,
    first_line: OnceCell<&'a str>,
    wants_more: Cell<bool>,
    /// The limit that the part is past. Nothing after it is read, since it may have no end.
    pub(super) past_limit: Cell<Option<&'static str>>,
}

impl<'a> Window<'a> {
    pub(super) fn ask_for_more(&self) {
        self.wants_more.set(true);
    }

    /// The first line with its break, or as much as has arrived of one that is too long.
    pub(super) fn line(&self) -> &'a str {
        self.first_line.get_or_init(|| match self.text.find('\n') {
            None if self.text.len() > MAX_LINE => self.text,
            _ => self.lines().next().unwrap_or_default(),
        })
    }

    /// The lines, with their breaks.
    pub(super) fn lines(&self) -> impl Iterator<Item = &'a str> {
        self.lines_of(self.text)
    }

    /// The same for `rest`, which is the text from some place to its end.
    pub(super) fn lines_of(&self, rest: &'a str) -> impl Iterator<Item = &'a str> {
        let mut lines = rest.split_inclusive('\n');
        std::iter::from_fn(move || {
            let line = lines.next();
            if !line.is_some_and(|line| line.ends_with('\n')) {
                self.ask_for_more();
            }
            line
        })
    }

    /// The length of the first line, and of those after it while they `belong`.
    pub(super) fn lines_while(&self, mut belong: impl FnMut(&'a str) -> bool) -> usize {
        let lines = self.lines().enumerate().take_while(|&(i, line)| i == 0 || belong(line));
        lines.map(|(_, line)| line.len()).sum()
    }
}

/// Is told before each read that may wait, and says whether to go on.
type Waiting<'a> = &'a mut dyn FnMut() -> bool;

pub(super) struct Source<'a> {
    reader: Box<dyn Read + 'a>,
    /// A failure to read that came while looking ahead, and is still to be reported.
    failure: Option<io::Error>,
    after_carriage_return: bool,
    ended: bool,
    text: String,
    /// Where the next part starts in `text`, its line, and the JSON arrays that are open there.
    start: usize,
    line: u64,
    arrays: usize,
    /// The cost in bytes of the parts that this line has had.
    reread: usize,
}

/// The first bytes of a file: all that arrive at once, and enough of them to tell DER from text.
/// A complete line is always enough, since someone at a terminal may be waiting for its answer.
pub(super) fn first_bytes(file: &mut impl Read) -> io::Result<Vec<u8>> {
    let (mut start, mut buffer) = (Vec::new(), [0; CHUNK]);
    while start.len() < 5 && !matches!(start[..], [_, .., b'\n']) {
        match read_some(file, &mut buffer)? {
            [] => break,
            bytes => start.extend(bytes),
        }
    }
    Ok(start)
}

fn read_some<'a>(file: &mut impl Read, buffer: &'a mut [u8]) -> io::Result<&'a [u8]> {
    loop {
        match file.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            count => return Ok(&buffer[..count?]),
        }
    }
}

impl<'a> Source<'a> {
    /// `start` is from [`first_bytes`].
    pub(super) fn new(start: Vec<u8>, rest: impl Read + 'a) -> Self {
        Self {
            reader: Box::new(decode::reader(start, rest)),
            failure: None,
            after_carriage_return: false,
            ended: false,
            text: String::new(),
            start: 0,
            line: 1,
            arrays: 0,
            reread: 0,
        }
    }

    /// Consumes the next part into `text`, and gives its line and its kind.
    pub(super) fn next(
        &mut self,
        recognise: impl Fn(&Window) -> Recognised,
        text: &mut String,
        waiting: Waiting,
    ) -> io::Result<Option<(u64, Kind)>> {
        if let Some(failure) = self.failure.take() {
            return Err(failure);
        }
        text.clear();
        loop {
            let window = self.window();
            if !window.text.is_empty() {
                let (length, kind) = recognise(&window);
                if let Some(limit) = window.past_limit.get() {
                    return Err(self.past(limit));
                }
                if self.ended || !window.wants_more.get() {
                    *text += &window.text[..length];
                    // Each block on a line has looked at all the rest of it.
                    let rest = window.first_line.get().filter(|line| line.len() > length);
                    let rest = rest.filter(|_| length < MAX_LINE / 2).map(|line| line.len());
                    let line = self.line;
                    self.arrays = window.arrays.get();
                    self.reread += rest.map_or(0, |rest| rest.max(MAX_LINE / 4));
                    if text.contains('\n') {
                        self.reread = 0;
                    } else if self.reread > MAX_PART {
                        return Err(self.past("blocks that one line may hold"));
                    }
                    self.line += text.bytes().filter(|&byte| byte == b'\n').count() as u64;
                    self.start += length;
                    return Ok(Some((line, kind)));
                }
            } else if self.ended {
                let unclosed = "the file ends inside a JSON array; get all of it, or add the ]";
                let is_open = std::mem::take(&mut self.arrays) > 0;
                return Ok(is_open.then(|| (0, Kind::Damaged(unclosed.into()))));
            }
            if !waiting() {
                return Ok(None);
            }
            self.fill()?;
        }
    }

    /// Up to `count` of the next lines that are not blank. A failure to read shows in `next`.
    pub(super) fn ahead(&mut self, count: usize) -> Vec<(u64, String)> {
        loop {
            let window = self.window();
            let lines = (self.line..).zip(window.lines()).filter(|line| !trim(line.1).is_empty());
            let lines = lines.take(count).map(|(n, line)| (n, line.trim_end_matches('\n').into()));
            let (lines, is_short) = (lines.collect(), window.text.len() < MAX_LINE);
            if self.ended || self.failure.is_some() || !window.wants_more.get() || !is_short {
                return lines;
            }
            self.failure = self.fill().err();
        }
    }

    fn window(&self) -> Window<'_> {
        Window { text: &self.text[self.start..], arrays: self.arrays.into(), ..Window::default() }
    }

    fn past(&self, limit: &str) -> io::Error {
        let line = self.line;
        io::Error::other(format!(
            "what starts on line {line} is past the limit of {limit}; break it up"
        ))
    }

    fn fill(&mut self) -> io::Result<()> {
        self.text.drain(..std::mem::take(&mut self.start));
        let held = self.text.len();
        if held > MAX_PART {
            return Err(self.past(&format!("{} MiB", MAX_PART >> 20)));
        }
        // A long part is looked at afresh after each fill, so the fills must grow with it.
        let wanted = if held > MAX_LINE { held + held / 2 } else { held };
        let mut buffer = [0; CHUNK];
        while !self.ended && self.text.len() <= wanted {
            // Into a buffer of this size, the decoder writes only whole characters.
            let bytes = read_some(&mut self.reader, &mut buffer)?;
            let text = str::from_utf8(bytes).map_err(io::Error::other)?;
            decode::refuse_binary(text)?;
            self.ended = text.is_empty();
            self.append(text);
            // The \n of a \r\n adds nothing, and the reader may be waiting for its answer.
            if self.text.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Adds `text`, with each kind of line break as `\n`.
    fn append(&mut self, text: &str) {
        let is_second_half = self.after_carriage_return && text.starts_with('\n');
        self.after_carriage_return = text.ends_with('\r');
        match &text[usize::from(is_second_half)..] {
            text if text.contains('\r') => {
                self.text += &text.replace("\r\n", "\n").replace('\r', "\n")
            }
            text => self.text += text,
        }
        if self.ended && !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
    }
}
