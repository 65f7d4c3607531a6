//! Sums over lattice points as formulas in symbols.
//!
//! A condition becomes disjoint [regions](region), in which each floor is one more variable ([`linearize`], [`exists`]). A
//! region is cut into [`chambers`] of the parameters. In each of those the sum is [`brion`]'s, a polynomial in the parameters
//! and in [`fractions`]. The results are added and merged as [`piecewise`] functions.

pub(crate) mod brion;
pub(crate) mod chambers;
mod exists;
pub(crate) mod fractions;
pub(crate) mod linearize;
pub(crate) mod piecewise;
pub(crate) mod region;
mod rows;
mod simplex;
pub(crate) mod sum;
pub(crate) mod syntax;
pub(crate) mod waves;
