//! One of several parts of a campaign.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use scolnik_exact::LANES;
use serde::{Deserialize, Serialize};

use super::error::CampaignError;

/// The indices of one batch.
pub const BLOCK: u64 = LANES as u64;
const MOST_SHARDS: u64 = 100_000;

/// Shard `I/N`: every `N`-th block of 64 indices, starting with the `I`-th. Since the blocks
/// interleave, a shard can be extended to a larger count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Shard {
    number: u64,
    count: u64,
}

impl Shard {
    /// The whole campaign, `1/1`.
    pub const WHOLE: Shard = Shard { number: 1, count: 1 };

    /// `I`, from 1.
    pub fn number(self) -> u64 {
        self.number
    }

    /// `N`.
    pub fn count(self) -> u64 {
        self.count
    }

    /// The indices of `range` that belong to this shard, block by block.
    pub fn blocks(self, range: Range<u64>) -> impl Iterator<Item = Range<u64>> {
        let first = range.start / BLOCK;
        let first = first + (self.number - 1 + self.count - first % self.count) % self.count;
        let blocks = (first..range.end.div_ceil(BLOCK)).step_by(self.count as usize);
        blocks.map(move |block| {
            range.start.max(block * BLOCK)..range.end.min((block * BLOCK).saturating_add(BLOCK))
        })
    }
}

impl FromStr for Shard {
    type Err = CampaignError;

    fn from_str(text: &str) -> Result<Shard, CampaignError> {
        let parts = text
            .split_once('/')
            .and_then(|(i, n)| Some((i.trim().parse().ok()?, n.trim().parse().ok()?)));
        match parts {
            Some((number, count)) if 1 <= number && number <= count && count <= MOST_SHARDS => {
                Ok(Shard { number, count })
            }
            _ => Err(CampaignError::Settings(format!(
                "{text:?} is not a shard; write I/N, with I from 1 to N and N at most \
                 {MOST_SHARDS}"
            ))),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> String {
        shard.to_string()
    }
}

impl TryFrom<String> for Shard {
    type Error = CampaignError;

    fn try_from(text: String) -> Result<Shard, CampaignError> {
        text.parse()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_partition_any_range() {
        for (count, range) in [(1, 0..100), (3, 5..1000), (7, 130..131), (5, 64..640)] {
            let blocks =
                (1..=count).flat_map(|number| Shard { number, count }.blocks(range.clone()));
            let mut indices: Vec<u64> = blocks.flatten().collect();
            indices.sort_unstable();
            assert_eq!(indices, range.collect::<Vec<_>>());
        }
    }
}
