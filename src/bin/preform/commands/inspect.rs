//! `preform inspect`

use preform_nest::job::{Job, Overrides, Settings};
use preform_nest::{Drawing, Notice, inspection_svg};

use super::input::{self, file_of};
use super::summary;
use crate::args::InspectArgs;
use crate::console::{self, Console, Status, row};
use crate::describe::{self, Messages, counted};
use crate::disk::write_text;
use crate::failure::Failure;

pub fn run(args: InspectArgs, flags: Overrides) -> Status {
    let console = Console::about(&args.file, args.common.json);
    console.conclude(inspect(&args, flags, &console))
}

fn inspect(args: &InspectArgs, flags: Overrides, console: &Console) -> Result<Status, Failure> {
    // The layup of a settings file is there for nesting, and must not take away the picture of the reading.
    let wants_laid_part = flags.sets("layup");
    let settings = args.common.configuration(flags).settings_for(file_of(&args.file))?;
    let job = Job::new(&settings);
    let inspection = input::read(&args.file).map(|input| job.inspect(&input));
    let laid_part = inspection.as_ref().ok().filter(|_| wants_laid_part).map(|inspection| job.lay_part(inspection));
    if let Some(path) = &args.svg {
        let picture = match (&laid_part, &inspection) {
            (Some(Ok(laid_part)), _) => laid_part.to_svg(),
            (_, Ok(inspection)) => inspection.to_svg(),
            (_, Err(unreadable)) => inspection_svg(&console.input, Err(unreadable)),
        };
        write_text(path, &picture, &[&args.file])?;
    }
    let inspection = inspection?;
    if !console.is_json {
        // A person who is told why the settings refuse the drawing still wants to see what was read.
        list(&console.input, inspection.drawing()?, &settings);
    }
    inspection.accepted()?;
    match (laid_part.transpose()?, console.is_json) {
        (Some(laid_part), true) => console::print(&laid_part.to_json()),
        (Some(laid_part), false) => notice_rows(laid_part.notices()),
        (None, true) => console::print(&inspection.to_json()?),
        (None, false) => {}
    }
    Ok(Status::Done)
}

fn list(input: &str, drawing: &Drawing, settings: &Settings) {
    console::say(&format!("{input}: {}", counted(drawing.parts().len(), "part")));
    row("unit", &drawing.unit().to_string());
    summary::settings_row(settings);
    if !drawing.sizes().is_empty() {
        let taken = drawing.size().map(|size| format!("; taken: {size}")).unwrap_or_default();
        row("sizes", &format!("{}{taken}", drawing.sizes().join(", ")));
    }
    for (part, info) in drawing.parts().iter().zip(drawing.part_infos()) {
        let piece = describe::piece(info).map(|piece| format!("{piece}: ")).unwrap_or_default();
        let angle = info.fibre_angle_deg;
        let fibre = if angle == 0.0 { String::new() } else { format!(", fibre at {angle}° in the drawing") };
        row(&format!("part {}", info.number), &format!("{piece}{}{fibre}", describe::part(part)));
        summary::zone_rows(part);
    }
    for layer in drawing.layers() {
        let name = if layer.name.is_empty() { "(none)" } else { &layer.name };
        row("layer", &format!("{name}: {layer}"));
    }
    notice_rows(drawing.notices());
}

fn notice_rows(notices: &[Notice]) {
    let Messages { notes, doubts } = Messages::of(notices);
    for note in notes {
        row("warning", &note);
    }
    for doubt in doubts {
        row("DOUBT", &doubt);
    }
}
