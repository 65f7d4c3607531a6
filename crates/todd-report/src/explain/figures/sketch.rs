//! The lattice in characters, for a terminal.

use itertools::Itertools;
use num_traits::ToPrimitive;
use todd_series::{Cone, Ray};

const MAX_ROWS: i32 = 20;
const MAX_COLUMNS: i32 = 30;

/// The lattice around the parallelogram, if it fits: `inner` rays by their numbers, or else the points inside.
pub(in crate::explain) fn sketch(cone: &Cone, inner: &[&Ray]) -> Option<Vec<String>> {
    let small = |ray: &Ray| Some([i32::from(ray.x().to_i8()?), ray.y().to_i8()?.into()]);
    let (u, v) = (small(&cone.rays()[0])?, small(&cone.rays()[1])?);
    let inner: Vec<_> = inner.iter().map(|ray| small(ray)).collect::<Option<_>>()?;
    let corners = [[0, 0], u, v, [u[0] + v[0], u[1] + v[1]]];
    let range = |k: usize| {
        corners
            .iter()
            .chain(&inner)
            .map(|point| point[k])
            .minmax()
            .into_option()
    };
    let ((left, right), (bottom, top)) = (range(0)?, range(1)?);
    if right - left > MAX_COLUMNS || top - bottom > MAX_ROWS {
        return None;
    }
    let det = |a: [i32; 2], b: [i32; 2]| a[0] * b[1] - a[1] * b[0];
    let cell = |point: [i32; 2]| {
        let shares = [det(point, v), det(u, point)].map(|share| share * det(u, v).signum());
        match (
            corners[..3].iter().position(|&c| c == point),
            inner.iter().position(|&ray| ray == point),
        ) {
            (Some(k), _) => ["0", "u", "v"][k].into(),
            (_, Some(k)) => (k + 1).to_string(),
            _ if inner.is_empty()
                && shares
                    .iter()
                    .all(|share| (1..det(u, v).abs()).contains(share)) =>
            {
                "●".into()
            }
            _ => String::from(if shares.iter().all(|&share| share >= 0) {
                "○"
            } else {
                "·"
            }),
        }
    };
    let row = |y: i32| {
        (left - 1..=right + 1)
            .map(|x| format!("{:>3}", cell([x, y])))
            .collect()
    };
    Some((bottom..=top).rev().map(row).collect())
}
