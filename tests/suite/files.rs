//! Folders and files as shares, NAS boxes and Windows have them.

use std::fs;

use crate::support::*;

const WATCH: &str = "watch drop --once --settle 0 --strategy box";

#[test]
fn deleted_drawings_and_snapshots_are_not_nested() {
    let folders =
        ["#recycle", "@Recycle", "$RECYCLE.BIN/S-1-5", "#snapshot/daily", "m2/@eaDir", "lost+found", "__MACOSX"];
    let sandbox = Sandbox::with_brackets(&["drop/recycled/a.dxf"]);
    for folder in folders {
        sandbox.copy("bracket.dxf", &format!("drop/{folder}/old.dxf"));
    }
    sandbox.run("nest drop --strategy box --dry-run").expect(0, "1 drawing: 1 nested");
    sandbox.run(WATCH).expect(0, "");
    assert_eq!(sandbox.files("drop/done"), ["recycled/a.dxf"]);
}

#[cfg(unix)]
#[test]
fn an_unreadable_system_folder_is_no_trouble_but_any_other_is() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;

    for (folder, code) in [("drop/lost+found", 0), ("drop/secret", 1)] {
        let sandbox = Sandbox::new();
        let set_mode =
            |name: &str, mode: u32| fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(mode)).unwrap();
        fs::create_dir_all(sandbox.path(folder)).unwrap();
        [("", 0o777), ("drop", 0o777), (folder, 0)].into_iter().for_each(|(name, mode)| set_mode(name, mode));
        let mut command = sandbox.command(WATCH);
        // Root reads everything, and another user may not reach the build folder. A process of its own
        // makes the copy, since no child of ours may inherit it while it is open for writing.
        if fs::metadata(sandbox.path("")).unwrap().uid() == 0 {
            assert!(
                std::process::Command::new("cp")
                    .arg(command.get_program())
                    .arg(sandbox.path("preform"))
                    .status()
                    .unwrap()
                    .success()
            );
            command = std::process::Command::new(sandbox.path("preform"));
            command.args(WATCH.split(' ')).current_dir(sandbox.path("")).uid(65534);
        }
        finish(&mut command).expect(code, "stopped");
        set_mode(folder, 0o700);
    }
}

fn contents(sandbox: &Sandbox) -> Vec<(String, String)> {
    sandbox.files("out").into_iter().map(|name| (sandbox.read(&format!("out/{name}")), name)).collect()
}

#[test]
fn a_set_that_cannot_be_replaced_whole_stays_as_it_was() {
    for blocked in ["a.layout.json", "a.layout.svg", "a.layout.dxf"] {
        let sandbox = Sandbox::with_brackets(&["a.dxf"]);
        sandbox.run("nest a.dxf -o out --strategy box --quantity 101").expect(0, "last.layout");
        fs::remove_file(sandbox.path("out").join(blocked)).unwrap();
        fs::create_dir(sandbox.path("out").join(blocked)).unwrap();
        let before = contents(&sandbox);
        sandbox.run("nest a.dxf -o out --strategy circle").expect(1, blocked);
        assert!(contents(&sandbox) == before, "{blocked}: {:?}", sandbox.files("out"));
    }
}

#[cfg(windows)]
#[test]
fn a_set_that_a_viewer_holds_open_stays_as_it_was() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.run("nest a.dxf -o out --strategy box --quantity 101").expect(0, "last.layout");
    let before = contents(&sandbox);
    for name in ["a.layout.dxf", "a.layout.svg", "a.last.layout.dxf"] {
        let _viewer = hold_open(&sandbox.path("out").join(name), true);
        sandbox.run("nest a.dxf -o out --strategy circle").expect(1, "Close the file");
        assert!(contents(&sandbox) == before, "{name}: {:?}", sandbox.files("out"));
    }
    sandbox.run("nest a.dxf -o out --strategy circle").expect(0, "");
    assert_eq!(sandbox.files("out"), ["a.layout.dxf", "a.layout.json", "a.layout.svg"]);
}

#[test]
fn a_drawing_with_the_name_of_a_device_is_a_drawing() {
    let sandbox = Sandbox::with_brackets(&["drop/keep.tmp"]);
    for name in ["aux.dxf", "COM1.left.dxf"] {
        fs::copy(fixture("bracket.dxf"), sandbox.path("drop").canonicalize().unwrap().join(name)).unwrap();
    }
    let prefix = if cfg!(windows) { "_" } else { "" };
    sandbox.run("nest drop --strategy box -o out").expect(0, "2 nested");
    assert!(sandbox.files("out").contains(&format!("{prefix}aux.layout.dxf")), "{:?}", sandbox.files("out"));
    sandbox.run(WATCH).expect(0, " done ");
    assert_eq!(sandbox.files("drop/done"), ["COM1.left.dxf", "aux.dxf"].map(|name| format!("{prefix}{name}")));
}

#[test]
fn names_that_differ_only_in_case_never_share_results() {
    let sandbox = Sandbox::with_brackets(&["one/Part.dxf", "two/PART.dxf"]);
    sandbox.run("nest one/Part.dxf two/PART.dxf --strategy box -o out").expect(0, "PART-2.layout.dxf");
    assert_eq!(sandbox.files("out").len(), 6);
    for name in ["drop/Part.dxf", "drop/PART.DXF"] {
        sandbox.copy("bracket.dxf", name);
        sandbox.run(WATCH).expect(0, " done ");
    }
    assert_eq!(sandbox.files("drop/done"), ["PART.v2.DXF", "Part.dxf"]);
}
