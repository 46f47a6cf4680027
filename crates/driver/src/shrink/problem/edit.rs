//! Editing one or two entries, and rearranging.

use scolnik_exact::{BitTest, Grid, Int};
use scolnik_lp::Integer;

use crate::shrink::choice::Choose;

/// Any entry of `A`, `b` or `c`, as a position among the cells.
fn choose_entry<T>(grid: &Grid<T>, choose: &mut dyn Choose) -> usize {
    choose.pick(grid.cells().len() - 1)
}

/// Takes an entry to zero, or to its sign, or toward zero by a power of two. The powers come from
/// the largest down, which finds a threshold as a binary search would.
pub fn reduce_entry<T: Int>(
    grid: &Grid<T>,
    choose: &mut dyn Choose,
    out: &mut Grid<T>,
) -> Option<()> {
    let at = choose_entry(grid, choose);
    let entry = Some(grid.cells()[at].clone()).filter(|entry| entry.sign().is_ne())?;
    let sign = T::from(entry.sign() as i64);
    out.clone_from(grid);
    let bits = entry.magnitude().widen().bit_len();
    out.cells_mut()[at] = match choose.pick(bits + 2) {
        0 => T::default(),
        1 => sign,
        k => entry - sign * T::narrow(&(Integer::ONE << (bits + 1 - k))),
    };
    Some(())
}

fn nudge<T: Int>(entry: &mut T, choose: &mut dyn Choose) {
    *entry = entry.clone() + choose.sign().into();
}

/// Moves an entry by one.
pub fn nudge_entry<T: Int>(
    grid: &Grid<T>,
    choose: &mut dyn Choose,
    out: &mut Grid<T>,
) -> Option<()> {
    out.clone_from(grid);
    nudge(&mut out.cells_mut()[choose_entry(grid, choose)], choose);
    Some(())
}

/// Moves two entries of one row or one column by one each, which can keep a coincidence that
/// either move alone would break.
pub fn nudge_pair<T: Int>(
    grid: &Grid<T>,
    choose: &mut dyn Choose,
    out: &mut Grid<T>,
) -> Option<()> {
    let ((m, n), at) = (grid.shape(), choose_entry(grid, choose));
    let (i, j) = (at / (n + 1), at % (n + 1));
    let partner = match choose.pick(2) {
        0 => (i, choose.other(n + usize::from(i < m), j)?),
        _ => (choose.other(m + usize::from(j < n), i)?, j),
    };
    out.clone_from(grid);
    nudge(&mut out[(i, j)], choose);
    nudge(&mut out[partner], choose);
    Some(())
}

/// Negates an entry, a row or a column.
pub fn negate<T: Int>(grid: &Grid<T>, choose: &mut dyn Choose, out: &mut Grid<T>) -> Option<()> {
    let (m, n) = grid.shape();
    let (row, column, scope) = (choose.pick(m + 1), choose.pick(n + 1), choose.pick(4));
    out.refill(m, n, |i, j| match (i == row || scope == 0) && (j == column || scope == 1) {
        true => -grid[(i, j)].clone(),
        false => grid[(i, j)].clone(),
    });
    Some(())
}

/// Swaps two entries, or two columns. The latter matters to an algorithm that reads them in order.
pub fn swap<T: Int>(grid: &Grid<T>, choose: &mut dyn Choose, out: &mut Grid<T>) -> Option<()> {
    let (m, n) = grid.shape();
    out.clone_from(grid);
    if choose.pick(2) == 0 {
        out.cells_mut().swap(choose_entry(grid, choose), choose_entry(grid, choose));
    } else {
        let (first, second) = (choose.pick(n), choose.pick(n));
        (0..=m).for_each(|i| out.row_mut(i).swap(first, second));
    }
    Some(())
}
