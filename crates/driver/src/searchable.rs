//! The two forms behind one name, for code that serves both.

use scolnik_generator::Population;
use scolnik_lp::{Instance, Model, Problem};
use scolnik_solver::{Algorithm, AlgorithmError};

use crate::{Campaign, CampaignError, Judge, Progress, RunOptions, Shrinker, Shrunk};

/// A form that can be drawn, judged, searched and shrunk: [`Problem`] or [`Model`].
pub trait Searchable: Instance {
    /// Instance `index` of `seed`.
    fn draw(population: Population, seed: u64, index: u64) -> Self;

    /// [`Judge::new`] or [`Judge::of_models`].
    fn judge(algorithm: &dyn Algorithm) -> Judge<'_, Self>;

    /// [`Campaign::run`] or [`Campaign::run_models`].
    fn run(
        campaign: &Campaign,
        algorithm: &dyn Algorithm,
        options: &RunOptions,
        progress: &mut Progress<Self>,
        watch: &mut dyn FnMut(&Progress<Self>),
    ) -> Result<(), CampaignError>;

    /// [`Shrinker::shrink`] or [`Shrinker::shrink_model`].
    fn shrink(
        &self,
        shrinker: &Shrinker,
        judge: &mut Judge<Self>,
    ) -> Result<Shrunk<Self>, AlgorithmError>;
}

impl Searchable for Problem {
    fn draw(population: Population, seed: u64, index: u64) -> Self {
        population.problem(seed, index)
    }

    fn judge(algorithm: &dyn Algorithm) -> Judge<'_, Self> {
        Judge::new(algorithm)
    }

    fn run(
        campaign: &Campaign,
        algorithm: &dyn Algorithm,
        options: &RunOptions,
        progress: &mut Progress<Self>,
        watch: &mut dyn FnMut(&Progress<Self>),
    ) -> Result<(), CampaignError> {
        campaign.run(algorithm, options, progress, watch)
    }

    fn shrink(
        &self,
        shrinker: &Shrinker,
        judge: &mut Judge<Self>,
    ) -> Result<Shrunk<Self>, AlgorithmError> {
        shrinker.shrink(judge, self)
    }
}

impl Searchable for Model {
    fn draw(population: Population, seed: u64, index: u64) -> Self {
        population.model(seed, index)
    }

    fn judge(algorithm: &dyn Algorithm) -> Judge<'_, Self> {
        Judge::of_models(algorithm)
    }

    fn run(
        campaign: &Campaign,
        algorithm: &dyn Algorithm,
        options: &RunOptions,
        progress: &mut Progress<Self>,
        watch: &mut dyn FnMut(&Progress<Self>),
    ) -> Result<(), CampaignError> {
        campaign.run_models(algorithm, options, progress, watch)
    }

    fn shrink(
        &self,
        shrinker: &Shrinker,
        judge: &mut Judge<Self>,
    ) -> Result<Shrunk<Self>, AlgorithmError> {
        shrinker.shrink_model(judge, self)
    }
}
