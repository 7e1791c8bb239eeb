//! `apib check --format sarif`

use serde_json::{Value, json};

use crate::support::{Run, Scratch, VALID, WITH_ERROR, WITH_WARNING};

fn results(log: &Value) -> &Vec<Value> {
    log["runs"][0]["results"].as_array().unwrap()
}

fn place(result: &Value) -> &Value {
    &result["locations"][0]["physicalLocation"]
}

fn uris(log: &Value) -> Vec<&str> {
    results(log).iter().map(|result| place(result)["artifactLocation"]["uri"].as_str().unwrap()).collect()
}

#[test]
fn there_is_one_log_for_all_files() {
    let scratch = Scratch::with(&[("a.apib", VALID), ("b é.apib", WITH_ERROR), ("c.apib", WITH_WARNING)]);
    let log = scratch.run("check . --format sarif --jobs 2").json();
    assert_eq!((&log["version"], uris(&log)), (&json!("2.1.0"), vec!["b%20%C3%A9.apib", "c.apib"]));
    assert_eq!(
        (&place(&results(&log)[0])["region"]["startLine"], &results(&log)[1]["level"]),
        (&json!(9), &json!("warning"))
    );
    let rules = log["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap();
    for result in results(&log) {
        assert_eq!(rules[result["ruleIndex"].as_u64().unwrap() as usize]["id"], result["ruleId"]);
    }
    for rule in rules {
        assert!(rule["fullDescription"]["text"].as_str().unwrap().ends_with('.'), "{rule}");
    }
    assert_eq!(log["runs"][0]["invocations"], json!([{"executionSuccessful": true}]));
}

#[test]
fn braces_are_doubled_and_a_region_ends_on_its_own_line() {
    let log = Scratch::new().feed("check --format sarif", "# GET /é{a b}\r\n\r\n\r\n# GET /2\n+ Response 204\n").json();
    let missing = results(&log).iter().find(|result| result["ruleId"] == "missing-response").unwrap();
    assert_eq!(place(missing)["region"], json!({"startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 14}));
    let rules = log["runs"][0]["tool"]["driver"]["rules"].to_string();
    assert!(rules.contains("`{{name}}`"));
    let log = Scratch::new().feed("check --format sarif", WITH_ERROR.replace("Custmer", "{X}")).json();
    assert_eq!(results(&log)[0]["message"]["text"], "type '{{X}}' is not defined");
}

#[test]
fn a_problem_in_a_shared_file_is_one_result() {
    let importing = "# A\n# Import ../part.apib\n";
    let scratch = Scratch::with(&[("x/a.apib", importing), ("y/b.apib", importing), ("part.apib", WITH_WARNING)]);
    for inputs in [".", "x y", "x/../part.apib ./y/b.apib", &format!("x {}", scratch.path("y").display())] {
        assert_eq!(uris(&scratch.run(&format!("check --format sarif {inputs}")).json()), ["part.apib"], "{inputs}");
    }
    let log = Run::of(scratch.command("check --format sarif ../part.apib").current_dir(scratch.path("x")), b"").json();
    assert!(uris(&log)[0].starts_with("file:///") && !uris(&log)[0].contains("/../"), "{:?}", uris(&log));
}

#[test]
fn a_file_that_cannot_be_read_is_a_notification() {
    let scratch = Scratch::with(&[("a.apib", VALID)]);
    for inputs in ["a.apib gone.apib", "gone.apib"] {
        let run = scratch.run(&format!("check --format sarif {inputs}"));
        let invocation = &run.json()["runs"][0]["invocations"][0];
        let notification = &invocation["toolExecutionNotifications"][0];
        assert_eq!((run.status, &invocation["executionSuccessful"]), (2, &json!(false)));
        assert_eq!(place(notification)["artifactLocation"]["uri"], "gone.apib");
        assert!(notification["message"]["text"].as_str().unwrap().starts_with("cannot read gone.apib"));
    }
}

#[test]
#[ignore = "needs the path of the schema in SARIF_SCHEMA; .ci/run gives it"]
fn the_log_fits_the_schema() {
    let schema = std::fs::read_to_string(std::env::var("SARIF_SCHEMA").unwrap()).unwrap();
    let validator = jsonschema::options().should_validate_formats(true).build(&serde_json::from_str(&schema).unwrap());
    let validator = validator.unwrap();
    let scratch = Scratch::with(&[("a b.apib", WITH_ERROR), ("c.apib", WITH_WARNING), ("d.apib", "{}"), ("e", VALID)]);
    for inputs in [". gone.apib -", "e", concat!(env!("CARGO_MANIFEST_DIR"), "/corpus")] {
        let mut log = scratch.feed(&format!("check --format sarif {inputs}"), WITH_WARNING).json();
        validator.validate(&log).unwrap();
        log["runs"][0]["invocations"][0]["unknown"] = json!(1);
        assert!(!validator.is_valid(&log));
    }
}
