//! What formulas and series of polytopes are expected to cost, in steps of about a nanosecond.

use hashbrown::HashSet;
use itertools::Itertools;
use todd_arith::runtime::Cost;
use todd_poly::Polynomial;
use todd_series::cost::terms_of_degree;

/// The running estimate of a step polynomial, as its pieces are found.
pub(crate) struct Formula {
    dimension: usize,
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
            dimension,
            degree,
            weight_terms: terms_of_degree(dimension + 1, degree),
            pieces: 0.0,
            terms: 0.0,
            variables: HashSet::new(),
        }
    }

    /// The cost with one more piece, which has these heights. Each term of the sum has a word for every variable.
    pub(crate) fn add(&mut self, heights: &[Polynomial]) -> Cost {
        let own = heights
            .iter()
            .flat_map(Polynomial::variables)
            .unique()
            .collect_vec();
        let top = self.degree + self.dimension as f64;
        self.pieces += 1.0;
        self.terms += terms_of_degree(own.len() + 1, top);
        self.variables.extend(own.into_iter().map(String::from));
        let each = 100.0 + 4.0 * self.variables.len() as f64 + self.pieces;
        Cost {
            steps: self.terms * (300.0 * (top + self.weight_terms) + 10.0 * each),
            bytes: self.terms * each,
        }
    }
}

/// Of the Ehrhart formula from so many pieces in dimension d.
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

/// Of the Todd class of a fan with so many rays and maximal cones in dimension n.
pub(crate) fn todd_class(n: usize, rays: usize, cones: usize) -> Cost {
    let terms = cones as f64 * terms_of_degree(n + 1, n as f64);
    Cost {
        steps: terms * (2e4 + 20.0 * rays as f64),
        bytes: terms * (200.0 + 12.0 * rays as f64),
    }
}

/// Of the integral of a polynomial over so many simplices of dimension d.
pub(crate) fn integral(d: usize, simplices: usize, integrand: &Polynomial) -> Cost {
    let terms = terms_of_degree(d + 2, integrand.degree().into());
    Cost {
        steps: simplices as f64
            * (simplex_steps(d + 1) + terms * (integrand.term_count() as f64 * 300.0 + 5e3)),
        bytes: terms * 300.0,
    }
}
