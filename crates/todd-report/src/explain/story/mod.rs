//! The words of the lesson.

mod cone;
mod decomposition;
mod sums;

use itertools::Itertools;
use todd_arith::Result;
use todd_dedekind::{Method, series_parts};
use todd_series::{Cone, Homogeneous};

use super::content::{Block, KINDS, Slide};
use super::walk::Walk;

/// What the slides are written from.
pub(super) struct Story {
    pub(super) cone: Cone,
    /// From degree 0 to the highest that the page offers.
    pub(super) parts: Vec<Homogeneous>,
    /// In the order of `KINDS`.
    pub(super) walks: [Walk; 2],
}

impl Story {
    pub(super) fn new(cone: Cone, top_degree: u32) -> Result<Self> {
        let parts = series_parts(&cone, 0..=top_degree, Method::Auto)?;
        let [regular, hull] =
            KINDS.map(|kind| Walk::new(&cone, kind, &parts, super::walk::MAX_STEPS));
        Ok(Self {
            walks: [regular?, hull?],
            cone,
            parts,
        })
    }

    pub(super) fn slides(&self) -> Result<Vec<Slide>> {
        let mut slides = vec![
            self.the_cone(),
            self.its_sum(),
            self.its_series(),
            self.overview(),
        ];
        for walk in self.walks.iter() {
            slides.extend(self.steps(walk)?);
        }
        slides.extend([
            self.reading_off()?,
            self.dedekind_sum()?,
            self.generalized_sums()?,
            self.reciprocity()?,
        ]);
        Ok(slides)
    }

    pub(super) fn is_clockwise(&self) -> bool {
        *self.cone.det() < 0.into()
    }

    /// Blocks for each degree, of which one is shown at a time.
    fn by_degree(&self, blocks: impl Fn(usize) -> Result<Vec<Block>>) -> Result<Vec<Block>> {
        (0..self.parts.len())
            .map(|degree| Ok(Block::ForDegree(degree as u32, blocks(degree)?)))
            .try_collect()
    }
}
