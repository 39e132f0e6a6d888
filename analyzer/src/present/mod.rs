//! Results as people and other tools read them. Nothing here touches a file.

pub mod growth;
pub mod notation;
pub mod theorem;
