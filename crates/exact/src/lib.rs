//! Arithmetic that knows no linear program: integers, rationals, grids, lanes, minors and balls.
//!
//! This crate serves the other crates of scolnik, and may change in any release. What users need
//! of it is re-exported by `scolnik-lp`, and stays.
//!
//! ```
//! use scolnik_exact::{Width, minor_bound, parse_number};
//!
//! assert_eq!(parse_number("0.1")?.to_string(), "1/10");
//! // No minor of order 4 with entries up to 9 is past a machine word.
//! assert_eq!(Width::holding(minor_bound(9.0, 4)), Width::Single);
//! # Ok::<(), scolnik_exact::NumberError>(())
//! ```

mod ball;
mod batch;
mod carrier;
mod grid;
mod group;
mod instructions;
mod int;
pub mod json;
mod lanes;
mod least;
mod minors;
mod number;
mod rank;
mod signs;
mod subsets;

pub use dashu_base::{Abs, BitTest};
pub use fearless_simd::{Level, Simd, dispatch, f32x16, f64x8, mask32x16, prelude as vectors};

pub use ball::{Ball, GROUP, Truths};
pub use batch::{Batch, Heights};
pub use carrier::{Carrier, Estimate, Float, Precision, Rounded};
pub use grid::Grid;
pub use group::{Columns, Group};
pub use instructions::{InstructionSet, level};
pub use int::{Int, Width, common_divisor, expansion_bound, minor_bound};
pub use lanes::{LANES, Lanes, Mask, has_lane, lane_range, lanes_of};
pub use least::Least;
pub use minors::{IntegerMinors, MinorSigns, MinorSource, Minors};
pub use number::{
    Integer, NumberError, Rational, common_denominator, dot, is_negative, is_positive,
    parse_number, ratio, to_decimal, to_float, to_text,
};
pub use rank::dependent_rows;
pub use signs::Signs;
pub use subsets::{Subsets, binomial};
