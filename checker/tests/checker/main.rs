//! The checker on certificates written for the purpose. The files mirror those of `src/`.
//!
//! A forgery is well formed, claims something false unless it says otherwise, and must be rejected
//! with the very error of the one check that it breaks. Beside it stands an accepted control.

mod algebra;
mod applications;
mod audit;
mod binary;
mod forms;
mod inequality;
mod laws;
mod limits;
mod moments;
mod notation;
mod parts;
mod rules;
mod signs;
mod stores;
mod support;
mod values;
mod verdicts;
mod verified;
