//! Variables that may be read before they are set.

use crate::tree::{self, Kind, Statement};
use std::collections::BTreeSet;

/// The first of these variables that the block may read before it assigns it.
pub fn first_read_unwritten<'b>(block: &'b [Statement], names: impl IntoIterator<Item = &'b str>) -> Option<&'b str> {
    reads_unwritten(block, &mut names.into_iter().collect())
}

/// If no variable of `unwritten` is found, those that the block surely assigns are taken out.
fn reads_unwritten<'b>(block: &'b [Statement], unwritten: &mut BTreeSet<&'b str>) -> Option<&'b str> {
    for Statement { kind, .. } in block {
        if let Some(name) = kind.reads().find(|name| unwritten.contains(name)) {
            return Some(name);
        }
        if let Some(target) = kind.target() {
            unwritten.remove(target);
        }
        // Each branch starts from the same set; a variable is written after them if each wrote it.
        let mut written_by_all: Option<BTreeSet<&str>> = None;
        for branch in kind.blocks() {
            let targets = tree::statements(branch).filter_map(|statement| statement.kind.target());
            let candidates: BTreeSet<_> = targets.filter(|target| unwritten.contains(target)).collect();
            if let Some(name) = reads_unwritten(branch, unwritten) {
                return Some(name);
            }
            let written: BTreeSet<_> = candidates.into_iter().filter(|target| unwritten.insert(target)).collect();
            written_by_all = Some(written_by_all.map_or_else(|| written.clone(), |so_far| &so_far & &written));
        }
        if !matches!(kind, Kind::While { .. }) {
            written_by_all.into_iter().flatten().for_each(|target| _ = unwritten.remove(target));
        }
    }
    None
}
