//! `monodrome info`.

use super::{Context, Subject};
use crate::Result;
use crate::curve::Report;

const EXAMPLES: &str = "\
Examples:
  monodrome info 'x^3 y + y^3 + x'
  monodrome info 'w = sqrt(z - 1) + sqrt(z + 1)' --json
  monodrome info 'y^2 = x^3 - x' --vars y,x    Take y as the base variable";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    subject: Subject,
}

pub fn run(args: &Args, context: &Context) -> Result<()> {
    let analysis = context.analyse(&args.subject.scene()?)?;
    let report = Report::new(&analysis.curve, &analysis.notes, &context.progress)?;
    context.answer(&report, &report)
}
