//! URI templates, Parameters and headers.

use apib::Dialect;
use serde_json::{Value, json};

use crate::{convert, convert_in, keys, reference};

/// The path and the parameters, as in `/a/{b} path:b query:c`.
fn outline(uri: &str) -> String {
    let converted = convert(&format!("# GET {uri}\n+ Response 204\n"));
    let path = keys(&converted.document["paths"])[0];
    let parameters = converted.operation("get", path)["parameters"].as_array().into_iter().flatten();
    let words = parameters.map(|own| format!(" {}:{}", own["in"].as_str().unwrap(), own["name"].as_str().unwrap()));
    format!("{path}{}{}", words.collect::<String>(), if converted.warnings.is_empty() { "" } else { " (warning)" })
}

/// The parameter `p` with this declaration.
fn parameter(uri: &str, declaration: &str) -> Value {
    let text = format!("# GET /{uri}\n+ Parameters\n    + {declaration}\n\n+ Response 204\n");
    convert(&text).operation("get", "/")["parameters"][0].clone()
}

#[test]
fn templates_are_split_into_a_path_and_parameters() {
    for (uri, expected) in [
        ("/a/{b}{?c,d}{&e}", "/a/{b} path:b query:c query:d query:e"),
        ("/a{?b}{?c, d}", "/a query:b query:c query:d"),
        ("/a?b={c}&d=1&{e,f}", "/a query:b query:d query:e query:f"),
        ("/a{?b}&c=1", "/a query:b query:c"),
        ("/a{?b%5Bc%5D}", "/a query:b[c]"),
        ("/a{/b,c}{.d}{;e}", "/a/{b}/{c}.{d};e={e} path:b path:c path:d path:e"),
        ("/{a,b}/{a}", "/{a},{b}/{a_2} path:a path:b path:a_2 (warning)"),
        ("/a}/{b!c}/{d", "/a%7D/{b_c}/{d} path:b_c path:d"),
        ("/a/{+b}", "/a/{b} path:b (warning)"),
        ("/a/{b:3}", "/a/{b} path:b (warning)"),
        ("/a{#b}", "/a (warning)"),
        ("/a?b=c{d}#e", "/a query:b (warning)"),
    ] {
        assert_eq!(outline(uri), expected, "{uri}");
    }
}

#[test]
fn a_declaration_gives_the_type_and_the_values() {
    let expected = json!({
        "name": "p", "in": "query", "description": "Size.", "example": 10,
        "schema": {"type": "number", "enum": [10, 20], "x-enum-descriptions": ["Few", ""], "default": 20},
    });
    let declaration = "p: 10 (enum[number], optional) - Size.\n        + Default: 20\n        + Members\n            + 10 - Few\n            + 20";
    assert_eq!(parameter("{?p}", declaration), expected);
    assert_eq!(
        parameter("?q={p}", "p: True (bool)"),
        json!({"name": "q", "in": "query", "required": true, "schema": {"type": "boolean"}, "example": true})
    );
    assert_eq!(parameter("{?p}", "p (uuid)")["schema"], json!({"type": "string", "x-apib-type": "uuid"}));
    assert_eq!(parameter("{?p}", "p: 007 (string)")["example"], "007");
}

#[test]
fn only_a_star_explodes() {
    let [plain, starred] = ["{?p}", "{?p*}"].map(|uri| parameter(uri, "p: 1, 2 (array[number])"));
    assert_eq!((&plain["explode"], &starred["explode"]), (&json!(false), &json!(true)));
    assert_eq!(plain["schema"], json!({"type": "array", "items": {"type": "number"}}));
    assert_eq!(plain["example"], json!([1, 2]));
}

#[test]
fn a_named_type_is_referred_to() {
    let text = "# GET /{?p}\n+ Parameters\n    + p: 2 (Size)\n\n+ Response 204\n\n# Data Structures\n## Size (enum[number])\n+ 1\n+ 2\n";
    for dialect in [Dialect::Standard, Dialect::Crafter] {
        let converted = convert_in(dialect, text);
        let parameter = &converted.operation("get", "/")["parameters"][0];
        assert_eq!((&parameter["schema"], &parameter["example"]), (&reference("Size"), &json!(2)));
    }
}

#[test]
fn actions_inherit_and_override_the_parameters_of_their_resource() {
    let converted = convert(
        "# R [/r/{id}{?q}]\n+ Parameters\n    + id (number)\n    + q (string)\n\n## GET\n+ Response 204\n\n\
         ## PUT\n+ Parameters\n    + q (boolean, optional)\n\n+ Response 204\n\n## Copy [POST /copies/{id}]\n+ Response 204\n",
    );
    let id = json!({"name": "id", "in": "path", "required": true, "schema": {"type": "number"}});
    let parameters = |method, path| &converted.operation(method, path)["parameters"];
    let required = json!({"name": "q", "in": "query", "required": true, "schema": {"type": "string"}});
    assert_eq!(*parameters("get", "/r/{id}"), json!([id, required]));
    assert_eq!(*parameters("put", "/r/{id}"), json!([id, {"name": "q", "in": "query", "schema": {"type": "boolean"}}]));
    // An action with a URI of its own inherits nothing.
    assert_eq!(parameters("post", "/copies/{id}")[0]["schema"], json!({"type": "string"}));
    converted.assert_warns(&[]);
}

#[test]
fn a_request_adds_an_example_and_no_type() {
    let converted = convert(
        "# GET /{id}\n+ Parameters\n    + id: 1 (number)\n\n+ Request\n    + Parameters\n        + id: 2\n\n+ Response 204\n",
    );
    let parameter = &converted.operation("get", "/{id}")["parameters"][0];
    assert_eq!(parameter["schema"], json!({"type": "number"}));
    assert_eq!(parameter["examples"], json!({"example": {"value": 1}, "example_2": {"value": 2}}));
}

#[test]
fn what_does_not_fit_is_kept_aside() {
    let converted = convert(
        "# GET /{?a}{#b}\n+ Parameters\n    + a (number, optional)\n        + Default: none\n    + b: 1 (number) - Lost.\n\n+ Response 204\n",
    );
    let operation = converted.operation("get", "/");
    assert_eq!(operation["parameters"][0]["schema"], json!({"type": "number", "x-apib-default": "none"}));
    let loose =
        json!([{"name": "b", "required": true, "description": "Lost.", "schema": {"type": "number"}, "example": 1}]);
    assert_eq!(operation["x-apib-parameters"], loose);
    converted.assert_warns(&[(1, "x-apib-uri-templates"), (3, "x-apib-default"), (5, "x-apib-parameters")]);
}

#[test]
fn headers_merge_whatever_their_case() {
    let example = |name, value| {
        let headers = format!("    + Headers\n\n            {name}: {value}\n            content-type: text/csv\n\n");
        format!("+ Request\n{headers}+ Response 200\n{headers}")
    };
    let converted = convert(&format!("# POST /\n{}{}", example("X-Id", "1"), example("x-id", "2")));
    let (operation, examples) =
        (converted.operation("post", "/"), json!({"example": {"value": "1"}, "example_2": {"value": "2"}}));
    let schema = json!({"type": "string"});
    assert_eq!(
        operation["parameters"],
        json!([{"name": "X-Id", "in": "header", "schema": schema, "examples": examples}])
    );
    assert_eq!(operation["responses"]["200"]["headers"], json!({"X-Id": {"schema": schema, "examples": examples}}));
    assert_eq!(operation["requestBody"], json!({"content": {"text/csv": {"schema": {}}}}));
}
