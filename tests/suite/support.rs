use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use preform_nest::{
    Drawing, Effort, Error, ErrorKind, ImportOptions, NestOptions, Nesting, NoticeKind, Preform, Strategy, Table, nest,
};
use serde_json::Value;

pub const EXAMPLE_RATES: &str = include_str!("../../examples/rates.toml");

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}

pub fn fixtures_in(folder: &str) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(fixture(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().unwrap() != "json");
    paths.sort();
    assert!(!paths.is_empty());
    paths
}

pub fn load(name: impl AsRef<Path>) -> Drawing {
    Drawing::from_file(fixture("").join(name), &ImportOptions::default()).unwrap()
}

pub fn read(text: impl AsRef<[u8]>) -> Result<Drawing, Error> {
    Drawing::from_bytes(text.as_ref(), &ImportOptions::default())
}

pub fn read_with(text: impl AsRef<[u8]>, set: impl FnOnce(&mut ImportOptions)) -> Result<Drawing, Error> {
    let mut options = ImportOptions::default();
    set(&mut options);
    Drawing::from_bytes(text.as_ref(), &options)
}

pub fn quick(strategy: Strategy) -> NestOptions {
    let mut options = NestOptions::default();
    (options.effort, options.strategy) = (Effort::Quick, strategy);
    options
}

pub fn nested(part: &Preform, strategy: Strategy) -> Nesting {
    nest(part, &Table::default(), &quick(strategy)).unwrap()
}

/// Asserts a single part of this width, height, area and number of holes.
#[track_caller]
pub fn assert_part(outcome: Result<Drawing, Error>, [width, height, area]: [f64; 3], holes: usize) -> Drawing {
    let drawing = outcome.unwrap_or_else(|error| panic!("{error}"));
    let part = drawing.part(None).unwrap_or_else(|error| panic!("{error}"));
    let found = [part.width_mm(), part.height_mm(), part.area_mm2()];
    assert!(
        (found[0] - width).abs() < 0.03 && (found[1] - height).abs() < 0.03 && (found[2] / area - 1.0).abs() < 1e-3,
        "{found:?}"
    );
    assert_eq!(part.holes().len(), holes);
    drawing
}

#[track_caller]
pub fn assert_refused<T>(outcome: Result<T, Error>, kind: ErrorKind, words: &str) {
    let error = outcome.err().expect("a refusal");
    assert!(error.kind() == kind && error.to_string().contains(words), "{:?}: {error}", error.kind());
}

#[track_caller]
pub fn assert_warns(drawing: &Drawing, words: &str) {
    assert!(drawing.warnings().iter().any(|warning| warning.contains(words)), "{:?}", drawing.warnings());
}

#[track_caller]
pub fn assert_doubts(drawing: &Drawing, kinds: &[NoticeKind]) {
    let doubts: Vec<_> = drawing.notices().iter().filter(|notice| notice.is_doubt()).collect();
    assert!(doubts.iter().map(|doubt| doubt.kind).eq(kinds.iter().copied()), "{doubts:?}");
}

/// A DXF from blank-separated group codes and values. A `~` stands for a blank within a value.
pub fn dxf_with(before: &str, entities: &str) -> String {
    format!("{before} 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF")
        .split_whitespace()
        .map(|word| format!("{}\n", word.replace('~', " ")))
        .collect()
}

pub fn dxf(entities: &str) -> String {
    dxf_with("", entities)
}

/// Loose LINEs through the points.
pub fn lines(points: &[(f64, f64)]) -> String {
    points.windows(2).map(|p| format!(" 0 LINE 10 {} 20 {} 11 {} 21 {} ", p[0].0, p[0].1, p[1].0, p[1].1)).collect()
}

pub fn polyline(points: &[(f64, f64)]) -> String {
    format!(" 0 LWPOLYLINE 70 1 {}", points.iter().map(|(x, y)| format!("10 {x} 20 {y} ")).collect::<String>())
}

pub fn circle(x: f64, y: f64, radius: f64) -> String {
    format!(" 0 CIRCLE 10 {x} 20 {y} 40 {radius} ")
}

pub fn on_layer(layer: &str, entities: &str) -> String {
    entities.replace("LINE ", &format!("LINE 8 {layer} ")).replace("CIRCLE ", &format!("CIRCLE 8 {layer} "))
}

pub const PLATE: [(f64, f64); 5] = [(0., 0.), (200., 0.), (200., 100.), (0., 100.), (0., 0.)];
pub const WHOLE: [f64; 3] = [200., 100., 20_000.];
pub const PIERCED: [f64; 3] = [200., 100., 20_000. - 100. * std::f64::consts::PI];

pub fn rectangle(x: f64, y: f64, width: f64, height: f64) -> [(f64, f64); 5] {
    [(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)]
}

pub fn plate_with(entities: &str) -> Result<Drawing, Error> {
    read(dxf(&(polyline(&PLATE) + entities)))
}

pub fn towards((x, y): (f64, f64), degrees: f64, distance: f64) -> (f64, f64) {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    (x + distance * cosine, y + distance * sine)
}

/// Three loose lines, with an open head of 5 mm.
pub fn arrow(tail: (f64, f64), tip: (f64, f64)) -> String {
    let back = (tail.1 - tip.1).atan2(tail.0 - tip.0).to_degrees();
    lines(&[tail, tip]) + &lines(&[towards(tip, back - 15., 5.), tip, towards(tip, back + 15., 5.)])
}

/// A blank in the text is written as `~`, which [`dxf_with`] turns back.
pub fn text(layer: &str, (x, y): (f64, f64), height: f64, text: &str) -> String {
    format!(" 0 TEXT 8 {layer} 10 {x} 20 {y} 40 {height} 1 {} ", text.replace(' ', "~"))
}

/// An SVG whose user unit is a millimetre.
pub fn svg(content: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="500mm" height="500mm" viewBox="0 0 500 500">{content}</svg>"#
    )
}

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr))
    }

    #[track_caller]
    pub fn expect(self, code: i32, words: &str) -> Self {
        assert!(
            self.code == code && (self.stdout.contains(words) || self.stderr.contains(words)),
            "exit {}\n{}{}",
            self.code,
            self.stdout,
            self.stderr
        );
        self
    }
}

/// A scratch folder to run the binary in.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With the bracket under each of these names.
    pub fn with_brackets(names: &[&str]) -> Self {
        let sandbox = Self::new();
        names.iter().for_each(|name| sandbox.copy("bracket.dxf", name));
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn copy(&self, from_fixture: &str, name: &str) {
        self.write(name, fs::read(fixture(from_fixture)).unwrap());
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Every file below `folder`, hidden ones too, sorted and with forward slashes.
    pub fn files(&self, folder: &str) -> Vec<String> {
        let entries =
            walkdir::WalkDir::new(self.path(folder)).into_iter().flatten().filter(|entry| !entry.file_type().is_dir());
        let mut names: Vec<_> =
            entries.map(|entry| entry.relative_path().to_string_lossy().replace('\\', "/")).collect();
        names.sort();
        names
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_preform"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        finish(&mut self.command(arguments))
    }
}

pub fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run { code: output.status.code().unwrap(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[cfg(unix)]
pub fn signal(name: &str, process: impl ToString) -> bool {
    Command::new("sh").args(["-c", &format!("kill -{name} {}", process.to_string())]).status().unwrap().success()
}

/// Opens the file as Windows programs do: nobody may rename or delete it, and perhaps not read it.
#[cfg(windows)]
pub fn hold_open(path: &Path, may_be_read: bool) -> fs::File {
    std::os::windows::fs::OpenOptionsExt::share_mode(fs::File::options().read(true), may_be_read.into())
        .open(path)
        .unwrap()
}

pub fn bracket() -> Vec<u8> {
    fs::read(fixture("bracket.dxf")).unwrap()
}
