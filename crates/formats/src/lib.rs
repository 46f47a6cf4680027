//! Reads linear programs from the files that people have, and writes them. Numbers stay exact.
//!
//! ```
//! use scolnik_formats::{FileError, ReadOptions, read_problems};
//!
//! # let scratch = tempfile::tempdir()?;
//! # let path = scratch.path().join("plan.lp");
//! std::fs::write(&path, "Maximize\n x\nSubject To\n 10 x <= 1\nEnd\n")?;
//! read_problems(&path, &ReadOptions::default(), |input| {
//!     assert_eq!(input.problem.shape(), (1, 2));
//!     Ok::<(), FileError>(())
//! })?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod read;
mod write;

pub use error::FileError;
pub use read::{DecimalMark, Input, InputFormat, ReadOptions, Readable, read, read_problems};
#[doc(hidden)]
pub use read::{read_json, read_text, toml_error};
pub use write::{WriteError, WriteOptions, write_lp, write_mps};
