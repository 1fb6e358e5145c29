//! Literals. Each meaning of "true" has a type of its own, so that they cannot be mixed up.

/// Defines a literal type. Not part of the stable interface.
#[doc(hidden)]
#[macro_export]
macro_rules! literal_type {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        #[allow(dead_code, reason = "not every kind of literal needs every method")]
        impl $name {
            /// The literal that holds when `variable` is `value`.
            #[inline]
            $visibility fn new(variable: usize, value: bool) -> Self {
                Self::from_index(variable << 1 | usize::from(value))
            }

            /// The inverse of [`index`](Self::index).
            #[inline]
            $visibility fn from_index(index: usize) -> Self {
                Self(index as u32)
            }

            /// The variable, from 0.
            #[inline]
            $visibility fn variable(self) -> usize {
                self.index() >> 1
            }

            /// The value that makes the literal hold.
            #[inline]
            $visibility fn value(self) -> bool {
                self.0 & 1 == 1
            }

            /// A dense index for tables with two entries per variable.
            #[inline]
            $visibility fn index(self) -> usize {
                self.0 as usize
            }

            /// Whether the literal holds when each variable has its entry in `values`.
            #[inline]
            $visibility fn holds(self, values: &[bool]) -> bool {
                values[self.variable()] == self.value()
            }
        }

        impl std::ops::Not for $name {
            type Output = Self;

            #[inline]
            fn not(self) -> Self {
                Self(self.0 ^ 1)
            }
        }
    };
}

literal_type! {
    /// The statement that a variable has a value. In the model, true means "reversed".
    pub Lit
}

literal_type! {
    /// A literal whose variable is true when its street runs east or south.
    pub ForwardLit
}
