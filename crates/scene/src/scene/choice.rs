//! The names of choices, the same in flags, files and the window, and read in any letter case.

use std::fmt;
use std::str::FromStr;

use monodrome_base::spelling::{excerpt, same_word};
use monodrome_base::{Error, Result};

use super::{Colours, CoordinateLines, CutKind, Fit, Height, HeightScale, Method, Shape, View};

macro_rules! named {
    ($type:ident, $what:literal, { $($variant:ident: $name:literal),+ } $(, $other:pat => $unlisted:literal)?) => {
        impl $type {
            #[doc = concat!("Every ", $what, " that can be chosen by name.")]
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// Its name in flags and scene files.
            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                    $($other => $unlisted,)?
                }
            }
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                Self::ALL.iter().find(|choice| same_word(choice.name(), text)).cloned().ok_or_else(|| {
                    let names = [$($name),+].join(", ");
                    Error::Input(format!("`{}` is not a {}; choose from {names}", excerpt(text), $what))
                })
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }
    };
}

named!(Height, "height function", { Re: "re", Im: "im", Abs: "abs", LogAbs: "logabs", Arg: "arg" });
named!(HeightScale, "height scale", { Fitted: "fitted", Whole: "whole", Compressed: "compressed" });
named!(Fit, "camera fit", { Tight: "tight", Orbit: "orbit", Sphere: "sphere" });
named!(Shape, "shape of domain", { Rectangle: "rectangle", Disc: "disc", Annulus: "annulus" });
named!(CutKind, "kind of cuts", {
    Principal: "principal", Rays: "rays", Tree: "tree", Lines: "lines", Sorted: "sorted"
});
named!(CoordinateLines, "kind of coordinate lines", { Cartesian: "cartesian", Polar: "polar" });
named!(Method, "method", { Sharp: "sharp", Paper: "paper" });
named!(View, "view", {
    Perspective: "perspective", Left: "left", Front: "front", Right: "right", Back: "back",
    Top: "top", Multiview: "multiview", Sheets: "sheets"
});
named!(Colours, "colour scheme", {
    Paper: "paper", Phase: "phase", Nist: "nist", Uniform: "uniform", ColourBlind: "colour-blind",
    Grey: "grey", Sheets: "sheets", GreySheets: "grey-sheets"
}, Self::Image(_) => "image");
