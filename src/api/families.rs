//! The one list of the problem families.

use super::spec::Spec;
use crate::choice::hint;
use crate::problems::location::{center, cover, max_cover, median};
use crate::problems::{branch, diameter, ordered, tree};
use crate::solve::keywords::Keywords;
use crate::{Error, Result};

/// Each line has a family's builder, its `spec` module, and the names of its problems.
macro_rules! families {
    ($($builder:ty => $family:ident: $($name:literal),+;)+) => {
        const NAMES: &[&str] = &[$($($name),+),+];

        pub(super) fn from_keywords(problem: &str, given: &mut Keywords) -> Result<Spec> {
            match problem {
                $($($name)|+ => Ok(Spec(Box::new($family::spec::from_keywords(problem, given)?))),)+
                _ => Err(unknown(problem)),
            }
        }

        $(impl TryFrom<$builder> for Spec {
            type Error = Error;

            /// Fails if the builder holds a plug-in, which a spec cannot.
            fn try_from(builder: $builder) -> Result<Self> {
                Ok(Self(Box::new(builder.into_spec()?)))
            }
        })+
    };
}

families! {
    tree::SpanningTree<'_> => tree: "tree";
    branch::BranchVertices<'_> => branch: "branch-vertices", "degree-sum", "leaves";
    diameter::BoundedDiameter<'_> => diameter: "diameter", "hops";
    ordered::OrderedSpanningTree<'_> => ordered: "ordered";
    center::Center<'_> => center: "center";
    median::Median<'_> => median: "median";
    cover::Cover<'_> => cover: "cover";
    max_cover::MaxCover<'_> => max_cover: "max-cover";
}

fn unknown(problem: &str) -> Error {
    let (names, hint) = (NAMES.join(", "), hint(problem, NAMES));
    Error::Invalid(format!("unknown problem {problem:?}; choose from {names}{hint}"))
}
