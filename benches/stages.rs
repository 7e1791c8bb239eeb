//! The throughput of each stage, in bytes of input, on `corpus/` or on the folder in `$APIB_BENCH_DIR`.

mod common;

use std::hint::black_box;

use apib::{Arena, Options, Output};
use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, Throughput};

type Group<'a> = BenchmarkGroup<'a, WallTime>;

fn stages(criterion: &mut Criterion) {
    let folder = common::default_folder();
    let texts = common::load_blueprints(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));

    let mut group = criterion.benchmark_group("stages");
    group.throughput(Throughput::BytesDecimal(common::total_bytes(&texts)));
    scan(&mut group, &texts);
    parse(&mut group, "parse", &texts, &Options::default().bodies(false).schemas(false));
    parse(&mut group, "parse and generate", &texts, &Options::default());
    write(&mut group, "write json", &texts, &Output::json());
    write(&mut group, "write json with source maps", &texts, &Output::json().source_maps(true));
    write(&mut group, "write yaml", &texts, &Output::yaml());
    whole(&mut group, &texts);
    group.finish();
}

fn scan(group: &mut Group<'_>, texts: &[String]) {
    group.bench_function("scan", |bencher| {
        bencher.iter(|| {
            for text in texts {
                for line in apib::scan::Scanner::new(black_box(text.as_str())) {
                    black_box(line);
                }
            }
        });
    });
}

fn parse(group: &mut Group<'_>, name: &str, texts: &[String], options: &Options) {
    let mut arena = Arena::new();
    group.bench_function(name, |bencher| {
        bencher.iter(|| {
            for text in texts {
                black_box(apib::parse(&arena, black_box(text.as_str()), options));
                arena.reset();
            }
        });
    });
}

fn write(group: &mut Group<'_>, name: &str, texts: &[String], output: &Output) {
    let arena = Arena::new();
    let options = Options::default();
    let documents: Vec<_> = texts.iter().map(|text| apib::parse(&arena, text, &options)).collect();
    let mut buffer = Vec::new();
    group.bench_function(name, |bencher| {
        bencher.iter(|| {
            for document in &documents {
                buffer.clear();
                document.write_elements(&mut buffer, output).expect("writing to memory cannot fail");
                black_box(&buffer);
            }
        });
    });
}

fn whole(group: &mut Group<'_>, texts: &[String]) {
    let mut arena = Arena::new();
    let (options, output) = (Options::default(), Output::json());
    let mut buffer = Vec::new();
    group.bench_function("whole", |bencher| {
        bencher.iter(|| {
            for text in texts {
                buffer.clear();
                apib::parse(&arena, black_box(text.as_str()), &options)
                    .write_elements(&mut buffer, &output)
                    .expect("writing to memory cannot fail");
                black_box(&buffer);
                arena.reset();
            }
        });
    });
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    stages(&mut criterion);
    criterion.final_summary();
}
