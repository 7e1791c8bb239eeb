//! Shows that time and memory grow in step with the input: `cargo bench --bench growth`.
//!
//! Each shape of input is parsed and written at one size and at ten times that, on a 2 MiB stack, in a process of its
//! own so that its peak memory can be read. Memory is measured only on Linux.

use std::error::Error;
use std::process::Command;
use std::time::Instant;

use apib::{Arena, Dialect, Options, Output, Rule};

const MAX_GROWTH: f64 = 15.0;
const RUNS: usize = 9;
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
    if let [shape, dialect, size] = &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        let text = SHAPES[shape.parse::<usize>()?].2(size.parse()?);
        let dialect = if dialect == "crafter" { Dialect::Crafter } else { Dialect::Standard };
        let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(move || measure_here(&text, dialect))?;
        return Ok(thread.join().map_err(|_| "the parse panicked")??);
    }
    println!("| Ten times as many | Dialect | Time | Memory |\n|---|---|--:|--:|");
    let mut worst: f64 = 0.0;
    for (index, (name, size, _)) in SHAPES.iter().enumerate() {
        for dialect in ["standard", "crafter"] {
            // The median of runs in turn: on a busy machine, the best short run is luckier than the best long one.
            let mut ratios = Vec::new();
            for _ in 0..RUNS {
                let (small, large) = (measure(index, dialect, *size)?, measure(index, dialect, size * 10)?);
                ratios.push((large.0 / small.0, large.1 / small.1));
            }
            ratios.sort_by(|one, other| one.0.total_cmp(&other.0));
            let (time, memory) = ratios[RUNS / 2];
            println!("| {name} | {dialect} | {time:.1}× | {memory:.1}× |");
            worst = worst.max(time).max(memory);
        }
    }
    if worst > MAX_GROWTH { Err(format!("a cost grew more than {MAX_GROWTH} times").into()) } else { Ok(()) }
}

/// The seconds and the peak kilobytes of one run.
fn measure(shape: usize, dialect: &str, size: usize) -> Result<(f64, f64), Box<dyn Error>> {
    let output =
        Command::new(std::env::current_exe()?).args([&shape.to_string(), dialect, &size.to_string()]).output()?;
    let printed = String::from_utf8(output.stdout)?;
    let (seconds, peak) = printed.trim().split_once(' ').ok_or(String::from_utf8(output.stderr)?)?;
    Ok((seconds.parse()?, peak.parse()?))
}

fn measure_here(text: &str, dialect: Dialect) -> std::io::Result<()> {
    let (arena, start) = (Arena::new(), Instant::now());
    let document = apib::parse(&arena, text, &Options::default().dialect(dialect));
    document.write_elements(&mut std::io::sink(), &Output::json().source_maps(true))?;
    let seconds = start.elapsed().as_secs_f64();
    if let Some(limit) = document.diagnostics().find(|found| found.rule() == Rule::LimitExceeded) {
        return Err(std::io::Error::other(limit.to_string()));
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    println!("{seconds} {}", peak.unwrap_or("NaN"));
    Ok(())
}
