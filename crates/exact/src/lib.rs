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
mod elimination;
mod estimate;
mod grid;
mod group;
mod instructions;
mod int;
mod integer_lanes;
pub mod json;
mod lanes;
mod laplace;
mod least;
mod mask;
mod minors;
mod number;
mod signs;
mod subsets;

pub use dashu_base::{Abs, BitTest};
pub use fearless_simd::{Level, Simd, dispatch, f32x16, f64x8, prelude as vectors};

pub use ball::{Ball, Truths};
pub use batch::{Batch, Heights};
pub use carrier::{Carrier, Precision, Rounded};
pub use elimination::{dependent_rows, eliminate_columns, pivot, pivot_in_integers};
pub use estimate::Estimate;
pub use grid::Grid;
pub use group::{Columns, Group};
pub use instructions::{InstructionSet, level};
pub use int::{Int, Width, common_divisor, minor_bound};
pub use integer_lanes::{Element, IntegerLanes};
pub use lanes::Lanes;
pub use laplace::{Lanewise, carry_all, expand, expansion_bound};
pub use least::Least;
pub use mask::{LANES, Mask, has_lane, lane_range, lanes_of, lanes_where};
pub use minors::{IntegerMinors, MinorSigns, MinorSource, Minors};
pub use number::{
    Integer, NumberError, Rational, common_denominator, dot, is_long, is_negative, is_positive,
    parse_number, ratio, to_decimal, to_float, to_short_text, to_text,
};
pub use signs::Signs;
pub use subsets::{Face, Subsets, binomial};
