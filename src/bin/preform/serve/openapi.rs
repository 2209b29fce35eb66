//! The API's description. Its parameters come from the flags themselves, and its schemas from `openapi.json`.

use serde_json::{Value, json};

use super::options::Limits;
use super::query::Route;
use crate::settings::{Settings, keys};

pub fn describe(defaults: &Settings, limits: &Limits) -> Value {
    let mut document: Value = serde_json::from_str(include_str!("openapi.json")).unwrap_or_default();
    document["info"]["version"] = json!(env!("CARGO_PKG_VERSION"));
    let errors: Vec<String> = document["components"]["responses"]
        .as_object()
        .into_iter()
        .flatten()
        .map(|(status, _)| status.clone())
        .collect();
    for route in Route::ALL {
        let operation = &mut document["paths"][route.path()]["post"];
        operation["parameters"] = parameters(route, defaults, limits).into();
        for status in &errors {
            operation["responses"][status] = json!({"$ref": format!("#/components/responses/{status}")});
        }
    }
    document
}

fn parameters(route: Route, defaults: &Settings, limits: &Limits) -> Vec<Value> {
    let parameter = |name: &str, about: &str, schema: Value| json!({"name": name, "in": "query", "description": about, "schema": schema});
    let formats: Vec<&str> = route.wishes().iter().map(|(name, _)| *name).collect();
    let mut list = vec![
        parameter(
            "name",
            "What the results call the input",
            json!({"type": "string", "minLength": 1, "maxLength": 255}),
        ),
        parameter(
            "format",
            "The JSON, one file, or with `all` the JSON with every file in `files`",
            json!({"type": "string", "enum": formats}),
        ),
    ];
    if route.searches() {
        list.push(parameter("table", "Which distinct layout a file is of", json!({"type": "integer", "minimum": 1})));
    }
    for flag in keys::command().get_arguments().filter(|flag| route.takes(flag)) {
        let (name, help) =
            (flag.get_long().unwrap_or_default(), flag.get_help().map(ToString::to_string).unwrap_or_default());
        let (mut schema, default) = (schema(flag, limits), default(name, defaults));
        let mut about = help.as_str();
        if !default.is_null() {
            about = help.split(" [default").next().unwrap_or(about);
            if route != Route::Verify {
                schema["default"] = default;
            }
        }
        list.push(parameter(name, about, schema));
    }
    list
}

fn schema(flag: &clap::Arg, limits: &Limits) -> Value {
    let choices: Vec<String> = flag.get_possible_values().iter().map(|choice| choice.get_name().into()).collect();
    let value_name = flag.get_value_names().and_then(<[_]>::first).map(|name| name.as_str());
    match (flag.get_long(), value_name) {
        (Some("effort"), _) => {
            json!({"type": "string", "enum": limits.efforts().iter().map(|effort| effort.name()).collect::<Vec<&str>>()})
        }
        (Some("time-limit"), _) => json!({"type": "number", "minimum": 0, "maximum": limits.max_time}),
        (Some("quantity"), _) => json!({"type": "integer", "minimum": 1}),
        (_, Some("BOOL")) => json!({"type": "boolean"}),
        (_, Some("N")) => json!({"type": "integer", "minimum": 0}),
        (_, Some("MM" | "F" | "G/M2")) => json!({"type": "number", "minimum": 0}),
        (_, Some("DEG")) => json!({"type": "number", "minimum": -360, "maximum": 360}),
        _ if !choices.is_empty() => json!({"type": "string", "enum": choices}),
        _ if keys::may_repeat(flag) => json!({"type": "array", "items": {"type": "string"}}),
        _ => json!({"type": "string"}),
    }
}

/// This server's, for the settings that the page shows.
fn default(name: &str, defaults: &Settings) -> Value {
    match name {
        "table-diameter" => json!(defaults.table.diameter_mm()),
        "spacing" => json!(defaults.table.spacing_mm()),
        "edge-margin" => json!(defaults.table.edge_margin_mm()),
        "rotation" => json!(defaults.table.rotation().name()),
        "effort" => json!(defaults.search.effort.name()),
        "layup" => json!(defaults.layup.as_ref().map(ToString::to_string)),
        "tape-width" => json!(defaults.tape.width_mm),
        "tape-step" => json!(defaults.tape.step_mm),
        "tape-weight" => json!(defaults.tape.weight_gsm),
        _ => Value::Null,
    }
}
