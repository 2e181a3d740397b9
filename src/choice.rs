//! Enums whose variants users pick by name.

/// Declares a public enum with `ALL`, `name`, `Display`, `Serialize`, and a `FromStr` whose error
/// lists the right names. `$what` says in that error what kind of thing was asked for.
macro_rules! choice {
    (
        $(#[$meta:meta])*
        pub enum $type:ident: $what:literal {
            $($(#[$variant_meta:meta])* $variant:ident = $name:literal,)+
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$variant_meta])* $variant,)+
        }

        impl $type {
            /// Every variant.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name that it has on the command line and in results.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(Self::name(*self))
            }
        }

        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(Self::name(*self))
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(name: &str) -> $crate::Result<Self> {
                Self::ALL.iter().copied().find(|&choice| Self::name(choice) == name).ok_or_else(|| {
                    let names = [$($name),+];
                    let (hint, names) = ($crate::choice::hint(name, &names), names.join(", "));
                    $crate::Error::Invalid(format!("unknown {} {name:?}; choose from {names}{hint}", $what))
                })
            }
        }
    };
}

pub(crate) use choice;

/// Parses `all`, `none`, or names with commas between them.
pub(crate) fn list<T>(text: &str, all: &[T]) -> crate::Result<Vec<T>>
where
    T: Copy + std::str::FromStr<Err = crate::Error>,
{
    match text {
        "all" => Ok(all.into()),
        "none" => Ok(Vec::new()),
        _ => text.split(',').map(|name| name.trim().parse()).collect(),
    }
}

/// The end of an error message that suggests what a mistyped name may have been, if any is close.
pub(crate) fn hint(typed: &str, names: &[&str]) -> String {
    /// Jaro's similarity runs from 0 to 1, and unrelated words seldom pass this.
    const CLOSE: f64 = 0.8;
    let typed = typed.to_lowercase();
    let scores = names.iter().map(|name| (strsim::jaro(&typed, name), name));
    let best = scores.filter(|&(score, _)| score > CLOSE).max_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, name)| format!("; did you mean {name}?")).unwrap_or_default()
}
