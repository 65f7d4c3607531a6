//! What formulas and series of polytopes are expected to cost, in steps of about a nanosecond.

use hashbrown::HashSet;
use itertools::Itertools;
use todd_arith::runtime::Cost;
use todd_poly::Polynomial;
use todd_series::cost::terms_of_degree;

/// The running estimate of a step polynomial, as its vertices are cut.
pub(crate) struct Formula {
    /// The degree of the formula.
    degree: f64,
    /// The terms of the weight, once it is moved to an apex.
    weight_terms: f64,
    pieces: f64,
    terms: f64,
    variables: HashSet<String>,
}

impl Formula {
    pub(crate) fn new(dimension: usize, weight: &Polynomial) -> Self {
        let degree = f64::from(weight.degree());
        Self {
            degree: degree + dimension as f64,
            weight_terms: terms_of_degree(dimension + 1, degree),
            pieces: 0.0,
            terms: 0.0,
            variables: HashSet::new(),
        }
    }

    /// The terms of the pieces with these heights, if each fractional part is a variable.
    fn terms_of<'a>(&self, pieces: impl Iterator<Item = &'a [Polynomial]>) -> f64 {
        pieces
            .map(|heights| {
                terms_of_degree(
                    heights
                        .iter()
                        .flat_map(Polynomial::variables)
                        .unique()
                        .count()
                        + 1,
                    self.degree,
                )
            })
            .sum()
    }

    /// Whether the term of a vertex is much shorter by residue classes, of which it has this many.
    pub(crate) fn prefers_classes<'a>(
        &self,
        pieces: impl Iterator<Item = &'a [Polynomial]>,
        period: u32,
    ) -> bool {
        self.degree >= 3.0 && 2.0 * f64::from(period) * (self.degree + 1.0) < self.terms_of(pieces)
    }

    /// The cost with one more vertex, whose pieces have these heights, and which may be taken by so many residue classes.
    pub(crate) fn add<'a>(
        &mut self,
        pieces: impl Iterator<Item = &'a [Polynomial]> + Clone,
        period: Option<u32>,
    ) -> Cost {
        let count = pieces.clone().count() as f64;
        self.pieces += count;
        self.terms += period.map_or_else(
            || self.terms_of(pieces.clone()),
            |period| count * f64::from(period) * (self.degree + 1.0),
        );
        self.variables.extend(
            pieces
                .flatten()
                .flat_map(Polynomial::variables)
                .map(String::from),
        );
        self.with_pieces(0)
    }

    /// The least cost with this many further pieces. Each term has a word for every variable, and grows with every piece.
    pub(crate) fn with_pieces(&self, count: usize) -> Cost {
        let terms = self.terms + count as f64 * terms_of_degree(3, self.degree);
        let each = 100.0 + 4.0 * self.variables.len() as f64 + self.pieces + count as f64;
        Cost {
            steps: terms * (300.0 * (self.degree + self.weight_terms) + 10.0 * each),
            bytes: terms * each,
        }
    }

    pub(crate) fn is_worth_threads(&self) -> bool {
        self.with_pieces(0).steps > 2e7
    }
}

/// Of the Ehrhart formula from this many pieces in dimension d.
pub(crate) fn ehrhart_formula(d: usize, pieces: f64) -> Cost {
    let terms = pieces * terms_of_degree(d + 1, d as f64 + 1.0);
    Cost {
        steps: terms * 2e4 + d as f64 * pieces.powi(2) * 100.0,
        bytes: terms * 600.0,
    }
}

/// Of keeping and printing so many terms of a generating function, each with d + 1 vectors of this length and these bits.
pub(crate) fn generating_function(terms: usize, d: usize, length: usize, bits: usize) -> Cost {
    let bytes = (terms * (d + 1) * (d + length)) as f64 * (60.0 + bits as f64 / 2.0);
    Cost {
        steps: 30.0 * bytes,
        bytes,
    }
}

/// Of an Ehrhart series whose denominator has this degree, in dimension d.
pub(crate) fn ehrhart_series(d: usize, degree: f64) -> Cost {
    Cost {
        steps: degree * (d + 1) as f64 * 2e4,
        bytes: degree * 300.0,
    }
}

/// The steps for one simplex of a triangulation in dimension n, apart from the points of its box.
pub(crate) fn simplex_steps(n: usize) -> f64 {
    5e3 + 60.0 * (n * n * n) as f64
}

/// The steps for one point of such a box.
pub(crate) fn box_point_steps(n: usize) -> f64 {
    4.0 * n as f64
}

/// The steps that the cones need for a vertex on so many facets in dimension d, before they can even be estimated.
pub(crate) fn vertex_steps(d: usize, facets: usize) -> f64 {
    let (d, facets) = (d as f64, facets as f64);
    5e3 + 100.0 * d * d * d
        + if facets > d {
            300.0 * d * facets * facets
        } else {
            0.0
        }
}

/// Of the Todd class of a fan with this many rays and maximal cones in dimension n.
pub(crate) fn todd_class(n: usize, rays: usize, cones: usize) -> Cost {
    let terms = cones as f64 * terms_of_degree(n + 1, n as f64);
    Cost {
        steps: terms * (2e4 + 20.0 * rays as f64),
        bytes: terms * (200.0 + 12.0 * rays as f64),
    }
}

/// Of the integral of a polynomial over this many simplices of dimension d.
pub(crate) fn integral(d: usize, simplices: usize, integrand: &Polynomial) -> Cost {
    let terms = terms_of_degree(d + 2, integrand.degree().into());
    Cost {
        steps: simplices as f64
            * (simplex_steps(d + 1) + terms * (integrand.term_count() as f64 * 300.0 + 5e3)),
        bytes: terms * 300.0,
    }
}

/// Formulas with more terms than this in all are added up and written on all threads.
pub(crate) const THREADED_TERMS: usize = 5000;

/// Of keeping and printing the formulas of the chambers, which have so many terms in all.
pub(crate) fn chamber_formulas(terms: usize) -> Cost {
    Cost {
        steps: 2e4 * terms as f64,
        bytes: 600.0 * terms as f64,
    }
}

/// A step of the search that takes more than this is spread over the threads.
pub(crate) const THREADED_SEARCH_STEPS: f64 = 5e6;

/// The steps for this many choices of a value in the search, with these numbers of rows and of terms.
pub(crate) fn search_steps(choices: f64, rows: usize, terms: usize) -> f64 {
    choices * (25.0 + 3.0 * rows as f64 + 10.0 * terms as f64)
}

/// The memory of this many subproblems, in lists that double as they grow.
pub(crate) fn search_table(subproblems: f64, rows: usize, terms: usize) -> Cost {
    Cost {
        steps: 0.0,
        bytes: subproblems * 2.0 * (20.0 + 8.0 * rows as f64 + 40.0 * terms as f64),
    }
}

/// The steps for the wave of one order, from a numerator of this length over this many factors, if its pole has this multiplicity.
pub(crate) fn wave_steps(order: usize, multiplicity: usize, length: usize, factors: usize) -> f64 {
    multiplicity as f64
        * (40.0 * length as f64 + 400.0 * (order * factors * (multiplicity + 2)) as f64)
}
