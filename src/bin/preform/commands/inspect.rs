//! `preform inspect`

use preform_nest::{inspection_json, inspection_svg};

use super::input::{file_of, read_drawing, with_input};
use crate::args::InspectArgs;
use crate::console::{self, Status, counted};
use crate::job::{self, files};
use crate::settings::Sources;
use crate::settings::flags::Flags;

pub fn run(args: InspectArgs) -> Status {
    let sources = Sources { flags: Flags { import: args.import, ..Flags::default() }, config: args.common.config };
    with_input(&args.file, args.common.json, |console| {
        let settings = sources.resolve(file_of(&args.file))?;
        let outcome = read_drawing(&args.file, &settings.import);
        if let Some(path) = &args.svg {
            files::write_text(path, &inspection_svg(&console.input, outcome.as_ref()), &args.file)?;
        }
        let drawing = outcome?;
        if settings.part.is_some() {
            job::chosen_parts(&drawing, settings.part)?;
        }
        if console.json {
            console::print(&inspection_json(&console.input, &drawing));
            return Ok(Status::Done);
        }
        console::say(&format!("{}: {}", console.input, counted(drawing.parts().len(), "part")));
        console.row("unit", &drawing.unit().to_string());
        if let Some(file) = &settings.file {
            console.row("settings", &file.display().to_string());
        }
        for (index, part) in drawing.parts().iter().enumerate() {
            console.row(&format!("part {}", index + 1), &console::describe_part(part));
        }
        for warning in drawing.warnings() {
            console.row("warning", warning);
        }
        Ok(Status::Done)
    })
}
