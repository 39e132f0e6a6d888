//! No files of the analyzer import each other in a circle.
//!
//! An import counts for the file that defines the name, whichever modules pass it on. Unit tests
//! are left out, since they may use anything.

mod paths;

use paths::{Path, paths};
use std::collections::{BTreeMap, BTreeSet};
use tickproof_tests::in_repository;

/// The paths that each module's file mentions.
type Crate = BTreeMap<Path, Vec<Path>>;

fn child(module: &[String], name: &str) -> Path {
    [module, &[name.into()]].concat()
}

/// Adds a module, and those that it declares.
fn load(modules: &mut Crate, module: Path, read: &dyn Fn(&Path) -> String) {
    let text = read(&module).replace("#[cfg(test)]\nmod", "#[cfg(test)] mod");
    let code = text.split("#[cfg(test)] mod tests {").next().unwrap();
    for line in code.lines().filter(|line| !line.starts_with("#[cfg(test)]") && !line.starts_with("//")) {
        if let [.., "mod", name] = line.split_whitespace().collect::<Vec<_>>()[..]
            && let Some(name) = name.strip_suffix(';')
        {
            load(modules, child(&module, name), read);
        }
    }
    modules.insert(module, paths(code));
}

/// The module that defines what a path names, if that is in this crate.
fn resolve(modules: &Crate, from: &Path, path: &[String]) -> Option<Path> {
    let mut module = from.clone();
    for (index, name) in path.iter().enumerate() {
        match name.as_str() {
            "crate" => module.clear(),
            "super" => _ = module.pop(),
            "self" => {}
            _ if modules.contains_key(&child(&module, name)) => module.push(name.clone()),
            _ if index == 0 => return None,
            _ => {
                let passed_on = modules[&module].iter().filter(|other| other.last() == Some(name));
                let mut others = passed_on.filter(|other| (&module, &other[..]) != (from, path));
                return others.find_map(|other| resolve(modules, &module, other)).or(Some(module.clone()));
            }
        }
    }
    Some(module)
}

/// Each largest set of modules that all reach one another.
fn circles(read: &dyn Fn(&Path) -> String) -> BTreeSet<Vec<String>> {
    let mut modules = Crate::new();
    load(&mut modules, Path::new(), read);
    let imports = |module: &Path| -> BTreeSet<Path> {
        modules[module].iter().filter_map(|path| resolve(&modules, module, path)).collect()
    };
    let direct: BTreeMap<_, _> = modules.keys().map(|module| (module, imports(module))).collect();
    let reach = |start| {
        let (mut seen, mut pending) = (BTreeSet::from([start]), vec![start]);
        while let Some(module) = pending.pop() {
            pending.extend(direct[module].iter().filter(|&next| seen.insert(next)));
        }
        seen
    };
    let reached: BTreeMap<_, _> = modules.keys().map(|module| (module, reach(module))).collect();
    let circle = |module| {
        reached[module]
            .iter()
            .filter(|other| reached[*other].contains(module))
            .map(|other| other.join("::"))
            .collect::<Vec<_>>()
    };
    modules.keys().map(circle).filter(|circle| circle.len() > 1).collect()
}

#[test]
fn the_analyzer_has_no_circle() {
    for root in ["lib", "main"] {
        let read = |module: &Path| {
            let stem =
                in_repository("analyzer/src").join(if module.is_empty() { root.into() } else { module.join("/") });
            std::fs::read_to_string(stem.with_extension("rs"))
                .or_else(|_| std::fs::read_to_string(stem.join("mod.rs")))
                .unwrap()
        };
        assert_eq!(circles(&read), BTreeSet::new(), "under {root}.rs");
    }
}

#[test]
fn a_circle_is_seen_through_exports_groups_and_inline_paths() {
    let with_last = |last: &'static str| {
        circles(&move |module| {
            match module.join("/").as_str() {
                "" => "mod a;\nmod b;\npub mod c;\npub use b::B;",
                "a" => "use crate::B;",
                "b" => "use super::{c::{self, C}};",
                _ => last,
            }
            .into()
        })
    };
    assert_eq!(with_last("fn f() { crate::a::g() }"), BTreeSet::from([["a", "b", "c"].map(String::from).to_vec()]));
    assert_eq!(with_last("// crate::a::g()"), BTreeSet::new());
}
