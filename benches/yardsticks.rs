//! Times `apib` beside libraries that each do only a part of its work, on the same text.
//!
//! `cargo bench --bench yardsticks -- FOLDER` prints `name<TAB>seconds<TAB>bytes of input` for each.

mod common;

use std::error::Error;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use apib::{Arena, Options, Output};

const MIN_ROUNDS: usize = 10;
const MIN_TIME: Duration = Duration::from_millis(500);

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os().skip(1).find(|argument| argument != "--bench");
    let texts = common::load_blueprints(&folder.map_or_else(common::default_folder, PathBuf::from))?;
    let bytes = common::total_bytes(&texts);
    let report = |name: &str, time: Duration| println!("{name}\t{:.9}\t{bytes}", time.as_secs_f64());

    report("memchr, line ends", median_time(&texts, |text| consume(memchr::memchr_iter(b'\n', text.as_bytes()))));
    report(
        "pulldown-cmark, block pass",
        median_time(&texts, |text| drop(black_box(pulldown_cmark::Parser::new(text)))),
    );
    report("pulldown-cmark, all events", median_time(&texts, |text| consume(pulldown_cmark::Parser::new(text))));

    let mut arena = Arena::new();
    let mut json = Vec::new();
    let mut results: Vec<serde_json::Value> = Vec::new();
    for text in &texts {
        parse_and_write(&mut arena, text, &mut json);
        results.push(serde_json::from_slice(&json)?);
    }
    let printing = median_time(&results, |result| {
        json.clear();
        serde_json::to_writer(&mut json, result).expect("writing to memory cannot fail");
        black_box(&json);
    });
    report("serde_json, printing the results", printing);

    report("apib, scanner", median_time(&texts, |text| consume(apib::scan::Scanner::new(text))));
    report("apib, parse and write", median_time(&texts, |text| parse_and_write(&mut arena, text, &mut json)));
    Ok(())
}

fn parse_and_write(arena: &mut Arena, text: &str, json: &mut Vec<u8>) {
    json.clear();
    let options = Options::default();
    apib::parse(arena, text, &options).write_elements(json, &Output::json()).expect("writing to memory cannot fail");
    black_box(json);
    arena.reset();
}

fn consume(items: impl Iterator) {
    for item in items {
        black_box(item);
    }
}

/// The median time of a round over all inputs.
fn median_time<T>(inputs: &[T], mut work: impl FnMut(&T)) -> Duration {
    let began = Instant::now();
    let mut times = Vec::new();
    while times.len() < MIN_ROUNDS || began.elapsed() < MIN_TIME {
        let start = Instant::now();
        for input in inputs {
            work(black_box(input));
        }
        times.push(start.elapsed());
    }
    times.sort_unstable();
    times[times.len() / 2]
}
