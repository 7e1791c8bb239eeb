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
const MIN_TIME: Duration = Duration::from_secs(20);

/// A name, and the work for the input of a given number.
type Yardstick<'a> = (&'static str, &'a mut dyn FnMut(usize));

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os().skip(1).find(|argument| argument != "--bench");
    let texts = common::load_blueprints(&folder.map_or_else(common::default_folder, PathBuf::from))?;
    let (mut arena, mut json, mut printed) = (Arena::new(), Vec::new(), Vec::new());
    let mut results: Vec<serde_json::Value> = Vec::new();
    for text in &texts {
        parse_and_write(&mut arena, text, &mut json);
        results.push(serde_json::from_slice(&json)?);
    }
    let mut yardsticks: [Yardstick<'_>; _] = [
        ("memchr, line ends", &mut |at| consume(memchr::memchr_iter(b'\n', texts[at].as_bytes()))),
        ("pulldown-cmark, block pass", &mut |at| drop(black_box(pulldown_cmark::Parser::new(&texts[at])))),
        ("pulldown-cmark, all events", &mut |at| consume(pulldown_cmark::Parser::new(&texts[at]))),
        ("serde_json, printing the results", &mut |at| {
            printed.clear();
            serde_json::to_writer(&mut printed, &results[at]).expect("writing to memory cannot fail");
            black_box(&printed);
        }),
        ("apib, scanner", &mut |at| consume(apib::scan::Scanner::new(&texts[at]))),
        ("apib, parse and write", &mut |at| parse_and_write(&mut arena, &texts[at], &mut json)),
    ];
    let (times, bytes) = (median_times(&mut yardsticks, texts.len()), common::total_bytes(&texts));
    for ((name, _), time) in yardsticks.iter().zip(times) {
        println!("{name}\t{:.9}\t{bytes}", time.as_secs_f64());
    }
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

/// What each takes for all inputs. They take turns, so that a slow spell of the machine falls on them all.
fn median_times<const N: usize>(yardsticks: &mut [Yardstick<'_>; N], inputs: usize) -> [Duration; N] {
    let began = Instant::now();
    let mut times = [const { Vec::new() }; N];
    while times[0].len() < MIN_ROUNDS || began.elapsed() < MIN_TIME {
        for ((_, work), times) in yardsticks.iter_mut().zip(&mut times) {
            // Once untimed, since the one before has filled the caches with its own data.
            (0..inputs).for_each(&mut *work);
            let start = Instant::now();
            (0..inputs).for_each(&mut *work);
            times.push(start.elapsed());
        }
    }
    times.map(|mut times| {
        times.sort_unstable();
        times[times.len() / 2]
    })
}
