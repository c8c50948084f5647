//! Helpers that the other hyperthin crates share. They are not part of the API.

/// Declares the parameters of one stage: a struct, and a constant of it with the values given.
///
/// The comment of each field says where its value comes from. *Derived* gives the argument.
/// *Fitted* names the inputs on which it was set by trial; *real sets* are those of the `sizes`
/// benchmark.
#[doc(hidden)]
#[macro_export]
macro_rules! parameters {
    ($(#[$about:meta])* $visibility:vis const $constant:ident: $name:ident {
        $($(#[$source:meta])+ $field:ident: $type:ty = $value:expr,)+
    }) => {
        $(#[$about])*
        $visibility struct $name { $($(#[$source])+ pub $field: $type,)+ }
        $visibility const $constant: $name = $name { $($field: $value,)+ };
    };
}
