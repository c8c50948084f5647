/// Returns [`Error::invalid`](crate::Error::invalid) of the other arguments if the first is true.
#[doc(hidden)]
#[macro_export]
macro_rules! refuse_if {
    ($is_invalid:expr, $argument:expr, $value:expr, $cause:expr) => {
        if $is_invalid {
            return Err($crate::Error::invalid($argument, $value, $cause));
        }
    };
}

/// Declares a struct of parameters with their values. `pub struct` declares a value that is passed
/// in, with its `DEFAULT`. `const` declares a constant, for work off the default method's path.
///
/// The comment of each field says where its value comes from. *Derived* gives the argument.
/// *Fitted* means that it was set by trial, on the inputs that `docs/benchmarks.md` names.
#[doc(hidden)]
#[macro_export]
macro_rules! parameters {
    ($(#[$about:meta])+ pub struct $name:ident {
        $($(#[$source:meta])+ $field:ident: $type:ty = $value:expr,)+
    }) => {
        $(#[$about])+
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct $name { $($(#[$source])+ pub $field: $type,)+ }

        impl $name {
            /// The values of every run but an ablation.
            pub const DEFAULT: Self = Self { $($field: $value,)+ };
            /// How many there are.
            pub const COUNT: usize = [$(stringify!($field)),+].len();
        }
    };
    ($visibility:vis const $constant:ident: $name:ident {
        $($(#[$source:meta])+ $field:ident: $type:ty = $value:expr,)+
    }) => {
        $visibility struct $name { $($(#[$source])+ pub $field: $type,)+ }
        $visibility const $constant: $name = $name { $($field: $value,)+ };
    };
}

/// Gives the variants of an enum their names, and displays them so. With `parse "argument"` it also
/// parses them, and an error names that argument.
#[doc(hidden)]
#[macro_export]
macro_rules! names {
    ($visibility:vis $type:ident $(, parse $argument:literal)? {
        $($variant:ident = $name:literal),+ $(,)?
    }) => {
        #[allow(dead_code)]
        impl $type {
            /// Every variant.
            $visibility const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name that is displayed and parsed.
            $visibility const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        $(impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                let names = Vec::from_iter(Self::ALL.iter().map(|one| one.name())).join(", ");
                let cause = format!("choose one of {names}");
                let unknown = || $crate::Error::invalid($argument, text, cause);
                Self::ALL.iter().copied().find(|one| one.name() == text).ok_or_else(unknown)
            }
        })?
    };
}
