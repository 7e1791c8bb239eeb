//! Past a limit comes a diagnostic that names it. Below it, a 2 MiB stack is enough.

use apib::{Limits, Output};

use crate::support::{Case, attributes, case};

fn limited(blueprint: Case, change: impl FnOnce(Limits) -> Limits) -> Case {
    blueprint.options(|options| options.limits(change(Limits::default())))
}

/// `count` types, each made from its own number and the next one.
fn linked(count: usize, define: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|own| define(own, own + 1)).chain([format!("## T{count}\n+ end\n")]).collect()
}

#[test]
fn input_size_counts_every_inclusion() {
    assert_eq!(limited(case("# A\n".repeat(30)), |limits| limits.input_size(100)).rules(), ["input-too-large@1"]);
    let mut bomb = case("<!-- include(0) -->\n").file("30", "x\n");
    for level in 0..30 {
        bomb = bomb.file(&level.to_string(), format!("<!-- include({}) -->\n", level + 1).repeat(2));
    }
    assert!(limited(bomb, |limits| limits.input_size(100_000)).messages().contains("size limit of 100000 bytes"));
}

#[test]
fn import_depth() {
    let chain = |length: usize| {
        let link = |blueprint: Case, own: usize| {
            blueprint.file(&format!("{own}.apib"), format!("# Import {}.apib\n", own + 1))
        };
        (1..length).fold(case("# Import 1.apib\n"), link).file(&format!("{length}.apib"), "# GET /z\n+ Response 204\n")
    };
    assert_eq!(chain(64).messages(), "");
    assert!(chain(65).messages().contains("import depth limit of 64"));
}

#[test]
fn types_that_expand_without_end_are_left_out() {
    let doubling = attributes("(T0)", &linked(60, |own, next| format!("## T{own}\n+ a (T{next})\n+ b (T{next})\n")));
    assert_eq!(doubling.rules(), ["asset-too-large@2"; 2]);
    for blueprint in [doubling.clone(), doubling.crafter()] {
        let small = limited(blueprint, |limits| limits.asset_size(50_000));
        assert!(small.messages().contains("limit of 50000 bytes"));
        assert_eq!(small.body_text(), None);
    }
    let growing = attributes("(G(string))", "## G\n+ a (G(array[*T*]))\n+ b (G(G(*T*)))");
    assert!(limited(growing, |limits| limits.asset_size(50_000)).messages().contains("limit of 4096 instances"));
}

#[test]
fn all_generated_assets_share_a_budget() {
    let text = "# GET /a\n+ Response 200 (application/json)\n    + Attributes\n        + a: b\n".repeat(50);
    let blueprint = limited(case(text), |limits| limits.generated_size(1000, 0));
    assert!(blueprint.messages().contains("over their limit of 1000 bytes"));
    assert!(blueprint.body_text().is_some());
}

#[test]
fn memory() {
    let members: String = (0..20_000).map(|number| format!("+ p{number}\n")).collect();
    let blueprint = limited(case(format!("# Data Structures\n## A\n{members}")), |limits| limits.memory(2 << 20));
    assert!(blueprint.messages().contains("memory limit of 2 MiB"));
}

#[test]
fn no_single_step_passes_the_memory_limit() {
    let members = "# Data Structures\n## A\n+ a";
    for (opening, part, count) in [
        ("# A\n", format!("{}\r\n", "prose ".repeat(100)), 5000),
        ("# GET /a\n+ Response 200\n\n", format!("{}\n\n", "stray ".repeat(100)), 5000),
        (members, ", 1".into(), 100_000),
        (members, "\\.".into(), 2_000_000),
        ("", "# a\n".into(), 30_000),
        ("# /{a", ",a".into(), 100_000),
        ("# A\n", "<!-- include(a) -->".into(), 5000),
        ("# Schema Structures\n## A\n+ Body\n\n        [", "1,".into(), 100_000),
    ] {
        let blueprint = limited(case(opening.to_owned() + &part.repeat(count)), |limits| limits.memory(2 << 20));
        assert!(blueprint.messages().contains("memory limit of 2 MiB"), "{opening}");
    }
    assert!(limited(case([0x80; 1 << 20]), |limits| limits.memory(2 << 20)).messages().contains("memory limit"));
}

#[test]
fn nothing_overflows_a_small_stack() {
    let nested = |line: &str, depth: usize| {
        (0..depth).map(|level| format!("\n{}{line}", "    ".repeat(level))).collect::<String>()
    };
    let deep = [
        attributes(&nested("+ a", 200), ""),
        attributes(&nested("+ One Of", 200), ""),
        attributes(&nested("+ (array, fixed)", 200), ""),
        attributes("(T0)", &linked(300, |own, next| format!("## T{own}\n+ a (T{next}, required)\n"))),
        attributes("(T0)", &linked(300, |own, next| format!("## T{own}\n+ Include T{next}\n"))),
        attributes("(T0)", &linked(300, |own, next| format!("## T{own} (array[T{next}], fixed-type)\n"))),
    ];
    let run = move || {
        for blueprint in deep {
            assert!(blueprint.messages().contains("nesting limit of 128"));
            assert!(blueprint.text(Output::yaml()).ends_with('\n'));
            assert!(blueprint.crafter().text(Output::json()).ends_with('}'));
        }
        let chain = attributes("(T0)", &linked(5000, |own, next| format!("## T{own} (T{next})\n")));
        assert_eq!(chain.body_text().unwrap(), "{\n  \"end\": \"\"\n}");
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}
