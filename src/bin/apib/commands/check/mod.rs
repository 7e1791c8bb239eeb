//! `apib check`

pub mod diff;
mod excerpt;
mod fix;
mod human;
mod json;
pub mod levels;
mod sarif;
pub mod uri;

use std::io::{self, Write};
use std::path::PathBuf;

use anstream::{AutoStream, ColorChoice};
use apib::{Arena, CheckOptions, Diagnostic, Options, Stream};
use clap::ValueEnum;

use crate::appetite::Appetite;
use crate::args::{InputArgs, LanguageArgs, OutputArgs};
use crate::batch::{Batch, Layout, Outcome, StreamingTask, Task, Unfinished};
use crate::read::{Blueprint, Settings, Source};
use crate::status::{Failure, Status};
use crate::text::Printable;
use levels::{LevelArgs, Levels};

const AFTER_HELP: &str = "\
A blueprint with nothing wrong prints nothing. After --fix, what is still wrong is shown.
The nearest apib.toml can allow and deny rules too, and <!-- apib-allow RULE --> silences one for the next line.
Exit status: 0, no errors; 1, a blueprint has errors; 2, bad usage, or a file cannot be read or written.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// How to show what is found
    #[arg(short, long, value_enum, default_value_t)]
    format: Format,

    /// Exit with status 1 for warnings too
    #[arg(long)]
    deny_warnings: bool,

    #[command(flatten)]
    levels: LevelArgs,

    /// Apply the safe fixes in place, one file at a time unless --jobs is given
    #[arg(long)]
    fix: bool,

    /// With --fix: change no file, and only print the change as a unified diff
    #[arg(long, requires = "fix", conflicts_with = "format")]
    diff: bool,

    /// Make it an error for the API to have no name
    #[arg(long)]
    require_name: bool,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    /// With the lines of the blueprint, and help
    #[default]
    Human,
    /// One line each: file:line:column: severity: text
    Short,
    /// An array for one file, JSON Lines for several
    Json,
    /// One SARIF 2.1.0 log, for code scanning services
    Sarif,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Report,
    Fix,
    Diff,
}

pub fn run(mut args: Args) -> Result<Status, Failure> {
    let mode = match (args.fix, args.diff) {
        (false, _) => Mode::Report,
        (true, false) => Mode::Fix,
        (true, true) => Mode::Diff,
    };
    if mode == Mode::Fix {
        let InputArgs { inputs, files_from, jobs } = &mut args.inputs;
        if (inputs.is_empty() && files_from.is_none()) || inputs.iter().any(|path| path.as_os_str() == "-") {
            return Err(Failure::new("--fix cannot replace standard input; name a file, or add --diff"));
        }
        // One input may import another, and what it reports must not depend on which thread gets there first.
        jobs.get_or_insert(1);
    }
    let settings = args.language.settings(Options::default().require_name(args.require_name))?;
    let settings = if args.fix { settings.with_appetite(Appetite::FIX) } else { settings };
    let levels = Levels::new(args.levels)?;
    let batch = Batch::new(args.inputs, OutputArgs::file(args.output))?;
    let check = Check {
        settings: &settings,
        levels,
        mode,
        format: args.format,
        denies_warnings: args.deny_warnings,
        is_on_terminal: batch.is_on_terminal(),
        has_colour: batch.is_on_terminal()
            && AutoStream::auto(io::stdout()).current_choice() == ColorChoice::AlwaysAnsi,
        is_indented: batch.is_on_terminal() && (args.format == Format::Sarif || !batch.is_joined()),
    };
    batch.run(&settings, &check)
}

struct Check<'s> {
    settings: &'s Settings,
    levels: Levels,
    mode: Mode,
    format: Format,
    denies_warnings: bool,
    is_on_terminal: bool,
    has_colour: bool,
    is_indented: bool,
}

impl Check<'_> {
    fn judge(&self, diagnostics: &[Diagnostic<'_>], outcome: &mut Outcome) {
        outcome.count(diagnostics.iter().copied());
        if self.denies_warnings && !diagnostics.is_empty() {
            outcome.status = outcome.status.max(Status::Invalid);
        }
    }

    fn report(
        &self,
        blueprint: &Blueprint<'_>,
        options: &CheckOptions,
        out: &mut dyn Write,
        outcome: &mut Outcome,
    ) -> io::Result<()> {
        self.show(blueprint.document.check(options), blueprint.source, out, outcome)
    }

    fn show(
        &self,
        diagnostics: Vec<Diagnostic<'_>>,
        source: &Source,
        out: &mut dyn Write,
        outcome: &mut Outcome,
    ) -> io::Result<()> {
        self.judge(&diagnostics, outcome);
        let mut diagnostics = diagnostics.into_iter();
        match self.format {
            Format::Human => diagnostics.try_for_each(|found| human::write(&found, self.has_colour, out)),
            Format::Short => diagnostics.try_for_each(|found| writeln!(out, "{}", Printable(found))),
            Format::Json => json::write(diagnostics, self.is_indented, out),
            Format::Sarif => {
                for found in diagnostics {
                    outcome.add_item(sarif::result(&found, source, self.is_indented));
                }
                Ok(())
            }
        }
    }

    /// Fixes the file, and reports on it as it then is.
    fn fix(
        &self,
        blueprint: &Blueprint<'_>,
        options: &CheckOptions,
        out: &mut dyn Write,
        outcome: &mut Outcome,
    ) -> io::Result<()> {
        let Blueprint { document, source, .. } = blueprint;
        let (fixed, arena) = (document.fix_with(options), Arena::new());
        if let Some(path) = source.path().filter(|_| fixed.repairs() > 0) {
            let reread = self.settings.parse(&arena, source, fixed.bytes());
            match reread.and_then(|reread| fix::save(path, document.bytes(), &fixed).map(|()| reread)) {
                Ok(reread) => {
                    return self.report(&reread, options, out, outcome);
                }
                Err(failure) => outcome.fail(source, &failure),
            }
        }
        self.report(blueprint, options, out, outcome)
    }

    fn diff(
        &self,
        blueprint: &Blueprint<'_>,
        options: &CheckOptions,
        out: &mut dyn Write,
        outcome: &mut Outcome,
    ) -> io::Result<()> {
        let Blueprint { document, source, .. } = blueprint;
        self.judge(&document.check(options), outcome);
        let (fixed, arena) = (document.fix_with(options), Arena::new());
        let mut write = |old: &[u8], new: &[u8]| diff::write(&source.name(), old, new, self.is_on_terminal, out);
        if fixed.repairs() == 0 {
            return Ok(());
        }
        // A terminal wants UTF-8, and the lines of UTF-16 cannot be told apart byte by byte.
        if !self.is_on_terminal && !document.bytes().contains(&0) {
            return write(document.bytes(), fixed.bytes());
        }
        match self.settings.parse(&arena, source, fixed.bytes()) {
            Ok(reread) => {
                write(document.tree().root().text().as_bytes(), reread.document.tree().root().text().as_bytes())
            }
            Err(failure) => {
                outcome.fail(source, &failure);
                Ok(())
            }
        }
    }
}

impl StreamingTask for Check<'_> {
    fn write_stream(
        &self,
        source: &Source,
        stream: &Stream<'_, '_>,
        out: &mut dyn Write,
        outcome: &mut Outcome,
    ) -> io::Result<()> {
        let options = self.levels.options_for(source).map_err(|failure| io::Error::other(failure.message()))?;
        self.show(stream.check(&options), source, out, outcome)
    }
}

impl Task for Check<'_> {
    fn layout(&self) -> Layout {
        match self.format {
            Format::Human | Format::Short => Layout::Text,
            Format::Json => Layout::Json,
            Format::Sarif => Layout::Items,
        }
    }

    fn admit(&self, source: &Source) -> Result<(), Failure> {
        self.levels.options_for(source).map(drop)
    }

    fn judges(&self) -> bool {
        true
    }

    fn write(&self, blueprint: &Blueprint<'_>, out: &mut dyn Write, outcome: &mut Outcome) -> io::Result<()> {
        let options =
            &self.levels.options_for(blueprint.source).map_err(|failure| io::Error::other(failure.message()))?;
        match self.mode {
            Mode::Report => self.report(blueprint, options, out, outcome),
            Mode::Fix => self.fix(blueprint, options, out, outcome),
            Mode::Diff => self.diff(blueprint, options, out, outcome),
        }
    }

    fn streaming(&self) -> Option<&dyn StreamingTask> {
        (self.mode == Mode::Report).then_some(self)
    }

    fn opening(&self) -> String {
        if self.format == Format::Sarif { sarif::opening(self.is_indented) } else { String::new() }
    }

    fn closing(&self, unfinished: &[Unfinished]) -> String {
        if self.format == Format::Sarif { sarif::closing(unfinished, self.is_indented) } else { String::new() }
    }
}
