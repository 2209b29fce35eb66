use crate::support::*;

fn layouts(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    sandbox.files(folder).into_iter().filter(|name| name.ends_with(".layout.dxf")).collect()
}

#[test]
fn a_tree_is_mirrored_and_a_bad_drawing_does_not_stop_it() {
    let sandbox =
        Sandbox::with_brackets(&["in/a.dxf", "in/deep/er/B.DXF", "in/.hidden/c.dxf", "in/~$a.dxf", "in/notes.txt"]);
    sandbox.copy("drawings/refuse_1.dxf", "in/bad.dxf");
    let run = sandbox.run("nest in --out out --strategy box --json").expect(1, "3 drawings: 2 nested, 1 failed");
    assert_eq!(run.lines()[1]["error"]["code"], "crossing_contours");
    assert_eq!(layouts(&sandbox, "out"), ["a.layout.dxf", "deep/er/B.layout.dxf"]);
}

#[test]
fn our_own_outputs_are_skipped() {
    let sandbox = Sandbox::with_brackets(&["in/a.dxf"]);
    for _ in 0..2 {
        sandbox.run("nest in --strategy box --quantity 100").expect(0, "1 drawing: 1 nested");
    }
    assert_eq!(layouts(&sandbox, "in"), ["a.last.layout.dxf", "a.layout.dxf"]);
}

#[test]
fn drawings_of_one_name_keep_their_results_apart() {
    let sandbox = Sandbox::with_brackets(&["in/part.dxf", "other/part.dxf"]);
    sandbox.copy("shapes/hook.svg", "in/part.svg");
    sandbox.run("nest in --out together --strategy box").expect(0, "2 nested");
    assert_eq!(layouts(&sandbox, "together"), ["part.dxf.layout.dxf", "part.svg.layout.dxf"]);
    for name in ["part.dxf", "part.svg", "part.dxf"] {
        sandbox.run(&format!("nest in/{name} --out singly --strategy box")).expect(0, "");
    }
    assert_eq!(layouts(&sandbox, "singly"), ["part.layout.dxf", "part.svg.layout.dxf"]);
    sandbox.run("nest in/part.dxf other/part.dxf --out flat --strategy box").expect(0, "");
    assert_eq!(layouts(&sandbox, "flat"), ["part-2.layout.dxf", "part.layout.dxf"]);
}

#[test]
fn a_folder_without_drawings_is_an_error() {
    Sandbox::with_brackets(&["in/a.txt"]).run("nest in").expect(1, "no DXF or SVG");
}

#[test]
fn a_drawing_named_like_a_last_table_keeps_its_results() {
    let sandbox = Sandbox::with_brackets(&["in/p.last.dxf", "in/p.svg"]);
    sandbox.run("nest in --out plain --strategy box").expect(0, "2 nested");
    assert_eq!(layouts(&sandbox, "plain"), ["p.last.layout.dxf", "p.layout.dxf"]);
    sandbox.run("nest in --out order --strategy box --quantity 101").expect(0, "2 nested");
    assert_eq!(
        layouts(&sandbox, "order"),
        ["p-2.last.layout.dxf", "p-2.layout.dxf", "p.last.last.layout.dxf", "p.last.layout.dxf"]
    );
}

#[test]
fn drawings_side_by_side_give_the_same_files_in_the_same_order() {
    let names = ["in/a.dxf", "in/a.v2.dxf", "in/b.dxf", "in/d.dxf", "in/sub/b.dxf"];
    let run = |jobs: usize| {
        let sandbox = Sandbox::with_brackets(&names);
        sandbox.write("in/c.dxf", "no drawing");
        sandbox.copy("zoo/square.dxf", "in/b.svg");
        let said = sandbox
            .run(&format!("nest in --effort quick --out out --jobs {jobs}"))
            .expect(1, "6 nested, 1 failed")
            .stdout;
        sandbox.run(&format!("watch in --effort quick --once --settle 0 --patience 0 --jobs {jobs}")).expect(1, "");
        let layouts = sandbox.files("").into_iter().filter(|name| name.ends_with(".layout.dxf"));
        (said, layouts.map(|name| (sandbox.read(&name), name)).collect::<Vec<_>>())
    };
    let alone = run(1);
    assert!(alone.1.len() == 12 && alone == run(4));
}
