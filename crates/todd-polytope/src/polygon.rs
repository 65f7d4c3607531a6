//! The few rows or points that matter among the many of a polygon, and their neighbours, by one sort. The double description
//! would take time quadratic in their number.

use std::cmp::Ordering;

use itertools::Itertools;
use todd_arith::Result;
use todd_arith::linear::{Int, Vector, dot, primitive, unit};
use todd_series::double_description::{Generators, Ray, Set};

/// The search for an inner vector adds so many conditions in a round, in at most this many rounds.
const SAMPLE: usize = 40;
const ROUNDS: usize = 20;

fn cross(a: &[Int], b: &[Int]) -> Vector {
    (0..3)
        .map(|k| &a[(k + 1) % 3] * &b[(k + 2) % 3] - &a[(k + 2) % 3] * &b[(k + 1) % 3])
        .collect()
}

/// A vector on which every condition is positive, if one is soon found. It is the centre of the cone of some conditions, and
/// the next round adds some of those that it fails (Clarkson 1995).
fn inner_vector(conditions: &[&Vector]) -> Result<Option<Vector>> {
    let mut cone = Generators::of(3, &[], [])?;
    let mut failed = conditions.to_vec();
    for _ in 0..ROUNDS {
        failed
            .iter()
            .take(SAMPLE)
            .try_for_each(|condition| cone.add(condition, false))?;
        let centre = (0..3)
            .map(|k| cone.rays.iter().map(|ray| &ray.vector()[k]).sum())
            .collect_vec();
        failed = conditions
            .iter()
            .copied()
            .filter(|condition| dot(condition, &centre) <= Int::ZERO)
            .collect();
        if failed.is_empty() {
            return Ok(Some(centre));
        }
    }
    Ok(None)
}

/// One of the two chains of a convex hull (Andrew 1979), without its last point.
fn chain(conditions: &[&Vector], sorted: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut chain: Vec<usize> = Vec::new();
    for next in sorted {
        while let [.., a, b] = chain[..]
            && dot(&cross(conditions[a], conditions[b]), conditions[next]) <= Int::ZERO
        {
            chain.pop();
        }
        chain.push(next);
    }
    chain.pop();
    chain
}

/// The cone of conditions in three coordinates, as [`Generators::of`] gives it, but that no ray lists a redundant
/// condition. None if the cone is flat or holds a line.
pub(crate) fn cone_of(conditions: &[&Vector]) -> Result<Option<Generators>> {
    let Some(inner) = inner_vector(conditions)? else {
        return Ok(None);
    };
    // Over their values on the inner vector, the conditions are points of a plane, with two coordinates along these axes.
    let axes = (0..3)
        .map(|k| cross(&inner, &unit(3, k)))
        .find(|axis| axis.iter().any(|entry| !entry.is_zero()));
    let Some(axes) = axes.map(|axis| [cross(&inner, &axis), axis]) else {
        return Ok(None);
    };
    let points = conditions
        .iter()
        .map(|condition| [&axes[0], &axes[1], &inner].map(|axis| dot(axis, condition)))
        .collect_vec();
    let order = |&a: &usize, &b: &usize| -> Ordering {
        let by_axis =
            |k: usize| (&points[a][k] * &points[b][2]).cmp(&(&points[b][k] * &points[a][2]));
        by_axis(0).then_with(|| by_axis(1))
    };
    let sorted = (0..points.len())
        .sorted_by(order)
        .dedup_by(|a, b| order(a, b).is_eq())
        .collect_vec();
    let hull = [
        chain(conditions, sorted.iter().copied()),
        chain(conditions, sorted.iter().rev().copied()),
    ]
    .concat();
    let ray = |(&a, &b): (&usize, &usize)| {
        Ray::new(
            primitive(cross(conditions[a], conditions[b])),
            Set::new(vec![a.min(b) as u32, a.max(b) as u32]),
        )
    };
    Ok((hull.len() >= 3)
        .then(|| Generators::pointed(3, hull.iter().circular_tuple_windows().map(ray).collect())))
}

#[test]
fn the_rays_are_those_of_the_double_description() {
    let mut words = todd_arith::random::random_words(5);
    let mut found = 0;
    for round in 0..300 {
        let mut entry = |range: u64| Int::from((words.next().unwrap() % range) as i64 - 4);
        let conditions = (0..3 + round % 60)
            .map(|_| vec![entry(9) + round % 7, entry(9), entry(9)])
            .collect_vec();
        let Some(cone) = cone_of(&conditions.iter().collect_vec()).unwrap() else {
            continue;
        };
        let rays = |cone: &Generators| {
            cone.rays
                .iter()
                .map(|ray| ray.vector().clone())
                .sorted()
                .collect_vec()
        };
        assert_eq!(
            rays(&cone),
            rays(&Generators::of(3, &[], &conditions).unwrap())
        );
        found += 1;
    }
    assert!(found > 50, "{found}");
}
