//! How reports and tables write numbers.

use crate::stats::Estimate;

/// Three significant digits, or a whole number with its digits grouped.
pub fn number(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        size if !size.is_finite() => "none".into(),
        size if size < 1e-4 => format!("{value:.2e}"),
        size if size >= 999.5 && value > 0.0 => count(value.round() as u64),
        size => format!("{value:.*}", (2.0 - (size * 1.0005).log10().floor()).max(0.0) as usize),
    }
    .replace('-', "−")
}

/// A whole number with its digits grouped.
pub fn count(value: impl Into<u64>) -> String {
    let digits = value.into().to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

/// Two significant digits, for a measured value that has no interval.
pub fn rough(value: f64) -> String {
    at_place(value, leading_place(value) - 1, f64::round)
}

/// An estimate's value, with no more digits than its interval supports.
pub fn rounded(estimate: Estimate) -> String {
    match estimate.low < estimate.high {
        true => part(estimate, estimate.value, f64::round),
        false => number(estimate.value),
    }
}

/// An estimate with its unit and its interval, such as "1.25× (1.18 to 1.33)". The ends are rounded
/// outward.
pub fn estimate(estimate: Option<Estimate>, unit: &str) -> String {
    match estimate {
        None => "too little data".into(),
        Some(e) if e.low == e.high => format!("{}{unit}", number(e.value)),
        Some(e) => {
            let [low, high] = ends(e);
            format!("{}{unit} ({low} to {high})", rounded(e))
        }
    }
}

/// The ends of an estimate's interval, rounded outward.
pub fn ends(estimate: Estimate) -> [String; 2] {
    if estimate.low == estimate.high {
        return [estimate.low, estimate.high].map(number);
    }
    // The nudge keeps an end that is round, but for its last bit, where it is.
    [
        part(estimate, estimate.low, |x| (x + 1e-9).floor()),
        part(estimate, estimate.high, |x| (x - 1e-9).ceil()),
    ]
}

/// One of an estimate's numbers, down to the first digit that the interval leaves in doubt. A
/// margin that starts with a 1 keeps a digit more, or rounding would swell it by half. The number
/// has two or three significant digits.
fn part(estimate: Estimate, value: f64, round: fn(f64) -> f64) -> String {
    let (doubt, leading) =
        (leading_place((estimate.high - estimate.low) / 4.0), leading_place(value));
    let finest = leading.min(leading_place(estimate.value)) - 2;
    at_place(value, doubt.max(finest).min(leading - 1), round)
}

/// The power of ten of the first digit.
fn leading_place(value: f64) -> i32 {
    value.abs().log10().floor().clamp(-300.0, 300.0) as i32
}

/// `value` as a multiple of 10^place.
fn at_place(value: f64, place: i32, round: fn(f64) -> f64) -> String {
    let value = round(value / 10f64.powi(place)) * 10f64.powi(place);
    match value.abs() {
        size if (1e-4..1e3).contains(&size) => {
            format!("{value:.*}", (-place).max(0) as usize).replace('-', "−")
        }
        _ => number(value),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_digits_at_every_scale() {
        let written = [0.0, 0.012345, 0.99999, 12.345, -120.3, 1234567.8, 3e-7].map(number);
        assert_eq!(written, ["0", "0.0123", "1.00", "12.3", "−120", "1,234,568", "3.00e−7"]);
    }

    #[test]
    fn an_interval_decides_the_digits_and_never_shrinks() {
        for ([low, value, high], written) in [
            ([1.587, 1.623, 1.661], "1.62 (1.58 to 1.67)"),
            ([0.972, 1.068, 1.175], "1.07 (0.97 to 1.18)"),
            ([3.91, 4.27, 4.66], "4.3 (3.9 to 4.7)"),
            ([77_905.0, 78_528.0, 79_157.0], "78,500 (77,900 to 79,200)"),
            ([0.53, 1.51, 4.31], "1.5 (0.53 to 4.4)"),
            ([0.994, 0.998, 1.0021], "0.998 (0.994 to 1.003)"),
            ([0.0, 0.0, 0.0132], "0 (0 to 0.014)"),
        ] {
            assert_eq!(estimate(Some(Estimate { value, low, high }), ""), written);
        }
        assert_eq!([1_467_289.0, 0.028_5, f64::NAN].map(rough), ["1,500,000", "0.029", "none"]);
    }
}
