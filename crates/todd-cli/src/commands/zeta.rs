//! `todd zeta`.

use clap::{ArgGroup, Args};
use todd_report::commands::{Classes, ZetaRequest};
use todd_zeta::Method;

use crate::arguments::{integer, integer_list, integers, items, range, small};
use crate::delivery::deliver;
use crate::failure::{Outcome, excerpt, refuse};
use crate::options::{Options, one_of};

/// Partial zeta values of the narrow classes of a real quadratic field or order
#[derive(Args, Debug)]
#[command(group(ArgGroup::new("source").args(["discriminant", "field", "form", "disc", "matrix", "input"])))]
#[command(after_help = "\
Examples:
  todd zeta 60060 --at -1
  todd zeta --field 7 --check
  todd zeta 5 --modulus 4 --check
  todd zeta --form -1,0,3 --at 0,-2
  todd zeta --ideal 2,8 --disc 40 --method meyer")]
pub(super) struct Zeta {
    /// All classes of this discriminant: positive, not a square, and 0 or 1 mod 4
    #[arg(value_name = "D")]
    discriminant: Option<String>,
    /// All classes of the field Q(√d), for squarefree d
    #[arg(long, value_name = "d")]
    field: Option<String>,
    /// The class of the primitive form Ax² + Bxy + Cy²
    #[arg(long, value_name = "A,B,C")]
    form: Option<String>,
    /// The class of the ideal [A, (B + √D)/2]; with --modulus its ray class, and N,A,B is N times it
    #[arg(long, value_name = "A,B", conflicts_with_all = ["form", "matrix", "input"])]
    ideal: Option<String>,
    /// The narrow ray classes modulo an integer F, or modulo the ideal N·[A, (B + √D)/2]
    #[arg(long, value_name = "F|N,A,B")]
    modulus: Option<String>,
    /// The discriminant of the ideal
    #[arg(long, value_name = "D", requires = "ideal", conflicts_with_all = ["discriminant", "field", "form", "matrix"])]
    disc: Option<String>,
    /// The class of the hyperbolic matrix (P Q; R S) of determinant 1, oriented so that ζ(A,0) = -Ψ/12; many authors have the opposite sign
    #[arg(long, value_name = "P,Q,R,S")]
    matrix: Option<String>,
    /// The arguments s ≤ 0, or a range such as -1..-5. At an even s > 0, the value for the field [default: 0,-1,-2]
    #[arg(long, value_name = "S,...")]
    at: Vec<String>,
    /// cycle sums over reduced forms; meyer and siegel use Dedekind sums of the unit
    #[arg(long, default_value = "auto", value_parser = one_of::<Method>(&["auto", "cycle", "meyer", "siegel"]))]
    method: Method,
    /// Add the fundamental unit, in text and JSON
    #[arg(long)]
    unit: bool,
    /// Add each class's cycle of reduced forms and its cusp cycle, in text and JSON
    #[arg(long)]
    cycles: bool,
    /// Show decimals with N significant digits, correctly rounded; JSON keeps the exact values too
    #[arg(long, value_name = "N", value_parser = small::<u32>)]
    digits: Option<u32>,
    #[command(flatten)]
    input: crate::batch::Input,
}

impl Zeta {
    fn arguments(&self) -> Outcome<Vec<i32>> {
        let mut found = Vec::new();
        for item in self.at.iter().flat_map(|list| items(list)) {
            let (from, to) =
                range(item)?.map_or_else(|| integer(item).map(|s| (s.clone(), s)), Ok)?;
            let (Ok(from), Ok(to)) = (i16::try_from(from), i16::try_from(to)) else {
                return refuse(format!("s = {} is far over the limit", excerpt(item)));
            };
            let step = i32::from(to).cmp(&from.into()) as i32;
            found.extend((0..=from.abs_diff(to)).map(|k| i32::from(from) + step * i32::from(k)));
        }
        Ok(if found.is_empty() {
            ZetaRequest::default().at
        } else {
            found
        })
    }

    fn classes(&self) -> Outcome<Classes> {
        let discriminant = self.discriminant.as_ref().or(self.disc.as_ref());
        Ok(if let (Some(list), None) = (&self.ideal, &self.modulus) {
            let Some(disc) = discriminant else {
                return refuse("an ideal needs its discriminant, as in --ideal 2,8 --disc 40");
            };
            Classes::Ideal(integers(list, "--ideal A,B")?, integer(disc)?)
        } else if let Some(argument) = discriminant {
            Classes::Discriminant(integer(argument)?)
        } else if let Some(radicand) = &self.field {
            Classes::Field(integer(radicand)?)
        } else if let Some(list) = &self.form {
            Classes::Form(integers(list, "--form A,B,C")?)
        } else if let Some(list) = &self.matrix {
            Classes::Matrix(integers(list, "--matrix P,Q,R,S")?)
        } else {
            return refuse(
                "give a discriminant, as in 60060, or one of --field, --form, --ideal and --matrix",
            );
        })
    }

    pub(super) fn run(self, options: &Options) -> Outcome {
        let request = ZetaRequest {
            modulus: self.modulus.as_deref().map(integer_list).transpose()?,
            ideal: self
                .modulus
                .as_ref()
                .and(self.ideal.as_deref())
                .map(integer_list)
                .transpose()?,
            at: self.arguments()?,
            digits: self.digits,
            method: self.method,
            unit: self.unit,
            cycles: self.cycles,
            check: options.check,
            ..ZetaRequest::default()
        };
        if self.input.is_given() {
            return self.input.run(options, request.batch()?);
        }
        deliver(
            options,
            ZetaRequest {
                classes: self.classes()?,
                ..request
            },
        )
    }
}
