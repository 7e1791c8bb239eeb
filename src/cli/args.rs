//! The options that several commands share.

use std::path::PathBuf;

use crate::{CheckOptions, Dialect, Encoding, Limits, Options, Rule};
use clap::{Args, ValueEnum, ValueHint};

use super::System;
use crate::project::{Failure, FileKind, Project};

/// The library counts no higher.
const LARGEST_SIZE: usize = 1 << 30;

#[derive(Args, Default)]
pub struct InputArgs {
    /// Blueprint files, or folders to search for *.apib [default: standard input, also named -]
    #[arg(value_name = "INPUT", value_hint = ValueHint::AnyPath)]
    pub inputs: Vec<PathBuf>,

    /// Also read the files that this list names, one on each line (- for standard input)
    #[arg(long, value_name = "FILE", help_heading = "Many files")]
    pub files_from: Option<PathBuf>,

    /// Read a file that another imports or includes only as a part of that
    #[arg(long, help_heading = "Many files")]
    pub entries: bool,

    /// How many files to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N", help_heading = "Many files")]
    pub jobs: Option<usize>,
}

#[derive(Args)]
pub struct OutputArgs {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Write each result to a file of its own under this folder, mirroring the inputs' paths
    #[arg(long, value_name = "DIR", conflicts_with = "output", value_hint = ValueHint::DirPath)]
    #[arg(help_heading = "Many files")]
    pub out_dir: Option<PathBuf>,
}

impl OutputArgs {
    pub fn file(output: Option<PathBuf>) -> Self {
        Self { output, out_dir: None }
    }
}

#[derive(Args)]
pub struct LanguageArgs {
    /// The flavour of API Blueprint to read, and the shape of the result
    #[arg(long, value_enum, default_value_t, help_heading = "Reading")]
    dialect: DialectName,

    #[command(flatten)]
    read: ReadArgs,
}

impl LanguageArgs {
    pub fn project(self, system: &dyn System, options: Options) -> Result<Project<'_>, Failure> {
        self.read.project(
            system,
            options.dialect(match self.dialect {
                DialectName::Standard => Dialect::Standard,
                DialectName::Crafter => Dialect::Crafter,
            }),
        )
    }
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum DialectName {
    /// What Apiary, Dredd and Aglio read, plus Crafter's extensions; results as from Drafter
    #[default]
    Standard,
    /// What Crafter and Blueprinter read; results as from Crafter
    Crafter,
}

#[derive(Args)]
pub struct ReadArgs {
    /// Imports and includes must stay inside this folder [default: the working directory if the blueprint is in it,
    /// else the blueprint's folder]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Reading")]
    root: Option<PathBuf>,

    /// Look here for a file that is not beside the one that imports or includes it; may be given several times
    #[arg(short = 'I', long = "include-dir", value_name = "DIR", value_hint = ValueHint::DirPath)]
    #[arg(help_heading = "Reading")]
    include_folders: Vec<PathBuf>,

    /// The encoding of files without a byte order mark, such as latin2, shift_jis or cp932 [default: UTF-8]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = "Reading")]
    encoding: Option<Encoding>,

    /// Refuse a blueprint larger than this with all that it imports; K, M or G may follow the number
    #[arg(long, value_name = "BYTES", value_parser = size, default_value = "256M", help_heading = "Reading")]
    max_size: usize,
}

impl ReadArgs {
    pub fn project(self, system: &dyn System, options: Options) -> Result<Project<'_>, Failure> {
        let is_no_folder = |path: &&PathBuf| system.files().target_kind(path) != Some(FileKind::Folder);
        if let Some(root) = self.root.as_ref().filter(is_no_folder) {
            return Err(Failure::new(format!("--root {} is not a folder", root.display())));
        }
        if let Some(folder) = self.include_folders.iter().find(is_no_folder) {
            return Err(Failure::new(format!("-I {} is not a folder", folder.display())));
        }
        let mut options = options.limits(Limits::default().input_size(self.max_size));
        if let Some(encoding) = self.encoding {
            options = options.encoding(encoding);
        }
        let project = self.root.into_iter().fold(Project::new(system.files(), &options), Project::root);
        Ok(self.include_folders.into_iter().fold(project, Project::include_folder))
    }
}

#[derive(Args)]
pub struct RuleArgs {
    /// Leave out the warnings of this rule, and do not fix them; wins over apib.toml
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = unless_empty(Rule::warning_named))]
    allow: Vec<Option<Rule>>,

    /// Make the warnings of this rule errors; wins over apib.toml
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = unless_empty(Rule::named))]
    deny: Vec<Option<Rule>>,
}

impl RuleArgs {
    pub fn options(self) -> Result<CheckOptions, Failure> {
        if let Some(rule) = self.allow.iter().flatten().find(|rule| self.deny.contains(&Some(**rule))) {
            return Err(Failure::new(format!("'{}' is given to both --allow and --deny", rule.name())));
        }
        let options = self.allow.into_iter().flatten().fold(CheckOptions::default(), CheckOptions::allow);
        Ok(self.deny.into_iter().flatten().fold(options, CheckOptions::deny))
    }
}

/// A list that a script has put together may have a comma too many.
fn unless_empty<E>(find: fn(&str) -> Result<Rule, E>) -> impl Fn(&str) -> Result<Option<Rule>, E> + Clone {
    move |name| (!name.is_empty()).then(|| find(name)).transpose()
}

fn encoding(label: &str) -> Result<Encoding, &'static str> {
    // Python, iconv and Java users also write `latin-1` and `utf_8`.
    let spellings = [label.to_owned(), label.replace('_', "-"), label.replace(['-', '_'], "")];
    let found = spellings.iter().find_map(|spelling| Encoding::for_label(spelling));
    found.ok_or("expected the name of an encoding, such as utf-8, utf-16le, windows-1251, latin2, shift_jis or cp932")
}

fn size(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a number of bytes, such as 500000, 64K, 10M or 1G";
    let (digits, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let factor = match unit.trim_start().to_ascii_lowercase().as_str() {
        "" | "b" => 1,
        "k" | "kb" | "kib" => 1 << 10,
        "m" | "mb" | "mib" => 1 << 20,
        "g" | "gb" | "gib" => 1 << 30,
        _ => return Err(EXPECTED),
    };
    let number: u64 = digits.parse().map_err(|_| EXPECTED)?;
    Ok(number.saturating_mul(factor).min(LARGEST_SIZE as u64) as usize)
}
