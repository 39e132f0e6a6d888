//! `docs/gallery.md` is made from `tickproof.toml`. With `INSTA_UPDATE=always`, this test rewrites it.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use tickproof_tests::{Sandbox, in_repository};

/// The lines of each result in the table that `analyze` prints.
fn answers(table: &str) -> HashMap<String, Vec<String>> {
    let mut lines = table.lines().take_while(|line| !line.is_empty());
    let header = lines.next().unwrap();
    let (result, bound) = (header.find("result").unwrap(), header.find("bound").unwrap());
    let (mut answers, mut name) = (HashMap::<_, Vec<_>>::new(), String::new());
    for line in lines {
        if !line.starts_with(' ') {
            name = line[..result].trim().into();
        }
        let words: Vec<_> = line[bound..].split_whitespace().collect();
        answers.entry(name.clone()).or_default().push(words.join(" "));
    }
    answers
}

fn row(result: &str, answers: &HashMap<String, Vec<String>>) -> String {
    let keys: Vec<_> = result.lines().filter_map(|line| line.split_once(" = ")).collect();
    let [name, program] = [0, 1].map(|index| keys[index].1.trim_matches('"'));
    let options = keys[2..].iter().filter(|(key, _)| *key != "status").map(|(key, value)| format!("`{key} = {value}`"));
    let is_sentence = |line: &str| line.ends_with('.');
    let answer = answers[name].iter().map(|line| if is_sentence(line) { line.clone() } else { format!("`{line}`") });
    format!(
        "| [{name}](../{program}) | {} | {} |\n",
        Vec::from_iter(options).join("<br>"),
        Vec::from_iter(answer).join("<br>")
    )
}

#[test]
fn the_manifest_gives_the_gallery() {
    let (manifest, path) = (in_repository("tickproof.toml"), in_repository("docs/gallery.md"));
    let answers = answers(&Sandbox::default().succeed(&format!("tickproof analyze '{}'", manifest.display())));
    let old = fs::read_to_string(&path).unwrap();
    let mut page = old.split_once("\n## ").unwrap().0.to_string();
    for part in fs::read_to_string(manifest).unwrap().split("\n## ").skip(1) {
        page +=
            &format!("\n## {}\n\n| Program | Options | Answer |\n| --- | --- | --- |\n", part.lines().next().unwrap());
        page.extend(part.split("[[result]]").skip(1).map(|result| row(result, &answers)));
    }
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        fs::write(&path, &page).unwrap();
    }
    let shown = fs::read_to_string(&path).unwrap();
    shown.lines().zip(page.lines()).for_each(|(shown, made)| assert_eq!(shown, made));
    assert_eq!(shown.len(), page.len());
}

#[test]
fn the_manifest_has_every_algorithm_and_study() {
    let manifest = fs::read_to_string(in_repository("tickproof.toml")).unwrap();
    let listed: BTreeSet<_> =
        manifest.lines().filter_map(|line| line.strip_prefix("program = ")).map(|path| path.replace('"', "")).collect();
    let files = |folder: &'static str| {
        fs::read_dir(in_repository(folder))
            .unwrap()
            .map(move |file| format!("{folder}/{}", file.unwrap().file_name().display()))
    };
    assert_eq!(listed, files("algorithms").chain(files("studies")).filter(|name| name.ends_with(".pw")).collect());
}
