//! What a URI, a repeated header and a part of a form say beyond their letters.

use serde_json::json;

use crate::convert;

#[test]
fn the_value_in_a_literal_query_is_an_example() {
    let converted = convert("# GET /a?page=2&size=9\n+ Parameters\n    + size (number, optional)\n+ Response 204\n");
    let expected = json!([
        {"name": "page", "in": "query", "required": true, "schema": {"type": "string"}, "example": "2"},
        {"name": "size", "in": "query", "schema": {"type": "number"}, "example": 9},
    ]);
    assert_eq!(converted.operation("get", "/a")["parameters"], expected);
}

#[test]
fn a_parameter_that_its_resource_lacks_describes_the_variable_of_an_action() {
    let converted = convert(
        "# A [/a]\n+ Parameters\n    + id (number)\n    + lost\n## GET\n+ Response 204\n## Read [GET /a/{id}]\n+ Response 204\n",
    );
    assert_eq!(converted.operation("get", "/a/{id}")["parameters"][0]["schema"], json!({"type": "number"}));
    assert_eq!(converted.operation("get", "/a")["parameters"][0]["name"], "lost");
    assert!(matches!(converted.warnings[..], [(4, _)]));
}

#[test]
fn the_lines_of_a_list_valued_header_are_one_value() {
    let lines = "Vary: A\nvary: B\nSet-Cookie: a=1\nSet-Cookie: b=2".replace('\n', "\n            ");
    let converted = convert(&format!("# GET /\n+ Response 200\n    + Headers\n\n            {lines}\n"));
    let headers = &converted.operation("get", "/")["responses"]["200"]["headers"];
    assert_eq!(headers["Vary"]["example"], "A, B");
    assert_eq!(headers["Set-Cookie"]["examples"]["example_2"]["value"], "b=2");
}

#[test]
fn a_file_in_a_multipart_form_is_raw_unless_its_part_says_otherwise() {
    let (raw, encoded) = (
        json!({"type": "string", "contentMediaType": "application/octet-stream"}),
        json!({"type": "string", "contentEncoding": "base64"}),
    );
    let body = "--x\nContent-Disposition: form-data; name=\"scan\"\nContent-Transfer-Encoding: BASE64\n\nYQ==\n--x--";
    let converted = convert(&format!(
        "# POST /\n+ Request (multipart/form-data)\n    + Attributes (Upload)\n    + Body\n\n            {}\n\n+ Response 204\n\
         # Data Structures\n## Upload\n+ photo (file)\n+ more (array[file])\n+ scan (file)\n",
        body.replace('\n', "\n            ")
    ));
    let parts =
        &converted.operation("post", "/")["requestBody"]["content"]["multipart/form-data"]["schema"]["properties"];
    assert_eq!([&parts["photo"], &parts["more"]["items"], &parts["scan"]], [&raw, &raw, &encoded]);
    assert_eq!(converted.component("Upload")["properties"]["photo"], encoded);
}
