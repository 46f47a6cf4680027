//! The ground truth for a batch of any shape and height: floating point guesses a basis, and balls
//! prove what it shows.

mod guess;
mod tableau;

pub use guess::Guesser;
pub use tableau::BallTableau;
