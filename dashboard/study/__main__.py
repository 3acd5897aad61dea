"""Prints the JSON schema of a study and of a run's settings, for generate.js."""

import json

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from ..server.requests import RunSettings
from . import Study


class _WithoutFieldTitles(GenerateJsonSchema):
    """Each title would become a type of its own."""

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


if __name__ == "__main__":
    models = Study, RunSettings
    _, schema = models_json_schema([(model, "validation") for model in models], schema_generator=_WithoutFieldTitles)
    print(json.dumps(schema))
