//! The ring operators of a type, for values and references alike.

/// Implements `+`, `-` and `*` for a type that has `Neg`, from a sum and a product of two references.
#[macro_export]
#[doc(hidden)]
macro_rules! ring_operators {
    ($ring:ty, $sum:expr, $product:expr) => {
        $crate::ring_operators!(@one $ring, Add, add, $sum);
        $crate::ring_operators!(@one $ring, Sub, sub, |a, b| $sum(a, &-b));
        $crate::ring_operators!(@one $ring, Mul, mul, $product);

        impl std::ops::Neg for &$ring {
            type Output = $ring;
            fn neg(self) -> $ring {
                -self.clone()
            }
        }
    };
    (@one $ring:ty, $operator:ident, $method:ident, $by:expr) => {
        impl<T: std::borrow::Borrow<$ring>> std::ops::$operator<T> for &$ring {
            type Output = $ring;
            fn $method(self, other: T) -> $ring {
                let operate: fn(&$ring, &$ring) -> $ring = $by;
                operate(self, other.borrow())
            }
        }

        impl<T: std::borrow::Borrow<$ring>> std::ops::$operator<T> for $ring {
            type Output = $ring;
            fn $method(self, other: T) -> $ring {
                std::ops::$operator::$method(&self, other)
            }
        }
    };
}

/// The first axiom of a commutative ring that three elements break. Each of our rings is tested with this.
///
/// `same` is equality, or for truncated series agreement as far as both are known.
pub fn broken_axiom<R>(
    [a, b, c]: [R; 3],
    [zero, one]: [R; 2],
    same: impl Fn(&R, &R) -> bool,
) -> Option<&'static str>
where
    R: Clone
        + std::ops::Add<Output = R>
        + std::ops::Sub<Output = R>
        + std::ops::Mul<Output = R>
        + std::ops::Neg<Output = R>,
{
    let add = |x: &R, y: &R| x.clone() + y.clone();
    let mul = |x: &R, y: &R| x.clone() * y.clone();
    let axioms = [
        ("+ commutes", add(&a, &b), add(&b, &a)),
        ("+ associates", add(&add(&a, &b), &c), add(&a, &add(&b, &c))),
        ("0 is neutral", add(&a, &zero), a.clone()),
        ("- undoes +", add(&a, &b) - b.clone(), a.clone()),
        ("negation", add(&a, &-a.clone()), zero.clone()),
        ("* commutes", mul(&a, &b), mul(&b, &a)),
        ("* associates", mul(&mul(&a, &b), &c), mul(&a, &mul(&b, &c))),
        ("1 is neutral", mul(&a, &one), a.clone()),
        (
            "* distributes",
            mul(&a, &add(&b, &c)),
            add(&mul(&a, &b), &mul(&a, &c)),
        ),
    ];
    let broken = axioms
        .into_iter()
        .find(|(_, left, right)| !same(left, right))
        .map(|(name, ..)| name);
    broken.or(same(&zero, &one).then_some("0 is not 1"))
}
