//! Numbers and names, as a sentence wants them.

use primelab_measure::numbers::{ends, estimate, rounded};
use primelab_measure::stats::Estimate;

/// "a, b and c".
pub(crate) fn list(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<String> = items.into_iter().collect();
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
        None => "none".into(),
    }
}

/// The same, unless there is nothing to list.
pub(crate) fn some_list(items: impl IntoIterator<Item = String>) -> Option<String> {
    let items: Vec<String> = items.into_iter().collect();
    (!items.is_empty()).then(|| list(items))
}

/// A range of estimates stands without their intervals only if none reaches further past it than
/// this.
const NEGLIGIBLE: f64 = 1.1;

/// "1.10 to 4.5" from the least value and the greatest. It never hides a wide interval, and a
/// single estimate keeps its own.
pub(crate) fn span(estimates: impl IntoIterator<Item = Estimate>) -> Option<String> {
    let mut sorted: Vec<Estimate> = estimates.into_iter().collect();
    sorted.sort_by(|a, b| a.value.total_cmp(&b.value));
    let [least, most] = [*sorted.first()?, *sorted.last()?];
    if sorted.len() == 1 {
        return Some(estimate(Some(least), ""));
    }
    let [from, to] = [least, most].map(rounded);
    let values = if from == to { from } else { format!("{from} to {to}") };
    let lowest = *sorted.iter().min_by(|a, b| a.low.total_cmp(&b.low))?;
    let highest = *sorted.iter().max_by(|a, b| a.high.total_cmp(&b.high))?;
    if least.value <= NEGLIGIBLE * lowest.low && highest.high <= NEGLIGIBLE * most.value {
        return Some(values);
    }
    Some(format!("{values} (intervals from {} to {})", ends(lowest)[0], ends(highest)[1]))
}

/// "5%" for a quotient of 1.042. It rounds up, for use after "up to" or "within".
pub(crate) fn at_most_percent(quotient: f64) -> String {
    format!("{}%", (100.0 * (quotient - 1.0) - 1e-9).ceil().max(0.0))
}

/// "+5%" for a quotient of 1.05.
pub(crate) fn percent_off(quotient: f64) -> String {
    match (100.0 * (quotient - 1.0)).round() as i64 {
        0 => "0%".into(),
        percent => format!("{percent:+}%").replace('-', "−"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_of_estimates_shows_wide_intervals() {
        let around =
            |value: f64, margin: f64| Estimate { value, low: value - margin, high: value + margin };
        let written = |estimates: &[Estimate]| span(estimates.iter().copied()).unwrap();
        assert_eq!(written(&[around(1.6, 0.04), around(1.5, 0.04)]), "1.50 to 1.60");
        assert_eq!(written(&[around(1.5, 0.04)]), "1.50 (1.46 to 1.54)");
        let vague = written(&[around(1.6, 0.04), around(1.2, 0.25)]);
        assert_eq!(vague, "1.2 to 1.60 (intervals from 0.95 to 1.64)");
    }
}
