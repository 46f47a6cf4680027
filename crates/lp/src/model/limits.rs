//! The limits of a row, or the bounds of a column.

use crate::Rational;

/// An interval. It is empty if `lower` is above `upper`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Limits {
    /// The least value allowed, if there is one.
    pub lower: Option<Rational>,
    /// The greatest value allowed, if there is one.
    pub upper: Option<Rational>,
}

impl Limits {
    /// Every value.
    pub const FREE: Limits = Limits { lower: None, upper: None };

    /// Zero and above: the usual bounds of a column.
    pub const NONNEGATIVE: Limits = Limits { lower: Some(Rational::ZERO), upper: None };

    /// `value` alone.
    pub fn equal_to(value: Rational) -> Limits {
        Limits::between(value.clone(), value)
    }

    /// `lower` and above.
    pub fn at_least(lower: Rational) -> Limits {
        Limits { lower: Some(lower), upper: None }
    }

    /// `upper` and below.
    pub fn at_most(upper: Rational) -> Limits {
        Limits { lower: None, upper: Some(upper) }
    }

    /// From `lower` to `upper`.
    pub fn between(lower: Rational, upper: Rational) -> Limits {
        Limits { lower: Some(lower), upper: Some(upper) }
    }

    /// The one value allowed, if the limits are equal.
    pub fn fixed_value(&self) -> Option<&Rational> {
        self.lower.as_ref().filter(|_| self.lower == self.upper)
    }

    /// Whether no value is allowed.
    pub fn is_empty(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(lower), Some(upper)) if lower > upper)
    }

    /// Whether `value` is allowed.
    pub fn contains(&self, value: &Rational) -> bool {
        self.lower.as_ref().is_none_or(|lower| lower <= value)
            && self.upper.as_ref().is_none_or(|upper| value <= upper)
    }

    /// The limits that there are.
    pub fn finite(&self) -> impl Iterator<Item = &Rational> + Clone {
        self.lower.iter().chain(&self.upper)
    }

    /// Each limit put through `change`, which must keep the order of values.
    pub fn map(&self, change: impl Fn(&Rational) -> Rational) -> Limits {
        Limits { lower: self.lower.as_ref().map(&change), upper: self.upper.as_ref().map(&change) }
    }

    /// The limits of `factor` times a value within these, for a nonzero `factor`.
    pub fn times(&self, factor: &Rational) -> Limits {
        let Limits { lower, upper } = self.map(|limit| limit * factor);
        if scolnik_exact::is_negative(factor) {
            Limits { lower: upper, upper: lower }
        } else {
            Limits { lower, upper }
        }
    }
}
