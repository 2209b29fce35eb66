//! Enums that users choose from by name.

/// Defines an enum whose variants have the names used in flags, config files and JSON. The literal after the enum's
/// name says what a value is, for the error about a wrong one. A variant under `not_in_all` is left out of `ALL`.
macro_rules! named_enum {
    ($(#[$meta:meta])* $name:ident, $what:literal { $($(#[$variant_meta:meta])* $variant:ident = $text:literal,)+ }
     $(not_in_all { $(#[$extra_meta:meta])* $extra:ident = $extra_text:literal, })?) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_meta])* $variant,)+
            $($(#[$extra_meta])* $extra,)?
        }

        impl $name {
            /// Every value, unless its own description says otherwise.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The name used in flags, config files and JSON.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)+
                    $(Self::$extra => $extra_text,)?
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> Result<Self, $crate::Error> {
                let values = [$(Self::$variant,)+ $(Self::$extra)?];
                let named = values.into_iter().find(|value| value.name().eq_ignore_ascii_case(text.trim()));
                named.ok_or_else(|| {
                    let cause = format!("{text:?} is not {}", $what);
                    let remedy = format!("Choose one of: {}.", values.map(Self::name).join(", "));
                    $crate::Error::new($crate::ErrorKind::InvalidSetting, cause, remedy)
                })
            }
        }
    };
}

pub(crate) use named_enum;
