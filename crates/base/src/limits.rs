//! The limits that modules share. `docs/limits.md` lists them for users; past one, the answer is
//! [`Error::Limit`](crate::Error::Limit), and it comes before the work that the limit guards.

/// The most sheets: the degree in the dependent variable.
pub const MAX_SHEETS: usize = 32;

/// The highest degree in the base variable.
pub const MAX_X_DEGREE: usize = 128;

/// The longest equation, in bytes. Every coefficient of the largest curve fits, at 50 digits.
pub const MAX_EQUATION_BYTES: usize = 256 << 10;

/// The deepest nesting of brackets, powers and functions: Horner's form of the highest degree fits.
pub const MAX_NESTING: usize = 200;

/// The highest degree in either variable on the way to the curve, where terms may still cancel.
pub const MAX_WORKING_DEGREE: usize = 512;

/// The most decimal digits in a numerator or a denominator, as typed or as computed.
pub const MAX_DIGITS: usize = 2_000;

/// The most branches of an equation's roots together: the product of their indices.
pub const MAX_BRANCHES: usize = 256;

/// The most operations in a formula, times its branches, for it to be cut into principal sheets.
pub const MAX_BRANCH_OPERATIONS: usize = 4_000;

/// The most numbers, names and operations in an equation that a caption sets.
pub const MAX_CAPTION_PARTS: usize = 300;

/// The most work in multiplying out an equation, counted in operations on small whole numbers.
pub const MAX_EXPANSION_STEPS: usize = 3_000_000;

/// The most characters other than digits in a number that stands alone, such as the domain's centre.
pub const MAX_NUMBER_SIGNS: usize = 120;

/// The longest name of a variable or a parameter, in bytes.
pub const MAX_NAME_BYTES: usize = 60;

/// The most statements in one text: its equation, and the definitions and declarations round it.
pub const MAX_STATEMENTS: usize = 200;

/// The most signs ± in one equation, unless a ∓ shows that they go together.
pub const MAX_PLUS_MINUS: usize = 4;

/// The most parameters in one equation.
pub const MAX_PARAMETERS: usize = 64;

/// The significant decimal digits kept of a constant that is not a fraction, such as π.
pub const ROUNDED_DIGITS: usize = 15;

/// The longest scene file, or text on standard input, in bytes. A reference image fits.
pub const MAX_SCENE_BYTES: usize = 24 << 20;

/// The most characters of a scene file that are neither letters nor digits.
pub const MAX_SCENE_SIGNS: usize = 1_000_000;

/// The longest title, in bytes.
pub const MAX_TITLE_BYTES: usize = 1_000;

/// The most paths in a scene.
pub const MAX_PATHS: usize = 200;

/// The most corners in all of a scene's paths together.
pub const MAX_PATH_POINTS: usize = 20_000;

/// The most corners in all of a scene's cut lines together.
pub const MAX_CUT_POINTS: usize = 500;

/// The largest file of a reference image, in bytes.
pub const MAX_IMAGE_BYTES: usize = 16 << 20;

/// The longest side of a reference image, in pixels.
pub const MAX_IMAGE_SIDE: u32 = 8_192;

/// The longest side of a picture, in pixels.
pub const MAX_PICTURE_SIDE: u32 = 65_535;

/// The most frames in an animation.
pub const MAX_FRAMES: u32 = 10_000;

/// The longest side of an animation in one looping file, in pixels.
pub const MAX_LOOP_SIDE: u32 = 4_096;

/// The most cells along a side of the first grid.
pub const MAX_GRID: u32 = 1_024;

/// The most levels of subdivision.
pub const MAX_DEPTH: u32 = 60;

/// The finest tolerance, in scene widths.
pub const MIN_TOLERANCE: f64 = 1e-7;

/// The shortest side of a domain.
pub const MIN_SPAN: f64 = 1e-100;

/// The longest side of a domain, and the farthest that its centre may be from 0.
pub const MAX_SPAN: f64 = 1e100;

/// The farthest that a critical point may be from 0. Two may be as near as its reciprocal.
pub const MAX_CRITICAL_MODULUS: f64 = 1e300;
