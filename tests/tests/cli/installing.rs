//! What an installation needs. Set `TICKPROOF_BIN` to run all the other tests on one.

use tickproof_tests::{Sandbox, in_repository};

fn cargo(arguments: &str) -> String {
    let (cargo, root) = (env!("CARGO"), in_repository(""));
    Sandbox::default().succeed(&format!("cd '{}' && '{cargo}' {arguments}", root.display()))
}

#[test]
fn the_checker_needs_nothing_but_rust() {
    let tree = |package| cargo(&format!("tree --package {package} --edges normal,build --prefix none"));
    let foreign = |tree: &str| {
        let names = tree.lines().filter_map(|line| line.split(' ').next());
        names.filter(|name| ["tickproof", "rug", "cc"].contains(name) || name.ends_with("-sys")).count()
    };
    assert_eq!(foreign(&tree("tickproof-checker")), 0);
    assert!(foreign(&tree("tickproof")) >= 3, "the analyzer shows that the count can be above 0");
}

#[test]
fn each_package_ships_both_licences() {
    for package in ["", "-algebra", "-readers", "-engine", "-present", "-checker", "-certificate"] {
        let files = cargo(&format!("package --package tickproof{package} --list --allow-dirty"));
        assert!(files.contains("LICENSE-MIT\n") && files.contains("LICENSE-APACHE\n"), "{package}: {files}");
    }
}

#[test]
fn the_set_up_installs_only_what_is_missing() {
    let sandbox = Sandbox::default();
    sandbox.write("mock/dpkg-query", "#!/bin/sh\n[ \"$3\" = present ] && echo installed\n");
    sandbox.write("mock/apt-get", "#!/bin/sh\necho \"$@\" >> calls\n");
    sandbox.write("mock/sudo", "#!/bin/sh\nexec \"$@\"\n");
    sandbox.write("mock/cargo", "#!/bin/sh\n");
    let require =
        format!("chmod +x mock/* && PATH=\"$PWD/mock:$PATH\" '{}'", in_repository("scripts/require").display());
    sandbox.succeed(&format!("{require} present shell=bash"));
    assert!(!sandbox.path("calls").exists());
    sandbox.succeed(&format!("{require} present absent shell=bash tool=no-such-command"));
    assert_eq!(sandbox.read("calls"), "update -qq\ninstall -qq --yes --no-install-recommends absent tool\n");
}
