/// Defines an enum whose variants have the names used in flags, config files and JSON.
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
                [$(Self::$variant,)+ $(Self::$extra)?].into_iter().find(|value| value.name().eq_ignore_ascii_case(text.trim())).ok_or_else(|| {
                    let remedy = format!("Choose one of: {}.", [$($text,)+ $($extra_text)?].join(", "));
                    $crate::Error::new($crate::ErrorKind::InvalidSetting, format!("{text:?} is not {}", $what), remedy)
                })
            }
        }
    };
}

pub(crate) use named_enum;
