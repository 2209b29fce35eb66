//! `preform inspect`

use preform_nest::job::{Job, Overrides, Settings};
use preform_nest::{Drawing, inspection_svg};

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
    if let Some(path) = &args.svg {
        let picture = match &inspection {
            Ok(inspection) if wants_laid_part && inspection.accepted().is_ok() => job.laid_part_svg(inspection)?,
            Ok(inspection) => inspection.to_svg(),
            Err(unreadable) => inspection_svg(&console.input, Err(unreadable)),
        };
        write_text(path, &picture, &args.file)?;
    }
    let inspection = inspection?;
    if console.is_json {
        console::print(&inspection.to_json()?);
    } else {
        // A person who is told why the settings refuse the drawing still wants to see what was read.
        list(&console.input, inspection.drawing()?, &settings);
        inspection.accepted()?;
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
    let Messages { notes, doubts } = Messages::of(drawing.notices());
    for note in notes {
        row("warning", &note);
    }
    for doubt in doubts {
        row("DOUBT", &doubt);
    }
}
