//! The API's description. Its parameters come from the table of keys, and its schemas from the types that write
//! the JSON, so neither can fall behind.

use axum::http::StatusCode;
use preform_nest::job::{Group, Key, Overrides, Quantities, Settings, ValueKind};
use preform_nest::{Item, json_schemas};
use serde_json::{Map, Value, json};

use super::answer::ZIP_MEDIA_TYPE;
use super::options::Limits;
use super::query::LONGEST_NAME;
use super::route::{AnswerForm, Route};
use super::upload::{KEEP_OUT_FIELD, LAYOUT_FIELD};
use crate::flags;

/// What each route that runs a job can refuse with.
const REFUSALS: [(StatusCode, &str); 7] = [
    (StatusCode::BAD_REQUEST, "A bad or unknown setting, or a body that cannot be taken apart"),
    (StatusCode::FORBIDDEN, "A foreign Host or Origin"),
    (StatusCode::REQUEST_TIMEOUT, "The body came too slowly"),
    (StatusCode::PAYLOAD_TOO_LARGE, "The body is too large"),
    (StatusCode::UNPROCESSABLE_ENTITY, "The drawing, the order or the layout is refused, or a quote has no rates"),
    (StatusCode::INTERNAL_SERVER_ERROR, "The program failed on this request"),
    (StatusCode::SERVICE_UNAVAILABLE, "The queue is full"),
];

pub fn describe(defaults: &Settings, limits: &Limits) -> Value {
    let mut paths = Map::new();
    for route in Route::ALL {
        paths.insert(route.path(), json!({"post": operation(route, defaults, limits)}));
    }
    paths.insert("/".into(), fixed_content("page", "The page", "text/html"));
    paths.insert("/openapi.json".into(), fixed_content("description", "This description", "application/json"));
    paths.insert("/healthz".into(), fixed_content("health", "The word ok", "text/plain"));
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "preform",
            "description": "Nests carbon-fibre preforms on a round table. Objects may gain keys.",
            "version": env!("CARGO_PKG_VERSION"),
        },
        // It is relative to this document's own address, so it holds behind a proxy with any prefix.
        "servers": [{"url": "."}],
        "paths": paths,
        "components": {"responses": refusals(), "schemas": schemas()},
    })
}

fn schema_named(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

fn refusal_with(status: StatusCode) -> Value {
    json!({"$ref": format!("#/components/responses/{}", status.as_str())})
}

/// The library's, and what only the server adds to them.
fn schemas() -> Value {
    let mut schemas: Value = serde_json::from_str(&json_schemas()).unwrap_or_default();
    schemas["File"] = json!({"type": "string", "format": "binary"});
    schemas["Files"] = json!({
        "type": "object",
        "description": "With format=all: each file's text, by its name",
        "additionalProperties": {"type": "string"},
    });
    for with_files in ["Nesting", "Plan", "Quote", "Inspection", "Verification", "Rework", "Error"] {
        schemas[with_files]["properties"]["files"] = schema_named("Files");
    }
    schemas
}

fn refusals() -> Map<String, Value> {
    let mut responses = Map::new();
    for (status, description) in REFUSALS {
        let mut response =
            json!({"description": description, "content": {"application/json": {"schema": schema_named("Error")}}});
        if status == StatusCode::SERVICE_UNAVAILABLE {
            response["headers"] = json!({"Retry-After": {"required": true, "schema": {"type": "integer"}}});
        }
        responses.insert(status.as_str().into(), response);
    }
    responses
}

fn fixed_content(id: &str, summary: &str, media_type: &str) -> Value {
    let content = json!({"description": summary, "content": {media_type: {}}});
    let responses = json!({"200": content, "403": refusal_with(StatusCode::FORBIDDEN)});
    json!({"get": {"operationId": id, "summary": summary, "responses": responses}})
}

fn operation(route: Route, defaults: &Settings, limits: &Limits) -> Value {
    let summary = match route {
        Route::Nest => "Nest one part",
        Route::Plan => "Plan a kit, or an order with its drawings",
        Route::Quote => "Price some quantities of a part, a kit, or an order with its drawings",
        Route::Inspect => "Show what is read from a drawing",
        Route::Verify => "Check a layout DXF; one that is not legal is a 200 too",
        Route::Export => "Make all files of a layout DXF again",
        Route::Fill => "Add parts to a layout DXF: its own kinds, a drawing, or an order with its drawings",
    };
    let mut responses = json!({"200": answer(route)});
    for (status, _) in REFUSALS {
        responses[status.as_str()] = refusal_with(status);
    }
    json!({
        "operationId": route.name(),
        "summary": summary,
        "parameters": parameters(route, defaults, limits),
        "requestBody": {"required": true, "content": bodies(route)},
        "responses": responses,
    })
}

fn bodies(route: Route) -> Value {
    let mut bodies = json!({});
    if !route.reads_a_layout() {
        bodies["application/json"] = json!({"schema": schema_named("Polygon")});
    }
    bodies["application/octet-stream"] = json!({"schema": schema_named("File")});
    if matches!(route, Route::Plan | Route::Quote) {
        bodies[ZIP_MEDIA_TYPE] = json!({"schema": schema_named("File")});
    }
    if let Some(form) = form(route) {
        bodies["multipart/form-data"] = json!({"schema": form});
    }
    bodies
}

/// `None` for a route that has no use for a second file.
fn form(route: Route) -> Option<Value> {
    let file = schema_named("File");
    let files = json!({"type": "array", "items": file});
    let (required, mut fields) = match route {
        Route::Inspect => return None,
        Route::Nest => ("drawing", json!({"drawing": file})),
        Route::Plan | Route::Quote => ("drawing", json!({"order": file, "drawing": files})),
        Route::Verify | Route::Export => (LAYOUT_FIELD, json!({LAYOUT_FIELD: file})),
        Route::Fill => (LAYOUT_FIELD, json!({LAYOUT_FIELD: file, "order": file, "drawing": files})),
    };
    fields[KEEP_OUT_FIELD] = file;
    Some(json!({"type": "object", "required": [required], "properties": fields}))
}

fn answer(route: Route) -> Value {
    let schema = match route {
        Route::Nest => schema_named("Nesting"),
        Route::Plan => json!({"anyOf": [schema_named("Plan"), schema_named("PlannedTable")]}),
        Route::Quote => schema_named("Quote"),
        Route::Inspect => schema_named("Inspection"),
        Route::Verify => schema_named("Verification"),
        Route::Export | Route::Fill => schema_named("Rework"),
    };
    let mut content = json!({});
    for (_, form) in route.forms() {
        match form {
            AnswerForm::One(format) => content[format.media_type()] = json!({}),
            AnswerForm::Zip => content[ZIP_MEDIA_TYPE] = json!({}),
            AnswerForm::All => {}
        }
    }
    content["application/json"] = json!({"schema": schema});
    json!({"description": "The command's JSON, or the file that `format` asks for", "content": content})
}

fn parameter(name: &str, description: &str, schema: Value) -> Value {
    json!({"name": name, "in": "query", "description": description, "schema": schema})
}

fn own_parameter(name: &str, route: Route) -> Value {
    let from_one = json!({"type": "integer", "minimum": 1});
    match name {
        "name" => {
            let schema = json!({"type": "string", "minLength": 1, "maxLength": LONGEST_NAME});
            parameter(name, "What the results call the input", schema)
        }
        "format" => {
            let schema = json!({"type": "string", "enum": route.form_names()});
            parameter(
                name,
                "The JSON or one file. `all` is the JSON with every text file in `files`, and `zip` has every file",
                schema,
            )
        }
        "quantities" => {
            let each = json!({"type": "integer", "minimum": 1, "maximum": Item::MOST_PARTS});
            let schema =
                json!({"type": "array", "items": each, "minItems": 1, "maxItems": Quantities::MOST, "default": [1]});
            let mut list = parameter(name, "The numbers of parts to price or, for an order or a kit, of sets", schema);
            // That is, with commas between them.
            list["explode"] = false.into();
            list
        }
        "item" => parameter(name, "Which item of an order or a kit the picture is of", from_one),
        _ => parameter(name, "Which distinct layout a file is of", from_one),
    }
}

fn parameters(route: Route, defaults: &Settings, limits: &Limits) -> Vec<Value> {
    let mut list: Vec<Value> = route.own_parameters().iter().map(|name| own_parameter(name, route)).collect();
    for key in route.keys() {
        let mut schema = schema_of(key, limits);
        let mut description = flags::help(route.name(), key);
        if let Some(default) = key.value_in(defaults) {
            // The help's default is the program's, and this server may have another.
            description = description.split(" [default").next().unwrap_or(description);
            if !route.reads_a_layout() || key.group == Group::Search {
                schema["default"] = match key.takes {
                    _ if key.takes_word == Some(&default) => json!(default),
                    ValueKind::Number(_) => json!(default.parse::<f64>().ok()),
                    ValueKind::Switch => json!(default == "true"),
                    ValueKind::WholeNumber(_) => json!(default.parse::<u64>().ok()),
                    _ => json!(default),
                };
            }
        }
        list.push(parameter(key.name, description, schema));
    }
    let names: Vec<&str> = route.keys().map(|key| key.name).collect();
    let unset = json!({"type": "array", "items": {"type": "string", "enum": names}});
    list.push(parameter(Overrides::UNSET, "Ignore this server's default for a setting; may be repeated", unset));
    list
}

fn schema_of(key: &Key, limits: &Limits) -> Value {
    match (&key.takes, key.name) {
        (_, "effort") => {
            let names: Vec<&str> = limits.efforts().iter().map(|effort| effort.name()).collect();
            json!({"type": "string", "enum": names})
        }
        (_, "time-limit") => json!({"type": "number", "minimum": 0, "maximum": limits.max_time}),
        (ValueKind::Number(range), _) => {
            let number = json!({"type": "number", "minimum": range.start(), "maximum": range.end()});
            match key.takes_word {
                Some(word) => json!({"anyOf": [number, {"type": "string", "enum": [word]}]}),
                None => number,
            }
        }
        (ValueKind::WholeNumber(least), _) => json!({"type": "integer", "minimum": least}),
        (ValueKind::Switch, _) => json!({"type": "boolean"}),
        (ValueKind::Choice(names), _) => json!({"type": "string", "enum": names}),
        (ValueKind::Names, _) => json!({"type": "array", "items": {"type": "string"}}),
        _ => json!({"type": "string"}),
    }
}
