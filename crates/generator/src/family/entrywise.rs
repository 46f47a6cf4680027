//! The families whose entries are independent, drawn for all lanes at once.

use scolnik_exact::{Batch, LANES};

use crate::dice::{Dice, Die};

/// Every entry is a roll of `die`.
#[inline(always)]
pub fn uniform(dice: &mut Dice, die: &Die, batch: &mut Batch) {
    let cells = batch.grid.cells_mut();
    let corner = cells.len() - 1;
    dice.fill(die, &mut cells[..corner]);
}

/// As [`uniform`], and then a coin decides whether each entry of `A` stays.
#[inline(always)]
pub fn sparse(dice: &mut Dice, die: &Die, batch: &mut Batch) {
    uniform(dice, die, batch);
    let (m, n) = batch.grid.shape();
    let mut coins = [[0; LANES]; crate::population::MOST_COLS];
    for i in 0..m {
        dice.fill(&Die::new(0, 1), &mut coins[..n]);
        for (cell, coin) in batch.grid.row_mut(i).iter_mut().zip(&coins[..n]) {
            for lane in 0..LANES {
                cell[lane] *= coin[lane];
            }
        }
    }
}

/// `A'x <= b` with `b >= 0`: the last `m` columns are slacks, at no cost.
#[inline(always)]
pub fn slack(dice: &mut Dice, die: &Die, height: i32, batch: &mut Batch) {
    uniform(dice, die, batch);
    let (m, n) = batch.grid.shape();
    for i in 0..=m {
        for k in 0..m {
            batch.grid[(i, n - m + k)] = [i32::from(i == k); LANES];
        }
    }
    for i in 0..m {
        dice.fill(&Die::new(0, height), &mut batch.grid.row_mut(i)[n..]);
    }
}

/// As [`uniform`], with `b = 0`.
#[inline(always)]
pub fn cone(dice: &mut Dice, die: &Die, batch: &mut Batch) {
    uniform(dice, die, batch);
    let (m, n) = batch.grid.shape();
    (0..m).for_each(|i| batch.grid[(i, n)] = [0; LANES]);
}
