//! `preform inspect`

use preform_nest::{Drawing, inspection_json, inspection_svg};

use super::input::{file_of, read_drawing, with_input};
use crate::args::InspectArgs;
use crate::console::{self, Console, Status, counted};
use crate::job::{self, files};
use crate::settings::flags::Flags;
use crate::settings::{Settings, Sources};

pub fn run(args: InspectArgs) -> Status {
    let sources = Sources { flags: Flags { import: args.import, ..Flags::default() }, config: args.common.config };
    with_input(&args.file, args.common.json, |console| {
        let settings = sources.resolve(file_of(&args.file))?;
        let outcome = read_drawing(&args.file, &settings.import);
        if let Some(path) = &args.svg {
            files::write_text(path, &inspection_svg(&console.input, outcome.as_ref()), &args.file)?;
        }
        let drawing = outcome?;
        // A person who is told why the drawing is refused still wants to see what was read.
        let verdict = job::require_acceptable(&drawing, &settings);
        if !console.json {
            list(console, &drawing, &settings);
        } else if verdict.is_ok() {
            console::print(&inspection_json(&console.input, &drawing));
        }
        verdict?;
        Ok(Status::Done)
    })
}

fn list(console: &Console, drawing: &Drawing, settings: &Settings) {
    console::say(&format!("{}: {}", console.input, counted(drawing.parts().len(), "part")));
    console.row("unit", &drawing.unit().to_string());
    if let Some(file) = &settings.file {
        console.row("settings", &file.display().to_string());
    }
    if !drawing.sizes().is_empty() {
        let taken = drawing.size().map(|size| format!("; taken: {size}")).unwrap_or_default();
        console.row("sizes", &format!("{}{taken}", drawing.sizes().join(", ")));
    }
    for (part, info) in drawing.parts().iter().zip(drawing.part_infos()) {
        let piece = console::describe_piece(info).map(|piece| format!("{piece}: ")).unwrap_or_default();
        let angle = info.fibre_angle_deg;
        let fibre = if angle == 0.0 { String::new() } else { format!(", fibre at {angle}° in the drawing") };
        console.row(&format!("part {}", info.number), &format!("{piece}{}{fibre}", console::describe_part(part)));
    }
    for layer in drawing.layers() {
        let name = if layer.name.is_empty() { "(none)" } else { &layer.name };
        console.row("layer", &format!("{name}: {layer}"));
    }
    let (notes, doubts) = console::messages(drawing.notices());
    for (label, messages) in [("warning", notes), ("DOUBT", doubts)] {
        for message in messages {
            console.row(label, &message);
        }
    }
}
