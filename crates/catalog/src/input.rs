//! The readers of `scolnik-formats`, with this crate's error.

use std::path::Path;

use scolnik_formats::{FileError, Input, ReadOptions};

use crate::Error;

/// Why reading stopped.
enum Stopped<E> {
    File(FileError),
    Caller(E),
}

impl<E> From<FileError> for Stopped<E> {
    fn from(error: FileError) -> Self {
        Stopped::File(error)
    }
}

/// Calls `each` with every problem of `path`, where `-` is standard input. JSON lines are streamed.
pub fn read_problems<E: From<Error>>(
    path: &Path,
    options: &ReadOptions,
    mut each: impl FnMut(Input) -> Result<(), E>,
) -> Result<(), E> {
    let read =
        scolnik_formats::read_problems(path, options, |input| each(input).map_err(Stopped::Caller));
    read.map_err(|stopped| match stopped {
        Stopped::File(error) => Error::from(error).into(),
        Stopped::Caller(error) => error,
    })
}
