//! From the values of a form to its coefficients. For a form f of degree |r| and any point c, r! times the
//! coefficient of xʳ is the difference Σ_{j≤r} (−1)^(|r|−|j|)·Π C(rᵢ,jᵢ)·f(c + j).

use hashbrown::HashMap;
use itertools::Itertools;
use todd_arith::Result;
use todd_arith::integer::{Field, to_compact};
use todd_arith::linear::{Int, Vector};
use todd_arith::rational::binomial_row;
use todd_arith::runtime::{Cost, checkpoint};

/// All indices of n entries with this sum, by falling first entry, then falling second entry, and so on.
pub fn indices_of(n: usize, weight: u32) -> Vec<Vec<u32>> {
    if n <= 1 {
        return vec![vec![weight; n]];
    }
    let with = |first: u32| {
        indices_of(n - 1, weight - first).into_iter().map(move |rest| [vec![first], rest].concat())
    };
    (0..=weight).rev().flat_map(with).collect()
}

/// The steps j that the coefficients of some indices need.
pub struct Grid {
    steps: Vec<Vec<u32>>,
    places: HashMap<Vec<u32>, usize>,
}

impl Grid {
    /// For these indices.
    pub fn new(indices: &[Vec<u32>]) -> Result<Self> {
        let boxes = indices.iter().map(|index| index.iter().map(|&r| f64::from(r) + 1.0).product::<f64>());
        let (all, largest) =
            boxes.fold((0.0, 0.0), |(all, largest): (f64, f64), size| (all + size, largest.max(size)));
        Cost { steps: 300.0 * all, bytes: 1e3 * largest }.admit("taking the coefficients apart")?;
        let mut grid = Self { steps: Vec::new(), places: HashMap::new() };
        let mut open = indices.to_vec();
        while let Some(step) = open.pop() {
            if !grid.places.contains_key(&step) {
                checkpoint()?;
                let lower =
                    |k: usize| step.iter().enumerate().map(|(at, &j)| j - u32::from(at == k)).collect();
                open.extend(step.iter().positions(|&j| j > 0).map(lower));
                grid.places.insert(step.clone(), grid.steps.len());
                grid.steps.push(step);
            }
        }
        Ok(grid)
    }

    /// The number of points.
    pub fn size(&self) -> usize {
        self.steps.len()
    }

    /// The points c + j, for a random c.
    pub fn points(&self, seed: u64) -> Vec<Vector> {
        let point = |step: &Vec<u32>| {
            step.iter()
                .zip(super::random_words(seed))
                .map(|(&j, c)| Int::from((c >> 5) + u64::from(j)))
                .collect()
        };
        self.steps.iter().map(point).collect()
    }

    /// The difference for one index in each field, from `value(number of the field, number of the point)`.
    pub fn difference(
        &self,
        index: &[u32],
        fields: &[Field],
        value: impl Fn(usize, usize) -> u64,
    ) -> Vec<u64> {
        let binomials =
            index.iter().map(|&r| binomial_row(r).iter().map(to_compact).collect_vec()).collect_vec();
        let mut sums = vec![0; fields.len()];
        for step in index.iter().map(|&r| 0..=r).multi_cartesian_product() {
            let size: Int = step.iter().zip(&binomials).map(|(&j, row)| &row[j as usize]).product();
            let factor = if index.iter().chain(&step).sum::<u32>() % 2 == 0 { size } else { -size };
            let place = self.places[&step];
            for (k, (sum, f)) in sums.iter_mut().zip(fields).enumerate() {
                *sum = f.add(*sum, f.mul(f.of(&factor), value(k, place)));
            }
        }
        sums
    }
}
