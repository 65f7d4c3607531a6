//! The cycle of one narrow class, with what each step does to a shift (u, v)/κ.
//!
//! The step by m takes the form (a, b, c) to (am² − bm + c, 2am − b, a), and the shift (x, y) to (−y, x + my).
//! On the cycle of Gauss, which crosses each run of twos at once, the shift is also negated after a step from a > 0.

use todd_arith::Result;
use todd_arith::runtime::{checkpoint, limit};

use crate::NarrowClass;
use crate::class::{Cycle, walk};
use crate::form::step;

/// The numerators of a shift, each below κ.
pub(super) type Point = [u32; 2];

/// A linear map of points: the images of (1, 0) and (0, 1).
#[derive(Clone, Copy)]
pub(super) struct Map([Point; 2]);

impl Map {
    #[inline]
    pub(super) fn coordinate(&self, k: usize, [u, v]: Point, kappa: u32) -> u32 {
        ((u64::from(self.0[0][k]) * u64::from(u) + u64::from(self.0[1][k]) * u64::from(v))
            % u64::from(kappa)) as u32
    }

    #[inline]
    pub(super) fn of(&self, point: Point, kappa: u32) -> Point {
        [0, 1].map(|k| self.coordinate(k, point, kappa))
    }

    /// This map, and then that to (au + bv, cu + dv).
    fn then(self, rows: [[i64; 2]; 2], kappa: u32) -> Self {
        let reduced = rows.map(|row| row.map(|entry| entry.rem_euclid(kappa.into()) as u32));
        let next = Self([
            [reduced[0][0], reduced[1][0]],
            [reduced[0][1], reduced[1][1]],
        ]);
        Self(self.0.map(|image| next.of(image, kappa)))
    }
}

/// A form of the cycle, with the map from the shift at the naming form to the shift here.
pub(super) struct Member {
    pub(super) form: [i64; 3],
    pub(super) m: i64,
    pub(super) map: Map,
}

pub(super) struct ShiftedCycle {
    pub(super) kappa: u32,
    root: i64,
    /// The reduced forms of Gauss.
    pub(super) members: Vec<Member>,
    /// What one turn does to the shift at the naming form.
    turn: Map,
}

impl ShiftedCycle {
    pub(super) fn new(class: &NarrowClass, kappa: u32) -> Result<Self> {
        let Cycle::Words(start, root) = class.start() else {
            return Err(limit(
                "ray classes have a limit of 2^62 on the discriminant",
            ));
        };
        // The first reduced form (a, b − 2a, a − b + c) has the shift (x + y, y).
        let mut map = Map([[1, 0], [0, 1]]).then([[1, 1], [0, 1]], kappa);
        let mut members = Vec::new();
        for (form, m) in walk(start, root) {
            checkpoint()?;
            members.push(Member { form, m, map });
            let sign = -form[0].signum();
            map = map.then([[0, -sign], [sign, sign * m]], kappa);
        }
        Ok(Self {
            kappa,
            root,
            members,
            turn: map.then([[1, -1], [0, 1]], kappa),
        })
    }

    /// The shifts that the naming form has in the ray class of this one.
    pub(super) fn orbit(&self, start: Point) -> impl Iterator<Item = Point> + Clone {
        std::iter::successors(Some(start), move |&point| {
            Some(self.turn.of(point, self.kappa)).filter(|&next| next != start)
        })
    }

    /// The shift at the naming form, from that at a reduced form with a > 0; None if the cycle has no such form.
    pub(super) fn carried_to_name(&self, form: [i64; 3], point: Point) -> Option<Point> {
        let Map([[a, c], [b, d]]) = self.members.iter().find(|member| member.form == form)?.map;
        // The map has determinant 1.
        Some(Map([[d, self.kappa - c], [self.kappa - b, a]]).of(point, self.kappa))
    }

    /// The forms with b > a + c, each with its map. Of a run of twos only so many are taken.
    pub(super) fn positive_forms(&self, longest_run: usize) -> Vec<Member> {
        let mut found = Vec::new();
        for (corner, next) in self
            .members
            .iter()
            .step_by(2)
            .zip(self.members.iter().skip(1).step_by(2))
        {
            let [a, b, c] = corner.form;
            let mut form = [a, b + 2 * a, a + b + c];
            let mut map = corner.map.then([[1, -1], [0, 1]], self.kappa);
            for _ in 0..(next.m.unsigned_abs() as usize).min(longest_run) {
                let m = (form[1] + self.root) / (2 * form[0]) + 1;
                found.push(Member { form, m, map });
                form = step(form, &m);
                map = map.then([[0, -1], [1, m]], self.kappa);
            }
        }
        found
    }

    /// The number of forms with b > a + c.
    pub(super) fn positive_length(&self) -> f64 {
        self.members
            .iter()
            .skip(1)
            .step_by(2)
            .map(|member| member.m.abs() as f64)
            .sum()
    }
}
