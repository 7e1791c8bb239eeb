//! Shows that work and memory grow in step with the input: `cargo bench --bench growth [-- PART_OF_A_NAME]`.
//!
//! Each shape of input is parsed and written at one size and at ten times that, on a 2 MiB stack, in a process of its
//! own. Work is counted in instructions, by Valgrind, because time varies too much on a busy machine. It needs Linux.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;

use apib::{Arena, Dialect, Options, Output, Rule};

const MAX_GROWTH: f64 = 15.0;
/// Makes this program parse one file, and print its peak memory.
const CHILD: &str = "--parse";
const RESPONSE: &str = "# API\n# GET /a\n+ Response 200 (application/json)\n    + Attributes (T0)\n# Data Structures\n";

/// A name, a size, and the blueprint of a given size.
type Shape = (&'static str, usize, fn(usize) -> String);

const SHAPES: [Shape; 12] = [
    ("resources", 10_000, |n| {
        each("", n, |i| format!("# R [/{i}/{{id}}]\n+ Parameters\n    + id\n## GET\n+ Response 204\n"))
    }),
    ("responses", 10_000, |n| each("# GET /a\n", n, |i| format!("+ Response {i} (text/plain)\n\n        body\n\n"))),
    ("members", 10_000, |n| each(&format!("{RESPONSE}## T0\n"), n, |i| format!("+ m{i}: {i} (number)\n"))),
    ("enum members", 20_000, |n| each(&format!("{RESPONSE}## T0 (enum)\n"), n, |i| format!("+ m{i}\n"))),
    ("types", 10_000, |n| each(RESPONSE, n, |i| format!("## T{i}\n+ a (T0)\n"))),
    ("inheritance links", 10_000, |n| {
        each(RESPONSE, n, |i| format!("## T{i} (T{})\n+ m{i}\n", i + 1)) + &format!("## T{n}\n")
    }),
    ("warnings", 20_000, |n| each("# API é\n", n, |i| format!("# GET /{i}\n"))),
    ("undefined types", 10_000, |n| each(RESPONSE, n, |i| format!("## T{i} (U{i})\n"))),
    ("ignored regions", 10_000, |n| {
        each(&format!("{RESPONSE}## T0\n"), n, |i| {
            format!("+ m{i}: v\n<!-- parse-ignore-start --><!-- parse-ignore-end -->\n")
        })
    }),
    ("bytes in a line of a body", 1_000_000, |n| {
        format!("# GET /a\n+ Response 200\n\n        {}\n", "\"é\",".repeat(n))
    }),
    ("bytes in a signature", 30_000, |n| format!("{RESPONSE}## T0\n+ a: {}\n", "``(` [*_\\".repeat(n))),
    ("variables in a URI", 100_000, |n| each("# /a{?", n, |i| format!("v{i},")) + "z}\n+ Parameters\n    + z\n"),
];

fn each(opening: &str, count: usize, part: impl Fn(usize) -> String) -> String {
    std::iter::once(opening.to_owned()).chain((0..count).map(part)).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match &arguments[..] {
        [flag, file, dialect] if flag == CHILD => {
            let text = fs::read_to_string(file)?;
            let dialect = if dialect == "crafter" { Dialect::Crafter } else { Dialect::Standard };
            let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(move || parse_here(&text, dialect))?;
            Ok(thread.join().map_err(|_| "the parse panicked")??)
        }
        [] => compare_sizes(""),
        [part] if SHAPES.iter().any(|(name, ..)| name.contains(part)) => compare_sizes(part),
        _ => Err("expected nothing, or a part of the name of a shape".into()),
    }
}

fn compare_sizes(part_of_name: &str) -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    println!("| Ten times as many | Dialect | Instructions | Memory |\n|---|---|--:|--:|");
    let mut worst: f64 = 0.0;
    for (name, size, blueprint) in SHAPES.iter().filter(|(name, ..)| name.contains(part_of_name)) {
        for dialect in ["standard", "crafter"] {
            let small = measure(&blueprint(*size), dialect, folder.path())?;
            let large = measure(&blueprint(size * 10), dialect, folder.path())?;
            let work = large.instructions / small.instructions;
            let memory = large.peak_kilobytes / small.peak_kilobytes;
            println!("| {name} | {dialect} | {work:.1}× | {memory:.1}× |");
            worst = worst.max(work).max(memory);
        }
    }
    if worst > MAX_GROWTH { Err(format!("a cost grew more than {MAX_GROWTH} times").into()) } else { Ok(()) }
}

struct Cost {
    instructions: f64,
    peak_kilobytes: f64,
}

/// Takes two runs, because Valgrind's own memory would count in the peak.
fn measure(text: &str, dialect: &str, folder: &Path) -> Result<Cost, Box<dyn Error>> {
    let (program, input, profile) = (std::env::current_exe()?, folder.join("input.apib"), folder.join("profile"));
    fs::write(&input, text)?;
    let peak = run(Command::new(&program).arg(CHILD).arg(&input).arg(dialect))?;

    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--quiet", "--tool=cachegrind", "--cache-sim=no"]);
    valgrind.arg(format!("--cachegrind-out-file={}", profile.display()));
    run(valgrind.arg(&program).arg(CHILD).arg(&input).arg(dialect))?;
    let profile = fs::read_to_string(profile)?;
    let count = profile.lines().find_map(|line| line.strip_prefix("summary:")).ok_or("Valgrind wrote no summary")?;
    Ok(Cost { instructions: count.trim().parse()?, peak_kilobytes: peak.trim().parse()? })
}

/// What a command prints.
fn run(command: &mut Command) -> Result<String, Box<dyn Error>> {
    let program = command.get_program().display().to_string();
    let output = command.output().map_err(|error| format!("cannot run {program}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{program} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn parse_here(text: &str, dialect: Dialect) -> std::io::Result<()> {
    let arena = Arena::new();
    let document = apib::parse(&arena, text, &Options::default().dialect(dialect));
    document.write_elements(&mut std::io::sink(), &Output::json().source_maps(true))?;
    if let Some(limit) = document.diagnostics().find(|found| found.rule() == Rule::LimitExceeded) {
        return Err(std::io::Error::other(limit.to_string()));
    }
    let status = fs::read_to_string("/proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    println!("{}", peak.ok_or_else(|| std::io::Error::other("the system does not tell peak memory"))?);
    Ok(())
}
