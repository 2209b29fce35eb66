//! What becomes of earlier results under the same name.

use crate::support::*;

/// Plates side by side, the widest first, each on a layer named for its width.
fn kit(widths: &[u32]) -> String {
    let plate = |(index, &width): (usize, &u32)| {
        let (left, right) = (1000.0 * index as f64, 1000.0 * index as f64 + f64::from(width));
        on_layer(&format!("W{width}"), &polyline(&[(left, 0.0), (right, 0.0), (right, 300.0), (left, 300.0)]))
    };
    dxf(&widths.iter().enumerate().map(plate).collect::<String>())
}

fn for_machine(sandbox: &Sandbox) -> Vec<String> {
    sandbox.files("").into_iter().filter_map(|name| Some(name.strip_suffix(".layout.dxf")?.to_owned())).collect()
}

fn nest(sandbox: &Sandbox, arguments: &str) -> String {
    let run = sandbox.run(&format!("{arguments} --strategy box --units mm"));
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.stderr
}

#[test]
fn replacing_another_job_is_said_and_replacing_the_same_is_not() {
    let sandbox = Sandbox::new();
    sandbox.write("job.dxf", kit(&[500, 400]));
    sandbox.write("other/job.dxf", kit(&[600, 400]));
    sandbox.write("job.csv", "drawing,quantity,part\njob.dxf,95,1\n");
    for (arguments, said) in [
        ("plan job.csv", ""),
        ("plan ./job.csv --sets 2", ""),
        ("plan job.dxf", "replaced the plan of ./job.csv"),
        ("plan job.dxf --part 2", "replaced the plan of job.dxf (parts 1, 2)"),
        ("nest job.dxf --part 2", ""),
        ("nest job.dxf --part 2 --spacing 50", ""),
        ("nest job.dxf --part 1", "replaced the layout of job.dxf (part 2)"),
        ("nest job.dxf --layer W500", "(part 1)"),
        ("nest job.dxf --layer W400", "(part 1, layer W500)"),
        ("nest other/job.dxf --part 1 -o .", "replaced the layout of job.dxf,"),
    ] {
        let stderr = nest(&sandbox, arguments);
        assert!(stderr.contains(said) && stderr.contains("replaced the") != said.is_empty(), "{arguments}: {stderr}");
    }
}

#[test]
fn no_table_stays_of_a_part_that_the_drawing_no_longer_has() {
    let sandbox = Sandbox::new();
    for (widths, flags, tables) in [
        (&[500][..], "", &["kit"][..]),
        (
            &[500, 400, 300],
            "--part all --quantity 50",
            &["kit.part1.last", "kit.part1", "kit.part2.last", "kit.part2", "kit.part3.last", "kit.part3"],
        ),
        (&[500, 400], "--part all", &["kit.part1", "kit.part2"]),
        (&[500, 400], "--part 2", &["kit", "kit.part1", "kit.part2"]),
        (&[450], "", &["kit"]),
    ] {
        sandbox.write("kit.dxf", kit(widths));
        nest(&sandbox, &format!("nest kit.dxf {flags} --table-diameter 2000"));
        assert_eq!(for_machine(&sandbox), tables, "{widths:?} {flags}");
    }
    assert_eq!(sandbox.files("").len(), 4);
}

#[test]
fn a_separate_job_of_an_earlier_version_is_named_and_another_drawings_is_left_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("kit.dxf", kit(&[500, 400]));
    sandbox.write("kit.part3.dxf", kit(&[300]));
    nest(&sandbox, "nest kit.part3.dxf");
    nest(&sandbox, "plan kit.dxf --part 1");
    sandbox.write("kit.dxf", kit(&[520, 400]));
    let stderr = nest(&sandbox, "nest kit.dxf --part all");
    assert!(stderr.contains("kit.table1.layout.dxf is of an earlier version") && !stderr.contains("part3"), "{stderr}");
    assert_eq!(for_machine(&sandbox), ["kit.part1", "kit.part2", "kit.part3", "kit.table1"]);
}

#[test]
fn the_tables_of_a_namesake_in_another_folder_stay() {
    let sandbox = Sandbox::new();
    sandbox.write("a/kit.dxf", kit(&[500, 400]));
    sandbox.write("b/kit.dxf", kit(&[300]));
    nest(&sandbox, "nest a/kit.dxf --part all -o .");
    for flags in ["", "--part all"] {
        let stderr = nest(&sandbox, &format!("nest b/kit.dxf {flags} -o ."));
        assert!(
            stderr.contains("kit.part2.layout.dxf is of another drawing, which was given as a/kit.dxf"),
            "{stderr}"
        );
        assert_eq!(for_machine(&sandbox), ["kit", "kit.part1", "kit.part2"]);
    }
}

#[test]
fn results_beside_a_drawing_are_its_own_from_whatever_folder_it_was_nested() {
    let sandbox = Sandbox::new();
    sandbox.write("a/kit.dxf", kit(&[500, 400]));
    finish(sandbox.command("nest kit.dxf --part all --strategy box").current_dir(sandbox.path("a"))).expect(0, "");
    sandbox.write("a/kit.dxf", kit(&[300]));
    assert!(nest(&sandbox, "nest a/kit.dxf").contains("no longer has that part"));
    assert_eq!(sandbox.files("a").len(), 4);
}

#[test]
fn a_plans_further_tables_go_even_if_its_json_is_gone() {
    let sandbox = Sandbox::new();
    sandbox.write("kit.dxf", kit(&[500, 400]));
    nest(&sandbox, "plan kit.dxf");
    assert_eq!(for_machine(&sandbox), ["kit.table1", "kit.table2"]);
    std::fs::remove_file(sandbox.path("kit.plan.json")).unwrap();
    nest(&sandbox, "plan kit.dxf --part 1");
    assert_eq!(for_machine(&sandbox), ["kit.table1"]);
}
