#![doc = include_str!("../README.md")]

pub use todd_arith::{
    BigInt, BigRational, Error, ErrorKind, Job, Result, bernoulli, fraction, gcd, limits,
    parse_integer,
};

/// Polynomials, rational functions, and formulas in the notation with their values and closed forms.
pub mod formulas {
    pub use todd_dedekind::{ClosedForm, evaluate};
    pub use todd_poly::{
        Expression, Fold, Function, Monomial, Operator, Polynomial, Quotient, Style,
    };
}

/// Cones of every kind, their decompositions and their singularities.
pub mod cones {
    pub use todd_series::{
        AnyCone, Cone, ConeFamily, Decomposition, Piece, PointedCone, Ray, Run, Shift,
        SimplicialCone, Singularity, SymbolicCone,
    };
}

/// The series of a cone, and the arithmetic of truncated series.
pub mod series {
    pub use todd_dedekind::{
        Expansion, Method, Series, SeriesCase, Witness, check_parts, series_parts,
    };
    pub use todd_series::{
        Homogeneous, LaurentSeries, PowerSeries, TruncatedSeries, normalized_series, td, todd_part,
        todd_series,
    };
}

/// Dedekind sums of pairs, cones and families, their reciprocity laws, and their distribution.
pub mod sums {
    pub use todd_dedekind::{
        Method, Split, Sum, Sums, SumsByCases, SumsCase, Witness, check_sum, cone_sum,
        dedekind_sum, distribution, formulas, fourier_dedekind_sum, generalized_sum, modular,
        reciprocity, zagier_sum,
    };
}

/// Tests and proofs of identities, and the replay of certificates.
pub mod identities {
    pub use todd_dedekind::{identity, proof};
    pub use todd_report::Certificate;
}

/// Quadratic forms, narrow and ray classes, and partial zeta values.
pub mod zeta {
    pub use todd_zeta::{
        Discriminant, Form, Ideal, Method, NarrowClass, RayClass, RayTable, Table, TotalWitness,
        Unit,
    };
}

/// Polytopes and other sets of lattice points, with or without parameters; and fans.
pub mod polytopes {
    pub use todd_polytope::{
        Case, Counter, Ehrhart, EhrhartSeries, Fan, GeneratingFunction, GeneratingTerm, IntegerSet,
        Method, Piecewise, Polytope, PolytopeFile, Shard, ToddClass,
    };
}

/// Results as the documents that the program prints, and lessons.
pub mod reports {
    pub use todd_report::{
        AnySeriesReport, ConeReport, DistributionReport, ExponentialSumReport, Format, Lesson,
        ReciprocityReport, Report, SeriesOptions, SeriesReport, SumReport, VerifyReport,
        ZetaReport,
    };
}
