//! What all checks are made of: a fault, a recomputed number, and the list of what has passed.

use serde_json::json;

use crate::text::Number;

/// The error is why a result is wrong.
pub(super) type Checked<T = ()> = Result<T, String>;

/// Returns a fault, with a formatted cause, unless a condition holds.
macro_rules! require {
    ($condition:expr, $($cause:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($cause)+));
        }
    };
}
pub(super) use require;

/// The fields of the result that have passed their checks. Any other is named as not checked.
#[derive(Default)]
pub(super) struct Passed(pub(super) Vec<&'static str>);

impl Passed {
    /// Checks a field, if the result states it.
    pub(super) fn field<T>(
        &mut self,
        name: &'static str,
        stated: &Option<T>,
        check: impl FnOnce(&T) -> Checked,
    ) -> Checked {
        if let Some(stated) = stated {
            check(stated)?;
            self.0.push(name);
        }
        Ok(())
    }

    /// Checks a field that is a number.
    pub(super) fn number(
        &mut self,
        name: &'static str,
        stated: Option<f64>,
        right: impl FnOnce() -> Recomputed,
    ) -> Checked {
        self.field(name, &stated, |&stated| right().confirm(&name.replace('_', " "), stated))
    }
}

/// A number, and by how much rounding could have moved it.
#[derive(Clone, Copy)]
pub(super) struct Recomputed {
    pub(super) value: f64,
    pub(super) slack: f64,
}

impl Recomputed {
    /// The slack covers any order of adding, and a value printed to 13 digits.
    pub(super) fn sum(terms: impl IntoIterator<Item = f64>) -> Self {
        let (mut value, mut size, mut count) = (0.0_f64, 0.0, 0.0);
        for term in terms {
            value += term;
            size += term.abs();
            count += 1.0;
        }
        Self { value, slack: 1e-12 * value.abs() + f64::EPSILON * count * size }
    }

    /// A number that is known to this part of its size.
    pub(super) fn within(value: f64, share: f64) -> Self {
        Self { value, slack: share * value.abs() }
    }

    pub(super) fn matches(self, claimed: f64) -> bool {
        self.value.is_finite() && (claimed - self.value).abs() <= self.slack
    }

    pub(super) fn confirm(self, what: &str, claimed: f64) -> Checked {
        let [right, stated] = [self.value, claimed].map(|number| json!(Number(number)));
        require!(self.matches(claimed), "the {what} is {right}, not {stated}");
        Ok(())
    }
}
