//! Blueprints that are small, and would be huge or deep if every type were written out.

use std::io::{self, Write};

use apib::{Arena, Dialect, Limits, Options, Output, Rule};

/// The size of the document, and whether a limit was reported. It runs on a stack of 2 MiB.
fn measure(text: &str) -> (usize, bool) {
    let convert = |dialect| {
        let limits = Limits::default().generated_size(4 << 20, 32);
        let (arena, options) = (Arena::new(), Options::default().dialect(dialect).schemas(false).limits(limits));
        let mut json = Vec::new();
        let warnings = apib::parse(&arena, text, &options).write_openapi(&mut json, &Output::json()).unwrap();
        (json.len(), warnings.iter().any(|warning| warning.rule() == Rule::AssetTooLarge))
    };
    let both = || {
        let [standard, crafter] = [Dialect::Standard, Dialect::Crafter].map(convert);
        (standard.0.max(crafter.0), standard.1 || crafter.1)
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, both).unwrap().join().unwrap()
    })
}

/// Types `T0` to `T{count}`. `{n}` in the definition is the number of each, and `{next}` the name of the next.
fn chain(count: usize, definition: &str) -> String {
    let link = |n: usize| {
        format!("## T{n}{definition}\n\n").replace("{n}", &n.to_string()).replace("{next}", &format!("T{}", n + 1))
    };
    format!("# A\n\n# Data Structures\n\n{}## T{count}\n+ end: x\n", (0..count).map(link).collect::<String>())
}

#[test]
fn references_keep_a_doubling_chain_small() {
    let text = chain(60, "\n+ a ({next})\n+ b ({next})");
    assert!(matches!(measure(&text), (..10_000, false)));
}

#[test]
fn writing_out_stops_at_the_limits() {
    for definition in [
        "\n+ a ({next}, fixed)\n+ b ({next}, fixed)",
        " (object, fixed-type)\n+ Include {next}\n+ Include {next}",
        "\n+ One Of\n    + Include {next}\n    + Include {next}",
        " ({next})\n+ a{n}\n+ end (number, fixed)",
    ] {
        let (size, is_reported) = measure(&chain(500, definition));
        assert!(size < 8 << 20 && is_reported, "{definition}: {size} bytes");
    }
}

#[test]
fn the_deepest_nesting_fits_the_stack() {
    let nested = |item: &str| (0..126).map(|level| format!("\n{}+ {item}", "    ".repeat(level))).collect::<String>();
    for item in ["a (object, nullable)", "(array, fixed)", "(enum)", "One Of", "a ({next}, fixed)"] {
        let base = if item.starts_with('(') { item } else { "" };
        assert!(measure(&chain(4, &format!(" {base}{}", nested(item)))).0 > 100, "{item}");
    }
    let schema = format!("{}{{}}{}", r#"{"default": 1, "not": "#.repeat(126), "}".repeat(126));
    let body = "[".repeat(100_000);
    let text =
        format!("# GET /\n+ Response 200\n    + Body\n\n            {body}\n\n    + Schema\n\n            {schema}\n");
    assert!(measure(&text).0 > body.len());
}

#[test]
fn many_actions_of_one_operation_list_its_parameters_once() {
    let names: Vec<_> = (0..2000).map(|index| format!("p{index}")).collect();
    let declarations: String = names.iter().map(|name| format!("    + {name} (number)\n")).collect();
    let actions = "\n## GET\n+ Response 204\n".repeat(2000);
    let text = format!("# R [/{{?{}}}]\n+ Parameters\n{declarations}{actions}", names.join(","));
    assert!(measure(&text).0 < 3 * text.len());
}

#[test]
fn a_repeated_variable_does_not_multiply_its_declaration() {
    let members: String = (0..1000).map(|index| format!("            + m{index}\n")).collect();
    let uri = "/{a}".repeat(1000);
    let text = format!("# GET {uri}\n+ Parameters\n    + a (enum)\n        + Members\n{members}\n+ Response 204\n");
    assert!(measure(&text).0 < 10 * text.len());
}

#[test]
fn an_error_of_the_writer_is_returned() {
    struct Full;
    impl Write for Full {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::StorageFull.into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let error =
        apib::parse(&Arena::new(), "# A", &Options::default()).write_openapi(&mut Full, &Output::json()).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::StorageFull);
}
