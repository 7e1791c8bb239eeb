//! OpenAPI 3.2.

use apib::{Dialect, OpenApiOptions, OpenApiVersion, Options};
use serde_json::json;

use crate::{Converted, keys, parse_and_convert};

fn convert(dialect: Dialect, text: &str) -> Converted {
    parse_and_convert(
        text,
        &Options::default().dialect(dialect),
        &OpenApiOptions::default().version(OpenApiVersion::V3_2),
    )
}

#[test]
fn every_method_has_a_place() {
    let actions = ["GET", "QUERY", "LINK"].map(|method| format!("## {method}\n+ Response 204\n\n")).concat();
    let converted = convert(Dialect::Standard, &format!("# /a\n{actions}"));
    assert_eq!(converted.document["openapi"], "3.2.0");
    assert_eq!(keys(&converted.document["paths"]["/a"]), ["additionalOperations", "get", "query"]);
    assert_eq!(converted.operation("additionalOperations", "/a")["LINK"]["operationId"], "linkA");
    converted.assert_warns(&[]);
}

#[test]
fn a_subgroup_is_a_tag_under_its_group_unless_its_name_is_taken() {
    let converted =
        convert(Dialect::Crafter, "# Group A\n\n## SubGroup B\nText.\n\n# Group C\n\n## SubGroup B\n\n## SubGroup A\n");
    let tags = json!([{"name": "A"}, {"name": "C"}, {"name": "B", "description": "Text.", "parent": "A"}]);
    assert_eq!(converted.document["tags"], tags);
    assert_eq!(
        converted.document["x-apib-subgroups"],
        json!([{"name": "B", "group": "C"}, {"name": "A", "group": "C"}])
    );
}
