//! `preform quote`

use std::path::Path;

use preform_nest::job::{Drawings, Job, Overrides};

use super::input::{self, file_of};
use super::price_list;
use crate::args::QuoteArgs;
use crate::console::{self, Console, Status, row};
use crate::disk::write_text;
use crate::failure::Failure;
use crate::progress::Progress;

pub fn run(args: QuoteArgs, flags: Overrides) -> Status {
    let console = Console::about(&args.input, args.common.json);
    console.conclude(quote(&args, flags, &console))
}

fn quote(args: &QuoteArgs, flags: Overrides, console: &Console) -> Result<Status, Failure> {
    let file = file_of(&args.input);
    let configuration = args.common.configuration(flags);
    let settings = configuration.settings_for(file)?;
    let input = input::read(&args.input)?;
    let drawings = Drawings::configured(&configuration, file);
    let quote = Job::new(&settings).observed_by(&Progress::single()).quote(&input, drawings, &args.quantities)?;

    if let Some(path) = &args.svg {
        let mut inputs: Vec<&Path> = quote.origins().iter().filter_map(|origin| origin.path.as_deref()).collect();
        inputs.extend(file);
        inputs.extend(
            settings.file.iter().chain(&settings.rates_file).chain(&settings.keep_out_files).map(|path| path.as_path()),
        );
        write_text(path, &quote.laid_part_svg(args.item.get() - 1)?, &inputs)?;
    }
    console.notify(quote.notices());
    if let Some(rates) = &settings.rates {
        console::warn_of_slips(rates);
    }
    if console.is_json {
        console::print(&quote.to_json_with_cost());
        return Ok(Status::Done);
    }
    price_list::print(&quote, &settings);
    if let Some(path) = &args.svg {
        row("wrote", &path.display().to_string());
    }
    Ok(Status::Done)
}
