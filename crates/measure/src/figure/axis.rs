//! Axes: their scale, their range and their ticks.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scale {
    Linear,
    /// Logarithmic, with ticks at powers of this base: 2 or 10.
    Log(u8),
}

/// An axis of a panel. Its range comes from the data.
#[derive(Clone)]
pub struct Axis {
    pub(super) label: String,
    pub(super) scale: Scale,
    /// The names of the rows, if it lists things instead of measuring one.
    pub(super) rows: Vec<String>,
    /// The values to tick, if they were chosen by hand.
    pub(super) chosen_ticks: &'static [f64],
    /// A value that its range must hold, besides the data.
    included: Option<f64>,
}

/// An axis fitted to its data.
pub(super) struct Fitted {
    scale: Scale,
    low: f64,
    high: f64,
}

impl Axis {
    /// An evenly spaced axis.
    pub fn linear(label: &str) -> Self {
        Self {
            label: label.into(),
            scale: Scale::Linear,
            rows: Vec::new(),
            chosen_ticks: &[],
            included: None,
        }
    }

    /// A logarithmic axis, with ticks at powers of 10.
    pub fn log(label: &str) -> Self {
        Self { scale: Scale::Log(10), ..Self::linear(label) }
    }

    /// A logarithmic axis, with ticks at powers of 2.
    pub fn log2(label: &str) -> Self {
        Self { scale: Scale::Log(2), ..Self::linear(label) }
    }

    /// A vertical axis of named rows. Row i, from the top, lies at −i.
    pub fn rows(names: impl IntoIterator<Item = String>) -> Self {
        Self { rows: names.into_iter().collect(), ..Self::linear("") }
    }

    /// Ticks these rising `values`, where the range holds a few of them and they have room.
    pub fn ticked_at(self, values: &'static [f64]) -> Self {
        Self { chosen_ticks: values, ..self }
    }

    /// Stretches the range to `value`, which makes room for labels.
    pub fn including(self, value: f64) -> Self {
        Self { included: Some(value), ..self }
    }

    /// Its ticks within `range`: at most about `most` round values, or else every row.
    pub(super) fn ticks(&self, range: &Fitted, most: f64) -> Vec<(f64, String)> {
        let mut chosen = self.chosen_ticks.to_vec();
        chosen.retain(|&value| (0.0..=1.0).contains(&range.position(value)));
        chosen.dedup_by(|next, last| range.position(*next) - range.position(*last) < 0.6 / most);
        if chosen.len() >= 3 {
            return chosen.into_iter().map(|value| (value, value.to_string())).collect();
        }
        if self.rows.is_empty() {
            return range.ticks(most);
        }
        (0..).map(|row| -f64::from(row)).zip(self.rows.iter().cloned()).collect()
    }

    pub(super) fn can_show(&self, value: f64) -> bool {
        self.scale.apply(value).is_finite()
    }

    /// The range of `values`, with a margin.
    pub(super) fn fit(&self, values: impl Iterator<Item = f64>) -> Fitted {
        if !self.rows.is_empty() {
            return Fitted { scale: self.scale, low: 0.5 - self.rows.len() as f64, high: 0.5 };
        }
        let scaled = values.chain(self.included).map(|value| self.scale.apply(value));
        let (low, high) =
            scaled.fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)));
        let margin = if high - low > 1e-9 * high.abs() {
            (high - low) * 0.04
        } else {
            0.5f64.max(high.abs() * 0.01)
        };
        Fitted { scale: self.scale, low: low - margin, high: high + margin }
    }
}

impl Scale {
    fn apply(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Log(base) => value.log(base.into()),
        }
    }
}

impl Fitted {
    /// Where `value` lies along the axis, from 0 to 1.
    pub(super) fn position(&self, value: f64) -> f64 {
        (self.scale.apply(value) - self.low) / (self.high - self.low)
    }

    /// At most about `most` round values, with their labels.
    fn ticks(&self, most: f64) -> Vec<(f64, String)> {
        let Scale::Log(base) = self.scale else { return even_ticks(self.low, self.high, most) };
        let (radix, span) = (f64::from(base), self.high - self.low);
        if span < 1.0 {
            return even_ticks(radix.powf(self.low), radix.powf(self.high), most.min(6.0));
        }
        let stride = (span / most).ceil() as i32;
        let plain = radix.powf(self.low) > 1e-5 && radix.powf(self.high) < 1e5;
        let multiples: &[f64] =
            if base == 10 && plain && span * 3.0 < most { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let exponents =
            (self.low.floor() as i32..=self.high as i32).filter(|exponent| exponent % stride == 0);
        let ticks = exponents.flat_map(|exponent| {
            multiples.iter().map(move |multiple| {
                let value = multiple * radix.powi(exponent);
                let decimals = (-exponent).max(0) as usize;
                (value, if plain { format!("{value:.decimals$}") } else { power(base, exponent) })
            })
        });
        ticks.filter(|tick| (0.0..=1.0).contains(&self.position(tick.0))).collect()
    }
}

fn even_ticks(low: f64, high: f64, most: f64) -> Vec<(f64, String)> {
    let least_step = (high - low) / most;
    let decade = 10f64.powf(least_step.log10().floor());
    let step =
        decade * [1.0, 2.0, 5.0].into_iter().find(|m| m * decade >= least_step).unwrap_or(10.0);
    let decimals = (-step.log10().floor()).max(0.0) as usize;
    let values =
        ((low / step).ceil() as i64..=(high / step).floor() as i64).map(|i| i as f64 * step);
    values.take(50).map(|value| (value, format!("{value:.decimals$}").replace('-', "−"))).collect()
}

fn power(base: u8, exponent: i32) -> String {
    let raised = |c: char| {
        c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻')
    };
    format!("{base}{}", exponent.to_string().chars().map(raised).collect::<String>())
}
