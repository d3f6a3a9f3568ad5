//! Holding back the signals that would end the process, while a file has a hidden name.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::signal;
use signal_hook::{flag, low_level};

/// While this lives, a signal that would end the process waits. There is one at a time.
pub(crate) struct HeldSignals(());

struct Handlers {
    /// Whether a signal has its usual effect at once.
    are_open: Arc<AtomicBool>,
    /// The last signal that came, or 0.
    waiting: Arc<AtomicUsize>,
}

/// A handler cannot be taken away again, so a signal that is ignored gets none. Where one cannot be
/// installed, the file is written all the same.
static HANDLERS: LazyLock<Handlers> = LazyLock::new(|| {
    let handlers = Handlers { are_open: Arc::new(true.into()), waiting: Arc::default() };
    let all = [
        signal::SIGINT,
        signal::SIGTERM,
        #[cfg(unix)]
        signal::SIGHUP,
    ];
    for number in all.into_iter().filter(|&number| would_end_us(number)) {
        let _ = flag::register_conditional_default(number, Arc::clone(&handlers.are_open))
            .and_then(|_| {
                flag::register_usize(number, Arc::clone(&handlers.waiting), number as usize)
            });
    }
    // With any handler, a write past the limit on a file's size is an ordinary error.
    #[cfg(unix)]
    let _ = flag::register(signal::SIGXFSZ, Arc::default());
    handlers
});

/// Safe Rust cannot ask whether a signal is ignored. But a child inherits that, so a shell is asked
/// to send the signal to itself.
#[cfg(unix)]
fn would_end_us(number: c_int) -> bool {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    let ended = Command::new("/bin/sh").args(["-c", &format!("kill -{number} $$")]).output();
    ended.is_ok_and(|ended| ended.status.signal() == Some(number))
}

#[cfg(not(unix))]
fn would_end_us(_: c_int) -> bool {
    true
}

impl HeldSignals {
    pub(crate) fn new() -> Self {
        HANDLERS.are_open.store(false, SeqCst);
        Self(())
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        HANDLERS.are_open.store(true, SeqCst);
        if let number @ 1.. = HANDLERS.waiting.load(SeqCst) {
            let _ = low_level::emulate_default_handler(number as i32);
        }
    }
}
