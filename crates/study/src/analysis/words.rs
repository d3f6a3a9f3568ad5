//! Numbers and names, as a sentence wants them.

use primelab_measure::numbers::rounded;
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

/// "1.10 to 4.5" from the least value and the greatest, or just one if they read the same.
pub(crate) fn span(estimates: impl IntoIterator<Item = Estimate>) -> Option<String> {
    let mut sorted: Vec<Estimate> = estimates.into_iter().collect();
    sorted.sort_by(|a, b| a.value.total_cmp(&b.value));
    let [least, most] = [*sorted.first()?, *sorted.last()?].map(rounded);
    Some(if least == most { least } else { format!("{least} to {most}") })
}

/// "+5%" for a quotient of 1.05.
pub(crate) fn percent_off(quotient: f64) -> String {
    match (100.0 * (quotient - 1.0)).round() as i64 {
        0 => "0%".into(),
        percent => format!("{percent:+}%").replace('-', "−"),
    }
}
