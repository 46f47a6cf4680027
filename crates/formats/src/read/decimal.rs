//! Points and commas in the numbers of a table.

use scolnik_lp::{NumberError, Rational, parse_number};

use super::Fault;

/// What separates the units from the tenths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`.
    Point,
    /// `1.234,5`.
    Comma,
}

impl DecimalMark {
    /// The mark itself, and the separator of thousands that goes with it.
    fn symbols(self) -> (char, char) {
        if self == DecimalMark::Point { ('.', ',') } else { (',', '.') }
    }

    /// The cell's number in this convention.
    pub(super) fn read(self, cell: &str) -> Result<Rational, NumberError> {
        let (mark, separator) = self.symbols();
        let groups: Vec<&str> = cell
            .split(mark)
            .next()
            .unwrap_or_default()
            .trim_start_matches(['+', '-'])
            .split(separator)
            .collect();
        let is_digits = |group: &&str| group.bytes().all(|byte| byte.is_ascii_digit());
        let is_grouped = (1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups.iter().all(is_digits)
            && groups[1..].iter().all(|group| group.len() == 3);
        match cell.matches(separator).count() {
            0 => parse_number(&cell.replace(mark, ".")),
            count if is_grouped && count + 1 == groups.len() => {
                parse_number(&cell.replace(separator, "").replace(mark, "."))
            }
            _ => Err(NumberError::Malformed(cell.chars().take(40).collect())),
        }
    }
}

/// Whether the cell is meant as a number, even one that we refuse.
pub fn is_numeric(cell: &str) -> bool {
    [DecimalMark::Point, DecimalMark::Comma]
        .iter()
        .any(|mark| !matches!(mark.read(cell), Err(NumberError::Malformed(_))))
}

/// The mark that `cells` use. A cell such as `1,234` reads both ways, and is accepted only if its
/// mark is the decimal one: by the other cells, or else by `usual`, the custom of the separator.
pub fn detect<'a>(
    cells: impl Iterator<Item = (usize, &'a str)>,
    usual: DecimalMark,
) -> Result<DecimalMark, Fault> {
    let (mut shown, mut open) = (None, Vec::new());
    for (line, cell) in cells.filter(|(_, cell)| cell.contains(['.', ','])) {
        let mark =
            match (DecimalMark::Point.read(cell).is_ok(), DecimalMark::Comma.read(cell).is_ok()) {
                (true, false) => DecimalMark::Point,
                (false, true) => DecimalMark::Comma,
                (true, true) => {
                    open.push((line, cell));
                    continue;
                }
                (false, false) => continue,
            };
        let (first, example) = *shown.get_or_insert((mark, cell));
        if first != mark {
            return Err((
                line,
                format!("{cell:?} and {example:?} use different decimal marks; use one throughout"),
            ));
        }
    }
    let mark = shown.map_or(usual, |(mark, _)| mark);
    match open.into_iter().find(|(_, cell)| !cell.contains(mark.symbols().0)) {
        Some((line, cell)) => Err((
            line,
            format!(
                "{cell:?} is ambiguous: it may have decimals or a thousands separator; pass \
                 --decimal-mark point or comma"
            ),
        )),
        None => Ok(mark),
    }
}
