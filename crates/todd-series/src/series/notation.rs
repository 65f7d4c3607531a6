//! Series in print.

use std::fmt;

use todd_poly::Style;

use super::{Homogeneous, LaurentSeries, PowerSeries};

impl Homogeneous {
    /// The terms with their signs, ending in O(yᵏ) if the part is not exact.
    #[doc(hidden)]
    pub fn summands(&self, style: Style) -> Vec<String> {
        let [x, y] = ["x", "y"].map(|name| style.name(name));
        let mut summands =
            style.summands(self.terms().map(|(i, j, c)| (c, vec![(&*x, i), (&*y, j)])));
        let unknown = |known: i32| style.bracketed(&style.integer_power(&y, known.into()));
        summands.extend(self.y_precision().map(|known| {
            format!(
                "{}{}{}",
                style.sign(false, false),
                style.big_o(),
                unknown(known)
            )
        }));
        summands
    }

    /// The part as a formula.
    pub fn written(&self, style: Style) -> String {
        style.sum(self.summands(style))
    }
}

impl fmt::Display for Homogeneous {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written(Style::Plain))
    }
}

fn write_series<'a>(
    f: &mut fmt::Formatter<'_>,
    parts: impl Iterator<Item = &'a Homogeneous>,
    precision: i32,
) -> fmt::Result {
    for part in parts.filter(|part| !part.is_zero()) {
        let text = part.to_string();
        if text.contains([' ', '-']) {
            write!(f, "({text}) + ")?
        } else {
            write!(f, "{text} + ")?
        }
    }
    write!(f, "O(degree {precision})")
}

impl fmt::Display for LaurentSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_series(f, self.parts(), self.precision())
    }
}

impl fmt::Display for PowerSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_series(f, self.parts(), self.degree() as i32 + 1)
    }
}
