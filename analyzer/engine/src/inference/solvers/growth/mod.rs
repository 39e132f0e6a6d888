//! Finding the powers that a bound needs: their bases are the roots of a characteristic equation.

mod powers;
mod roots;
mod states;
mod transitions;

pub use powers::{Powers, Trend, has_changing_powers, inherited_powers, powers_of};
pub use roots::{first_values, least_root};
