//! `apib tokens`

use std::io::{self, Write};

use apib::{Options, Output, tokens};
use clap::ValueEnum;

use super::single::SingleArgs;
use crate::appetite::Appetite;
use crate::args::LanguageArgs;
use crate::batch::{Layout, Outcome, Task};
use crate::read::Blueprint;
use crate::status::{Failure, Status};

const AFTER_HELP: &str = "\
Columns:
  begin, ender  The indexes of the tokens that start and end the structure around this one
  lexer         The language that read it: markdown, apib, mson, uri or json
  lines         The white space before it: 0 for none, else 1 and another for each line end
  stack         The name of the structure around it
  token, types  Its text and its category";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The form of the result
    #[arg(short, long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    single: SingleArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// JSON, with an array for each column
    #[default]
    Arrays,
    /// JSON, with an object for each token
    Objects,
    /// A web page with the source beside the table
    Html,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let settings = args.language.settings(Options::default())?.with_appetite(Appetite::TOKENS);
    let layout = match args.format {
        Format::Arrays => tokens::Layout::Arrays,
        Format::Objects => tokens::Layout::Objects,
        Format::Html => tokens::Layout::Html,
    };
    let (batch, output) = args.single.batch()?;
    batch.run(&settings, &Tokens { layout, output })
}

struct Tokens {
    layout: tokens::Layout,
    output: Output,
}

impl Task for Tokens {
    fn layout(&self) -> Layout {
        if self.layout == tokens::Layout::Html { Layout::Text } else { Layout::Json }
    }

    fn write(&self, blueprint: &Blueprint<'_>, out: &mut dyn Write, _: &mut Outcome) -> io::Result<()> {
        blueprint.document.write_tokens(out, self.layout, &self.output)
    }
}
