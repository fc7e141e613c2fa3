//! `generate`: a control set from a spec.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use lattice_planner::{Generation, Generator, Solver, Spec, Stage, control_set_svg};

use crate::failure::{Failure, InFile};
use crate::{console, control_sets, files, interrupt};

const BAR_LENGTH: u64 = 1000;

#[derive(clap::Args)]
pub struct Args {
    /// The lattice, and the factor t within which the set has to span it
    #[arg(value_name = "SPEC.toml")]
    spec: PathBuf,
    /// The set to write (.bin), or a picture of it (.svg)
    #[arg(long, short, value_name = "SET.bin")]
    out: PathBuf,
    /// Also write every candidate motion, and which are chosen
    #[arg(long, value_name = "GRAPH.json")]
    graph: Option<PathBuf>,
    /// Also write the paper's MILP, for a solver such as HiGHS or Gurobi
    #[arg(long, value_name = "MODEL.lp")]
    lp: Option<PathBuf>,
    /// How the motions are chosen
    #[arg(long, value_enum, default_value = "cuts", ignore_case = true)]
    solver: SolverName,
    /// Stop after this many seconds with the best set so far, as Ctrl-C does
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<f64>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SolverName {
    /// Exact, and quick on large lattices
    Cuts,
    /// The paper's MILP: exact, for small lattices
    Milp,
    /// Cheapest target first, with no proof
    Greedy,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&seconds| seconds > 0.0).ok_or("give a number of seconds above 0")
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let began = Instant::now();
    check_outputs(args)?;
    let spec = Spec::from_toml(&files::read(&args.spec)?).in_file(&args.spec)?;
    let solver = match args.solver {
        SolverName::Cuts => Solver::Cuts,
        SolverName::Milp => Solver::Milp,
        SolverName::Greedy => Solver::Greedy,
    };
    let mut generator = Generator::new(&spec, solver).in_file(&args.spec)?;
    let out_of_time = || args.time_limit.is_some_and(|most| began.elapsed().as_secs_f64() >= most);
    let progress = work(&mut generator, out_of_time).in_file(&args.spec)?;

    let cause = if interrupt::is_requested() { "Interrupted" } else { "Out of time" };
    if progress.size.is_none() {
        console::say(format_args!(
            "{cause} with {:.0}% of the candidates found, so there is no set yet. Nothing was \
             written; allow more time, or use a smaller lattice.",
            100.0 * progress.fraction
        ));
        return Ok(ExitCode::FAILURE);
    }
    let set = generator.control_set()?;
    let is_picture = files::ending(&args.out) == "svg";
    files::write(
        &args.out,
        if is_picture { control_set_svg(&set).into() } else { set.to_bytes() },
    )?;
    console::say(format_args!(
        "Wrote {}: {} of {} candidate motions, t = {}, in {:.1} s\n{}",
        args.out.display(),
        set.motion_count(),
        progress.candidates,
        set.t(),
        began.elapsed().as_secs_f64(),
        control_sets::describe_size(&set, set.lower_bound()),
    ));
    if set.size() > set.lower_bound() {
        console::say(match (progress.stage, solver) {
            (Stage::Done, Solver::Greedy) => "`--solver cuts` works on the gap.".to_owned(),
            (Stage::Done, _) => "A higher `budget` in the spec may narrow the gap.".to_owned(),
            _ => format!("{cause}: this is the best valid set so far."),
        });
    }
    if let Some(file) = &args.graph {
        files::write(file, generator.graph_json()?)?;
    }
    if let Some(file) = &args.lp {
        files::write(file, generator.milp_lp().in_file(file)?)?;
    }
    Ok(ExitCode::SUCCESS)
}

fn check_outputs(args: &Args) -> Result<(), Failure> {
    if matches!(files::ending(&args.out).as_str(), "json" | "mprim" | "toml" | "lp") {
        let fault = "end its name in .bin or .svg; `export` turns a set into other formats";
        return Err(fault).in_file(&args.out);
    }
    let outputs: Vec<&Path> =
        [&args.out].into_iter().chain(&args.graph).chain(&args.lp).map(PathBuf::as_path).collect();
    for (index, file) in outputs.iter().enumerate() {
        files::check_output(file, [args.spec.as_path()])?;
        if outputs[..index].contains(file) {
            return Err("it is named for two outputs; give each its own file").in_file(file);
        }
    }
    Ok(())
}

/// Steps until the generator is done, the time is up, or the user interrupts.
fn work(
    generator: &mut Generator,
    out_of_time: impl Fn() -> bool,
) -> Result<Generation, lattice_planner::Error> {
    interrupt::listen();
    let style = ProgressStyle::with_template("{elapsed:>4} {prefix:10} [{bar:24}] {msg}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    let bar = ProgressBar::new(BAR_LENGTH).with_style(style);
    let bar = bar.with_finish(indicatif::ProgressFinish::AndClear);
    let mut shown = None;
    loop {
        let progress = generator.step(1)?;
        if progress.stage == Stage::Done || interrupt::is_requested() || out_of_time() {
            return Ok(progress);
        }
        let (stage, state) = describe(progress);
        // A log gets one line for each stage in place of the bar.
        if bar.is_hidden() && shown.replace(progress.stage) != Some(progress.stage) {
            console::say(format_args!("{stage}: {state}"));
        }
        bar.set_prefix(stage);
        bar.set_message(state);
        bar.set_position((progress.fraction * BAR_LENGTH as f64) as u64);
    }
}

fn describe(progress: Generation) -> (&'static str, String) {
    let Generation { stage, candidates, size, lower_bound, .. } = progress;
    let stage = match stage {
        Stage::Candidates => "candidates",
        Stage::Costs => "costs",
        Stage::Greedy => "greedy",
        _ => "proof",
    };
    let state = match size {
        None => format!("{candidates} found so far"),
        Some(size) => format!("size {size}, lower bound {lower_bound}, gap {}", size - lower_bound),
    };
    (stage, state)
}
