//! `export`: a control set for Nav2 or SBPL.

use std::path::PathBuf;
use std::process::ExitCode;

use lattice_planner::ExportFormat;

use crate::failure::{Failure, InFile};
use crate::option_args::positive;
use crate::scene_args::read_vehicle;
use crate::{console, control_sets, files};

#[derive(clap::Args)]
pub struct Args {
    /// A control set's file, or the name of a shipped one such as `zero-curvature`
    #[arg(value_name = "SET.bin")]
    set: PathBuf,
    /// Whose file to write
    #[arg(long, value_enum, ignore_case = true)]
    format: Format,
    /// The side of the map's cells, in metres
    #[arg(long, value_name = "M", allow_negative_numbers = true, value_parser = positive)]
    resolution: f64,
    /// A scene's `vehicle` object, Nav2's parameters or Autoware's `vehicle_info`
    /// [default: the set's own limits]
    #[arg(long, value_name = "FILE")]
    vehicle: Option<PathBuf>,
    /// The file to write; `-` is standard output
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The JSON of Nav2's Smac lattice planner
    Nav2,
    /// SBPL's .mprim
    Sbpl,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    files::check_output(
        &args.out,
        [&args.set].into_iter().chain(&args.vehicle).map(AsRef::as_ref),
    )?;
    let set = control_sets::load(&args.set)?;
    let vehicle = args.vehicle.as_deref().map(read_vehicle).transpose()?;
    let (format, other_ending) = match args.format {
        Format::Nav2 => (ExportFormat::Nav2, "mprim"),
        Format::Sbpl => (ExportFormat::Sbpl, "json"),
    };
    if files::ending(&args.out) == other_ending {
        return Err("its ending is the other format's; use .json for nav2, and .mprim for sbpl")
            .in_file(&args.out);
    }
    let exported = set.export(format, args.resolution, vehicle.as_ref()).in_file(&args.set)?;
    files::write(&args.out, &exported.text)?;
    let whose = if exported.has_own_motions { "the set's own" } else { "short" };
    console::say(format_args!(
        "Wrote {}: {whose} motions of up to {:.3} m, with a least turning radius of {:.3} m",
        args.out.display(),
        exported.longest_motion,
        exported.turning_radius
    ));
    Ok(ExitCode::SUCCESS)
}
