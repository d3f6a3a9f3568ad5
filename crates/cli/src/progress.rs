//! One line of progress on standard error, if that is a terminal.
//!
//! A thread of its own draws it, so the clock moves whatever the job does. A job that reports
//! nothing is shown as "working", so no command can look hung.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressStyle};

/// The line shows only once the terminal has been still for so long.
const QUIET: Duration = Duration::from_millis(600);
const TICK: Duration = Duration::from_millis(100);

struct Line {
    bar: Option<ProgressBar>,
    job: Weak<Job>,
    /// When the line was last taken away.
    hidden: Option<Instant>,
    /// Since when the command has waited for its input, or has been over.
    idle: Option<Instant>,
}

static LINE: Mutex<Line> =
    Mutex::new(Line { bar: None, job: Weak::new(), hidden: None, idle: None });

fn line() -> MutexGuard<'static, Line> {
    LINE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn is_shown() -> bool {
    io::stderr().is_terminal()
}

/// Starts the thread that draws. Without one there is no line, and the command goes on.
pub(crate) fn start() {
    let started = Instant::now();
    let draw = move || loop {
        std::thread::sleep(TICK);
        line().draw(started);
    };
    if is_shown() {
        let _ = std::thread::Builder::new().spawn(draw);
    }
}

impl Line {
    fn draw(&mut self, started: Instant) {
        if self.idle.is_some_and(|since| since.elapsed() > TICK) {
            (self.bar, self.hidden) = (None, Some(Instant::now()));
        }
        if self.hidden.unwrap_or(started).elapsed() < QUIET {
            return;
        }
        let style = ProgressStyle::with_template("{spinner} {elapsed_precise} {wide_msg}");
        let bar = self.bar.get_or_insert_with(|| {
            let bar = ProgressBar::new_spinner().with_elapsed(started.elapsed());
            if let Ok(style) = style {
                bar.set_style(style);
            }
            bar.with_finish(ProgressFinish::AndClear)
        });
        bar.set_message(self.job.upgrade().map_or("working".into(), |job| job.words()));
        bar.tick();
    }
}

/// Writes to the terminal with the line out of the way.
pub(crate) fn beside<T>(write: impl FnOnce() -> T) -> T {
    let mut line = line();
    (line.bar, line.hidden) = (None, Some(Instant::now()));
    write()
}

/// Does something that may wait for another program or for the user. There is no line meanwhile.
pub(crate) fn waiting<T>(wait: impl FnOnce() -> T) -> T {
    line().idle = Some(Instant::now());
    let outcome = wait();
    line().idle = None;
    outcome
}

/// Takes the line away for good.
pub(crate) fn stop() {
    beside(|| ());
    line().idle = Some(Instant::now());
}

/// What the line shows while this lives. Counting is cheap, and the words are made only to be
/// drawn.
pub(crate) struct Job {
    count: AtomicU64,
    describe: Box<dyn Fn(u64) -> String + Send + Sync>,
}

impl Job {
    pub(crate) fn new(describe: impl Fn(u64) -> String + Send + Sync + 'static) -> Arc<Self> {
        let job = Arc::new(Self { count: AtomicU64::new(0), describe: Box::new(describe) });
        line().job = Arc::downgrade(&job);
        job
    }

    fn words(&self) -> String {
        (self.describe)(self.count.load(Relaxed))
    }
}

/// A search whose length is random. It gives a place for the number of tests that it
/// takes on average, and the callback that counts them.
pub(crate) fn search() -> (Arc<AtomicU64>, impl Fn(u64) + Send + Sync + 'static) {
    let expected = Arc::new(AtomicU64::new(0));
    let shared = expected.clone();
    let job = Job::new(move |tested| match shared.load(Relaxed) {
        _ if tested == 0 => "sieving, and testing the first candidates".into(),
        0 => format!("{} candidates tested", HumanCount(tested)),
        all => format!(
            "{} candidates tested, of about {} expected",
            HumanCount(tested),
            HumanCount(all)
        ),
    });
    (expected, move |tested: u64| _ = job.count.fetch_add(tested, Relaxed))
}

/// Says how many tests `count` results of a search take on average.
pub(crate) fn expect(expected: &AtomicU64, each: Option<f64>, count: u64) {
    expected.store((each.unwrap_or(0.0) * count as f64) as u64, Relaxed);
}

/// A callback that shows the share of a job that is done.
pub(crate) fn share(name: &'static str) -> impl Fn(f64) + Send + Sync {
    let job = Job::new(move |thousandths| format!("{name} {}", gauge(thousandths as f64 / 1e3)));
    move |done: f64| _ = job.count.fetch_max((done * 1e3) as u64, Relaxed)
}

pub(crate) fn gauge(done: f64) -> String {
    format!("[{:30}] {:3.0}%", "=".repeat((done.min(1.0) * 30.0) as usize), done * 100.0)
}
