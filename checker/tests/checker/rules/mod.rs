mod commands;
pub mod loops;
mod modular;
mod procedures;
