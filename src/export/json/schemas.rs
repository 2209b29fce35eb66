//! The description of the JSON objects, from the types that write them.

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;

use super::error::ErrorJson;
use super::inspection::InspectionJson;
use super::nesting::NestingJson;
use super::plan::{PlanJson, PlannedTableJson};
use super::quote::QuoteJson;
use super::rework::ReworkJson;
use super::values::to_line;
use super::verification::VerificationJson;
use crate::import::polygon::PolygonJson;

/// A JSON Schema (draft 2020-12) for each object that the library writes or reads, as one JSON object with the schemas
/// by name. They refer to each other as they would under `components.schemas` of an OpenAPI description.
pub fn json_schemas() -> String {
    let settings =
        SchemaSettings::draft2020_12().with(|settings| settings.definitions_path = "/components/schemas".into());
    let mut generator = settings.clone().for_serialize().into_generator();
    generator.subschema_for::<NestingJson<'_>>();
    generator.subschema_for::<PlanJson<'_>>();
    generator.subschema_for::<PlannedTableJson<'_>>();
    generator.subschema_for::<ReworkJson<'_>>();
    generator.subschema_for::<QuoteJson<'_>>();
    generator.subschema_for::<InspectionJson<'_>>();
    generator.subschema_for::<VerificationJson<'_>>();
    generator.subschema_for::<ErrorJson<'_>>();
    let polygon = PolygonJson::json_schema(&mut settings.into_generator());
    generator.definitions_mut().insert(PolygonJson::schema_name().into(), polygon.into());
    to_line(generator.definitions())
}
