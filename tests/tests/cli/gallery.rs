//! The gallery shows each program of `algorithms/` with the bound that it gets.

use std::collections::BTreeSet;
use std::fs;
use tickproof_tests::{Sandbox, in_repository};

/// A row of the page: the file, the options, and the first line of the answer.
fn row(line: &str) -> Option<(&str, String, &str)> {
    let cells: Vec<_> = line.split('|').map(str::trim).collect();
    let ["", program, options, answer, ""] = cells[..] else { return None };
    let file = program.split_once("(../algorithms/")?.1.strip_suffix(')')?;
    Some((file, options.replace('`', ""), answer.trim_matches('`')))
}

#[test]
fn the_gallery_has_every_algorithm_with_its_bound() {
    let page = fs::read_to_string(in_repository("docs/gallery.md")).unwrap();
    let sandbox = Sandbox::default();
    let mut shown = BTreeSet::new();
    for (file, options, answer) in page.lines().filter_map(row) {
        let path = in_repository("algorithms").join(file);
        let run = sandbox.run(&format!("tickproof analyze '{}' {options}", path.display()));
        if answer == "no bound" {
            run.exits(1);
        } else {
            let printed = run.exits(0).stdout;
            let bound = printed.lines().nth(1).unwrap().trim();
            // A long bound is cut short on the page.
            let agrees = answer.strip_suffix('…').map_or(bound == answer, |start| bound.starts_with(start));
            assert!(agrees, "the page shows\n{answer}\nfor {file}, but the bound is\n{bound}");
        }
        shown.insert(file.to_string());
    }
    let files = fs::read_dir(in_repository("algorithms")).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    assert_eq!(shown, names.filter(|name| name.ends_with(".pw")).collect());
}
