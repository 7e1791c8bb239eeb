use std::time::Duration;

use apib::Output;
use serde_json::{Value, json};

use crate::with_files;

const API: &str = "\
# Shop
# Group Orders (Guarded)
## Order [/orders/{id}]
+ Parameters
    + id: 7 (number) - Its number.
### Read [GET]
Reads one.
+ Request Plain (text/plain)
+ Response 200 (application/json)
    + Attributes (Order)
        + lines (array[Base])
# Group Events
## SubGroup Feed
### Message Placed
+ Attributes (Order)
# Import types.apib
# Resource Prototypes
## Guarded
+ Response 401
";
const TYPES: &str = "# Data Structures\n## Base\n## Item (Base)\n## Order (Item)\nOne order.\n\n:[](more.md)\n";

fn index() -> Value {
    with_files(API, &[("types.apib", TYPES), ("more.md", "## Extra\n+ Include Base\n")], |document| {
        crate::json(|out| document.write_index(out, Duration::from_millis(250), &Output::json()))
    })
}

fn symbol(spelling: &str, kind: &str) -> Value {
    let is_wanted = |symbol: &&Value| symbol["spelling"] == spelling && symbol["kind"] == kind;
    index()["symbols"].as_array().unwrap().iter().find(is_wanted).unwrap().clone()
}

#[test]
fn lists_each_definition_once() {
    let row = |symbol: &Value| {
        ["id", "kind", "parent_kind", "location", "usage"].map(|key| symbol[key].as_str().unwrap()).join(" | ")
    };
    assert_eq!(
        index()["symbols"].as_array().unwrap().iter().map(row).collect::<Vec<_>>(),
        [
            "api.apib#1 | group | (global) | api.apib:2:9 | Group Orders (Guarded)",
            "api.apib#2 | resource | group | api.apib:3:4 | /orders/{id}",
            "api.apib#3 | parameter | resource | api.apib:5:7 | id: 7 (number)",
            "api.apib#4 | action | resource | api.apib:6:5 | GET /orders/{id}",
            "api.apib#5 | request | action | api.apib:8:11 | Request Plain (text/plain)",
            "api.apib#6 | response | action | api.apib:9:12 | Response 200 (application/json)",
            "api.apib#7 | member | response | api.apib:11:11 | lines (array[Base])",
            "api.apib#8 | group | (global) | api.apib:12:9 | Group Events",
            "api.apib#9 | group | group | api.apib:13:13 | SubGroup Feed",
            "api.apib#10 | message | group | api.apib:14:13 | Message Placed",
            "api.apib#11 | prototype | (global) | api.apib:18:4 | Guarded",
            "api.apib#12 | response | prototype | api.apib:19:12 | Response 401",
            "types.apib#1 | named_type | (global) | types.apib:2:4 | Base",
            "types.apib#2 | named_type | (global) | types.apib:3:4 | Item (Base)",
            "types.apib#3 | named_type | (global) | types.apib:4:4 | Order (Item)",
            "more.md#1 | named_type | (global) | more.md:1:4 | Extra",
        ]
    );
}

#[test]
fn a_named_type_has_its_parents_and_its_uses_in_all_files() {
    let order = symbol("Order", "named_type");
    assert_eq!((&order["comment"], &order["base_type"]), (&json!("One order."), &json!("object")));
    assert_eq!(
        order["parents"],
        json!([
            {"spelling": "Item", "definition_location": "types.apib:3:4"},
            {"spelling": "Base", "definition_location": "types.apib:2:4"},
        ])
    );
    assert_eq!(
        symbol("Base", "named_type")["references"],
        json!(["api.apib:11:24", "types.apib:3:10", "more.md:2:11"])
    );
    assert_eq!(symbol("Guarded", "prototype")["references"], json!(["api.apib:2:17"]));
}

#[test]
fn the_hierarchy_runs_from_the_top_down() {
    assert_eq!(
        symbol("id", "parameter")["hierarchy"],
        json!([
            {"kind": "group", "location": "api.apib:2:9", "spelling": "Orders", "transparent": true},
            {"kind": "resource", "location": "api.apib:3:4", "spelling": "Order", "transparent": false},
        ])
    );
}

#[test]
fn has_includes_errors_and_times() {
    let index = index();
    assert_eq!(
        index["includes"],
        json!([
            {"file": "types.apib", "depth": 1, "included_at": "api.apib:16:1"},
            {"file": "more.md", "depth": 2, "included_at": "types.apib:7:1"},
        ])
    );
    assert_eq!(index["time_parsing"], 0.25);
    assert!(index["time_traversing"].is_f64());
    let broken = with_files("# GET /a\n", &[], |document| {
        crate::json(|out| document.write_index(out, Duration::ZERO, &Output::json()))
    });
    assert_eq!(broken["errors"], json!(["api.apib:1:1: warning: action is missing a response"]));
}
