//! New names, for the translation's own variables.

use std::collections::{BTreeMap, BTreeSet};

/// A supply of names that a program does not use.
#[derive(Debug, Default)]
pub struct Names {
    written: BTreeSet<String>,
    made: BTreeSet<String>,
    /// How many names have been tried for each stem.
    tried: BTreeMap<String, usize>,
}

impl Names {
    pub fn avoiding<'t>(written: impl IntoIterator<Item = &'t str>) -> Self {
        Names { written: written.into_iter().map(Into::into).collect(), ..Default::default() }
    }

    /// The first free one of `stem`, `stem2`, `stem3`, …
    pub fn fresh(&mut self, stem: &str) -> String {
        let tried = self.tried.entry(stem.into()).or_default();
        loop {
            *tried += 1;
            let name = if *tried == 1 { stem.into() } else { format!("{stem}{tried}") };
            if !self.written.contains(&name) && self.made.insert(name.clone()) {
                return name;
            }
        }
    }

    /// The names that the author wrote.
    pub fn written(&self) -> &BTreeSet<String> {
        &self.written
    }

    pub fn is_made(&self, name: &str) -> bool {
        self.made.contains(name)
    }
}
