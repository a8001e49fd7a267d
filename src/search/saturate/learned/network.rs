//! A perceptron with two hidden layers. `tests/train.py` writes its weights, and computes the same function.
//!
//! It only adds, multiplies and compares, in a fixed order. IEEE 754 defines each of those exactly, so a score is the same
//! on every machine.

use std::sync::LazyLock;

use super::counts::Context;
use super::features::Features;

const FIRST_WIDTH: usize = 32;
const SECOND_WIDTH: usize = 8;

pub(super) type Layer<const WIDTH: usize = FIRST_WIDTH> = [f32; WIDTH];

/// Each list has a row for each input of its layer.
pub(super) struct Network {
    from_features: Vec<Layer>,
    from_context: Vec<Layer>,
    first_bias: Layer,
    from_first: Vec<Layer<SECOND_WIDTH>>,
    second_bias: Layer<SECOND_WIDTH>,
    from_second: Layer<SECOND_WIDTH>,
}

pub(super) static NETWORK: LazyLock<Network> = LazyLock::new(|| Network::read(include_str!("weights.txt")));

impl Network {
    /// The text has one row to a line, in the order of the fields.
    fn read(text: &str) -> Network {
        fn row<const WIDTH: usize>(line: Option<&str>) -> Layer<WIDTH> {
            let numbers = line.unwrap_or_default().split(' ').filter_map(|word| word.parse().ok());
            numbers.collect::<Vec<f32>>().try_into().expect("a test reads the weights")
        }
        let mut lines = text.lines().filter(|line| !line.starts_with('#'));
        let network = Network {
            from_features: Features::default().0.iter().map(|_| row(lines.next())).collect(),
            from_context: Context::default().iter().map(|_| row(lines.next())).collect(),
            first_bias: row(lines.next()),
            from_first: (0..FIRST_WIDTH).map(|_| row(lines.next())).collect(),
            second_bias: row(lines.next()),
            from_second: row(lines.next()),
        };
        debug_assert!(lines.next().is_none(), "the weights are for other features");
        network
    }

    pub(super) fn start(&self, context: &Context) -> Layer {
        add_rows(self.first_bias, &self.from_context, &context.map(logarithm))
    }

    /// The lower it is, the likelier a proof is to use the clause.
    pub(super) fn score(&self, start: Layer, features: &Features) -> f32 {
        let first = add_rows(start, &self.from_features, &features.0.map(logarithm)).map(rectify);
        let second = add_rows(self.second_bias, &self.from_first, &first).map(rectify);
        second.iter().zip(self.from_second).map(|(value, weight)| value * weight).sum()
    }
}

#[inline]
fn add_rows<const WIDTH: usize>(mut sums: Layer<WIDTH>, rows: &[Layer<WIDTH>], inputs: &[f32]) -> Layer<WIDTH> {
    for (row, input) in rows.iter().zip(inputs) {
        for column in 0..WIDTH {
            sums[column] += input * row[column];
        }
    }
    sums
}

#[inline]
fn rectify(value: f32) -> f32 {
    if value > 0.0 { value } else { 0.0 }
}

/// The binary logarithm of one more than the count, exact at the powers of two and linear between them. That is what the
/// bits of a floating-point number say.
#[inline]
fn logarithm(count: u16) -> f32 {
    let above_one = (f32::from(count) + 1.0).to_bits() - 1f32.to_bits();
    above_one as i32 as f32 / (1 << (f32::MANTISSA_DIGITS - 1)) as f32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithm_is_linear_between_the_powers_of_two() {
        assert_eq!([0, 1, 2, 3, 5, u16::MAX].map(logarithm), [0.0, 1.0, 1.5, 2.0, 2.5, 16.0]);
    }
}
