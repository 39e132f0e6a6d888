mod add;
mod coin;
mod commands;
pub mod loops;
mod modular;
mod procedures;
mod recursion;
mod rounds;
mod table;
