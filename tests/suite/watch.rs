//! The drop folder, against the real binary and file system. Tests wait for states and assert no timing.

use std::fs::{self, File};
use std::io::Write;
use std::process::Child;
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::support::*;

const FAST: &str = "--settle 0.1 --strategy box";

struct Watcher<'a> {
    sandbox: &'a Sandbox,
    child: Child,
}

impl<'a> Watcher<'a> {
    fn start(sandbox: &'a Sandbox, flags: &str) -> Self {
        fs::create_dir_all(sandbox.path("drop")).unwrap();
        let child = sandbox
            .command(&format!("watch drop {flags}"))
            .stdout(File::create(sandbox.path("log")).unwrap())
            .spawn()
            .unwrap();
        let watcher = Self { sandbox, child };
        watcher.await_log("started");
        watcher
    }

    #[track_caller]
    fn wait_until(&self, mut condition: impl FnMut() -> bool) {
        let started = Instant::now();
        while !condition() {
            assert!(
                started.elapsed() < Duration::from_secs(120),
                "{}\n{:?}",
                self.sandbox.read("log"),
                self.sandbox.files("")
            );
            sleep(Duration::from_millis(5));
        }
    }

    #[track_caller]
    fn await_log(&self, words: &str) {
        self.await_log_times(words, 1);
    }

    #[track_caller]
    fn await_log_times(&self, words: &str, times: usize) {
        self.wait_until(|| self.sandbox.read("log").matches(words).count() >= times);
    }
}

impl Drop for Watcher<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill();
        self.child.wait().unwrap();
    }
}

/// What the drop folder should hold once these drawings, all in its top level, are nested.
fn finished(stems: impl IntoIterator<Item = String>) -> Vec<String> {
    let files = |stem: String| {
        ["done/#.dxf", "layouts/#.layout.dxf", "layouts/#.layout.json", "layouts/#.layout.svg"]
            .map(|name| name.replace('#', &stem))
    };
    let mut all: Vec<String> = stems.into_iter().flat_map(files).chain([".preform/lock".into()]).collect();
    all.sort();
    all
}

fn date_as_in_stored_journal(sandbox: &Sandbox, name: &str) {
    let file = File::options().write(true).open(sandbox.path(name)).unwrap();
    file.set_modified(std::time::UNIX_EPOCH + Duration::from_secs(1_700_000_000)).unwrap();
}

fn bracket() -> Vec<u8> {
    fs::read(fixture("bracket.dxf")).unwrap()
}

#[test]
fn once_sorts_a_folder_and_leaves_other_files_alone() {
    let ignored = ["._a.dxf", "a.dxf.part", "a.tmp", "b.bak", "~$a.dxf"];
    let sandbox = Sandbox::with_brackets(&["drop/m2/a.DXF"]);
    ignored.iter().for_each(|name| sandbox.write(&format!("drop/{name}"), bracket()));
    sandbox.write("drop/m2/preform.toml", "table-diameter = 2574");
    sandbox.copy("drawings/refuse_1.dxf", "drop/bad.dxf");
    sandbox.write("drop/c.dwg", "AC1032");
    let run = sandbox.run(&format!("watch drop --once --json {FAST}")).expect(1, "");
    let mut events: Vec<_> = run.lines().iter().map(|line| line["event"].as_str().unwrap().to_string()).collect();
    events.sort();
    assert_eq!(events, ["done", "failed", "failed", "started", "stopped"]);
    assert_eq!(sandbox.files("drop/done"), ["m2/a.DXF"]);
    assert_eq!(sandbox.json("drop/layouts/m2/a.layout.json")["table"]["diameter_mm"], 2574);
    assert!(
        sandbox.read("drop/failed/bad.dxf.error.txt").contains("crosses itself")
            && sandbox.read("drop/failed/bad.dxf.error.svg").contains("REFUSED")
    );
    assert!(sandbox.read("drop/failed/c.dwg.error.txt").contains("Save it as DXF"));
    assert!(ignored.iter().all(|name| sandbox.path(&format!("drop/{name}")).exists()));
}

#[test]
fn the_log_has_every_doubt_and_a_quantity_that_is_not_used() {
    let sandbox = Sandbox::new();
    let watch = |flags: &str| {
        sandbox.copy("drawings/three_parts.dxf", "drop/kit.dxf");
        sandbox.run(&format!("watch drop --once --settle 0 --strategy box {flags}"))
    };
    let overlapping = "--part all --layup 45 --clearance 2";
    watch(overlapping).expect(0, "3 doubts").expect(0, "| part 3: the tape of parts");
    let done = &watch(&format!("{overlapping} --json")).lines()[1];
    let doubts = done["notices"].as_array().unwrap().iter().filter(|notice| notice["code"] == "tape_overlap");
    assert_eq!(doubts.map(|doubt| doubt["part"].clone()).collect::<Vec<_>>(), [1, 2, 3]);

    watch("--sets 2 --quantity 5").expect(2, "only one of them");
    sandbox.write("drop/preform.toml", "sets = 2");
    watch("--quantity 5").expect(0, "the quantity 5 is not used");
}

#[test]
fn a_stalled_copy_is_waited_for() {
    let sandbox = Sandbox::new();
    let watcher = Watcher::start(&sandbox, &format!("{FAST} --patience 1000 --poll"));
    let mut file = File::create(sandbox.path("drop/a.dxf")).unwrap();
    watcher.await_log("the file is empty");
    file.write_all(&bracket()[..300]).unwrap();
    watcher.await_log("truncated");
    file.lock().unwrap();
    file.write_all(&bracket()[300..]).unwrap();
    watcher.await_log("cannot read the file yet");
    drop(file);
    watcher.await_log(" done ");
    assert_eq!(sandbox.files("drop"), finished(["a".into()]));
}

#[test]
fn a_file_that_stays_cut_short_fails_in_the_end() {
    let sandbox = Sandbox::new();
    sandbox.write("drop/a.dxf", &bracket()[..300]);
    sandbox.run(&format!("watch drop --once {FAST} --patience 0.3")).expect(1, "truncated");
    assert_eq!(sandbox.files("drop/failed"), ["a.dxf", "a.dxf.error.svg", "a.dxf.error.txt"]);
}

#[test]
fn a_new_drawing_under_an_old_name_gets_the_next_version() {
    let sandbox = Sandbox::new();
    let watcher = Watcher::start(&sandbox, FAST);
    for (number, (source, name)) in [
        ("bracket.dxf", "a.dxf"),
        ("shapes/hook.svg", "a.svg"),
        ("zoo/square.dxf", "a.dxf"),
        ("shapes/comb.svg", "a.svg"),
    ]
    .into_iter()
    .enumerate()
    {
        sandbox.copy(source, "drop/upload.tmp");
        fs::rename(sandbox.path("drop/upload.tmp"), sandbox.path("drop").join(name)).unwrap();
        watcher.await_log_times(" done ", number + 1);
    }
    assert_eq!(sandbox.files("drop/done"), ["a.dxf", "a.svg", "a.v2.dxf", "a.v2.svg"]);
    let width =
        |stem: &str| sandbox.json(&format!("drop/layouts/{stem}.layout.json"))["part"]["width_mm"].as_i64().unwrap();
    assert_eq!([width("a"), width("a.svg"), width("a.v2"), width("a.svg.v2")], [415, 240, 300, 550]);
}

#[test]
fn a_burst_is_finished_exactly_once_despite_kills() {
    let (sandbox, mut rng) = (Sandbox::new(), fastrand::Rng::with_seed(1));
    let stems = || (0..500).map(|number| format!("p{number}"));
    stems().for_each(|stem| sandbox.copy("shapes/fits-four.svg", &format!("drop/{stem}.dxf")));
    for _ in 0..60 {
        let _killed_on_drop = Watcher::start(&sandbox, "--settle 0 --strategy box");
        sleep(Duration::from_micros(rng.u64(..80_000)));
    }
    sandbox.run("watch drop --once --settle 0 --strategy box").expect(0, "0 drawings waiting");
    assert_eq!(sandbox.files("drop"), finished(stems()));
    sandbox.run("verify drop/layouts/p499.layout.dxf").expect(0, "legal");
}

#[test]
fn a_stored_journal_of_format_1_is_completed() {
    let sandbox = Sandbox::with_brackets(&["drop/.preform-1-1.claimed"]);
    sandbox.copy("stored/journal-1.json", "drop/.preform/1-1.json");
    sandbox.write("drop/layouts/a.layout.json", "renamed already");
    sandbox.write("drop/layouts/.preform-1-1-1.tmp", "svg");
    sandbox.write("drop/layouts/.preform-1-1-2.tmp", "dxf");
    date_as_in_stored_journal(&sandbox, "drop/.preform-1-1.claimed");
    sandbox.run("watch drop --once").expect(0, "interrupted");
    assert_eq!(
        (sandbox.files("drop"), sandbox.read("drop/layouts/a.layout.dxf")),
        (finished(["a".into()]), "dxf".into())
    );
}

#[test]
fn trouble_blames_no_drawing_and_is_retried() {
    let sandbox = Sandbox::with_brackets(&["drop/a.dxf"]);
    sandbox.write("drop/preform.toml", "spacing = wide");
    sandbox.write("drop/layouts", "a file in the folder's place");
    let watcher = Watcher::start(&sandbox, FAST);
    watcher.await_log("line 1");
    fs::remove_file(sandbox.path("drop/preform.toml")).unwrap();
    watcher.await_log_times(" trouble ", 2);
    fs::remove_file(sandbox.path("drop/layouts")).unwrap();
    watcher.await_log(" done ");
    assert_eq!(sandbox.files("drop"), finished(["a".into()]));
}

#[test]
fn a_layout_that_the_machine_collected_before_a_restart_is_not_made_again() {
    let sandbox = Sandbox::with_brackets(&["drop/a.dxf"]);
    sandbox.copy("stored/journal-1.json", "drop/.preform/1-1.json");
    fs::create_dir(sandbox.path("drop/layouts")).unwrap();
    date_as_in_stored_journal(&sandbox, "drop/a.dxf");
    sandbox.run("watch drop --once").expect(0, "interrupted");
    assert_eq!(sandbox.files("drop"), [".preform/lock", "done/a.dxf"]);
}

#[test]
fn a_vanished_output_folder_is_not_replaced() {
    let sandbox = Sandbox::with_brackets(&["share/layouts/keep"]);
    let watcher = Watcher::start(&sandbox, &format!("{FAST} --out share/layouts"));
    sandbox.copy("bracket.dxf", "drop/a.dxf");
    watcher.await_log(" done ");
    fs::rename(sandbox.path("share"), sandbox.path("away")).unwrap();
    sandbox.copy("bracket.dxf", "drop/b.dxf");
    watcher.await_log("has vanished");
    fs::rename(sandbox.path("away"), sandbox.path("share")).unwrap();
    watcher.await_log_times(" done ", 2);
    assert!(sandbox.path("share/layouts/b.layout.dxf").exists());
}

#[test]
fn a_share_that_is_down_at_a_restart_is_waited_for() {
    let sandbox = Sandbox::with_brackets(&["drop/a.dxf"]);
    let once = format!("watch drop --once {FAST} --out share/layouts --done share/done");
    sandbox.run(&once).expect(0, " done ");
    fs::rename(sandbox.path("share"), sandbox.path("away")).unwrap();
    sandbox.copy("bracket.dxf", "drop/b.dxf");
    sandbox.run(&once).expect(1, "has vanished");
    assert!(!sandbox.path("share").exists() && sandbox.path("drop/b.dxf").exists());
    fs::rename(sandbox.path("away"), sandbox.path("share")).unwrap();
    sandbox.run(&once).expect(0, " done ");
    assert_eq!(sandbox.files("share/done"), ["a.dxf", "b.dxf"]);
}

#[test]
fn a_share_is_known_before_its_first_use_and_in_any_spelling() {
    let sandbox = Sandbox::with_brackets(&["drop/a.tmp"]);
    sandbox.run("watch drop --once --out share/layouts/").expect(0, "stopped");
    fs::remove_dir_all(sandbox.path("share")).unwrap();
    for spelling in ["share/layouts", "./share//layouts", "drop/../share/layouts"] {
        sandbox.run(&format!("watch drop --once --out {spelling}")).expect(1, "has vanished");
    }
}

#[test]
fn a_stored_list_of_folders_of_format_1_is_heeded() {
    let sandbox = Sandbox::with_brackets(&["drop/a.dxf"]);
    let stored = fs::read_to_string(fixture("stored/folders-1.json")).unwrap();
    let share = serde_json::to_string(&sandbox.path("share")).unwrap();
    sandbox.write("drop/.preform/folders", stored.replace("\"/mnt/machine/layouts\"", &share));
    let run = || finish(sandbox.command(&format!("watch drop --once {FAST} --out")).arg(sandbox.path("share")));
    run().expect(1, "has vanished");
    // It was a mount point, and is now a plain, empty folder.
    fs::create_dir(sandbox.path("share")).unwrap();
    run().expect(1, "is not mounted");
    assert!(sandbox.files("share").is_empty());
}

#[cfg(unix)]
#[test]
fn under_nohup_a_hangup_changes_nothing() {
    let sandbox = Sandbox::with_brackets(&["drop/a.dxf"]);
    let mut command = std::process::Command::new("nohup");
    command.args([env!("CARGO_BIN_EXE_preform"), "watch", "drop"]).args(FAST.split(' ')).current_dir(sandbox.path(""));
    let child =
        command.stdin(std::process::Stdio::null()).stdout(File::create(sandbox.path("log")).unwrap()).spawn().unwrap();
    let watcher = Watcher { sandbox: &sandbox, child };
    watcher.await_log(" done ");
    assert!(signal("HUP", watcher.child.id()));
    sandbox.copy("bracket.dxf", "drop/b.dxf");
    watcher.await_log_times(" done ", 2);
    assert!(!sandbox.read("log").contains("stopped"));
}

#[cfg(windows)]
#[test]
fn a_drawing_that_cad_holds_open_is_waited_for() {
    let sandbox = Sandbox::with_brackets(&["drop/a.dxf", "drop/b.dxf"]);
    let held = [hold_open(&sandbox.path("drop/a.dxf"), false), hold_open(&sandbox.path("drop/b.dxf"), true)];
    let watcher = Watcher::start(&sandbox, &format!("{FAST} --patience 1000"));
    watcher.await_log("cannot read the file yet");
    watcher.await_log("cannot finish");
    drop(held);
    watcher.wait_until(|| sandbox.files("drop") == finished(["a".into(), "b".into()]));
}

#[test]
fn folders_of_an_earlier_run_or_another_watcher_are_left_alone() {
    let sandbox = Sandbox::with_brackets(&["drop/a.dxf", "drop/done/old.dxf"]);
    let inner = Watcher::start(&sandbox, "--settle 1000");
    sandbox.run(&format!("watch . --once {FAST}")).expect(0, "0 drawings waiting");
    drop(inner);
    sandbox.run(&format!("watch drop --once {FAST} --done archive")).expect(0, "");
    assert_eq!(sandbox.files("archive"), ["a.dxf"]);
}

#[test]
fn a_second_watcher_refuses_to_start() {
    let sandbox = Sandbox::new();
    let _first = Watcher::start(&sandbox, FAST);
    sandbox.run("watch ./drop --once").expect(1, "another watcher");
}

#[cfg(unix)]
#[test]
fn a_vanished_folder_is_waited_for_and_locked_again() {
    let sandbox = Sandbox::with_brackets(&["new/a.dxf"]);
    let watcher = Watcher::start(&sandbox, FAST);
    fs::rename(sandbox.path("drop"), sandbox.path("gone")).unwrap();
    watcher.await_log("not available");
    assert!(!sandbox.path("drop").exists());
    fs::rename(sandbox.path("new"), sandbox.path("drop")).unwrap();
    watcher.await_log(" done ");
    sandbox.run("watch drop --once").expect(1, "another watcher");
}

#[cfg(target_os = "linux")]
mod with_workers {
    use super::*;

    const SLOW: &str = "--settle 0 --effort thorough";

    /// The process id of the watcher's next worker.
    fn await_worker(watcher: &Watcher, not: &str) -> String {
        let is_child = |stat: &String| {
            stat.rsplit(") ").next().unwrap().split(' ').nth(1) == Some(&watcher.child.id().to_string())
        };
        let mut found = None;
        watcher.wait_until(|| {
            let stats = fs::read_dir("/proc")
                .unwrap()
                .flatten()
                .filter_map(|entry| fs::read_to_string(entry.path().join("stat")).ok());
            found = stats.filter(is_child).map(|stat| stat.split(' ').next().unwrap().to_string()).find(|id| id != not);
            found.is_some()
        });
        found.unwrap()
    }

    #[test]
    fn a_drawing_that_kills_its_worker_does_not_block_the_queue() {
        let sandbox = Sandbox::with_brackets(&["drop/a.dxf"]);
        let watcher = Watcher::start(&sandbox, SLOW);
        let mut worker = String::new();
        for _ in 0..3 {
            worker = await_worker(&watcher, &worker);
            assert!(signal("KILL", &worker));
        }
        watcher.await_log(" failed ");
        assert!(sandbox.read("drop/failed/a.dxf.error.txt").contains("crashed 3 times"));
        sandbox.copy("shapes/fits-one.svg", "drop/b.svg");
        watcher.await_log(" done ");
    }

    #[test]
    fn sigterm_publishes_no_unfinished_search() {
        let sandbox = Sandbox::with_brackets(&["drop/a.dxf"]);
        let mut watcher = Watcher::start(&sandbox, SLOW);
        await_worker(&watcher, "");
        assert!(signal("TERM", watcher.child.id()) && watcher.child.wait().unwrap().success());
        assert_eq!(sandbox.files("drop"), [".preform/lock", "a.dxf"]);
    }

    #[test]
    fn a_drawing_replaced_during_its_job_is_nested_again() {
        let sandbox = Sandbox::with_brackets(&["drop/a.dxf"]);
        let watcher = Watcher::start(&sandbox, "--settle 0.3 --effort thorough --time-limit 2");
        let worker = await_worker(&watcher, "");
        assert!(signal("STOP", &worker));
        sandbox.copy("shapes/fits-one.svg", "drop/a.dxf");
        assert!(signal("CONT", &worker));
        watcher.await_log(" done ");
        assert_eq!(sandbox.files("drop"), finished(["a".into()]));
        assert_eq!(sandbox.json("drop/layouts/a.layout.json")["count"], 1);
    }

    #[test]
    fn results_and_drawings_can_go_to_another_file_system() {
        let (sandbox, memory) = (Sandbox::with_brackets(&["drop/a.dxf"]), tempfile::tempdir_in("/dev/shm").unwrap());
        sandbox
            .run(&format!("watch drop --once {FAST} --out {0}/out --done {0}/done", memory.path().display()))
            .expect(0, " done ");
        assert_eq!(sandbox.files("drop"), [".preform/folders", ".preform/lock"]);
        assert_eq!(fs::read(memory.path().join("done/a.dxf")).unwrap(), bracket());
        assert_eq!(fs::read_dir(memory.path().join("out")).unwrap().count(), 3);
    }
}
