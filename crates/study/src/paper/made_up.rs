//! A made-up machine, for testing what the paper says of it.

use crate::analysis::platform::Platform;
use crate::data::manifest::Conditions;
use crate::experiments::parts::made_up::{prices, searches};
use crate::machines::Machine;
use crate::settings::Settings;

/// Each platform is a name, its ratio, and the price of a division in millionths.
pub(super) fn machine(run: &str, bits: u32, platforms: &[(&str, f64, f64)]) -> Machine {
    let platform = |&(name, ratio, price): &(&str, f64, f64)| {
        let rows = [("miller-rabin-trial", 10.0), ("maurer", 10.0 * ratio)]
            .map(|(method, time)| searches([method, "plain", name], bits, time));
        Platform::all(&rows.concat(), "plain", &prices(name, price), bits)
    };
    Machine {
        run: run.into(),
        conditions: Conditions { cpu: run.into(), ..Conditions::here(&Settings::default(), 0) },
        checksum: 0,
        scattered: true,
        bits,
        platforms: platforms.iter().flat_map(platform).collect(),
        best: None,
        crossings: Vec::new(),
        tuned: None,
    }
}
