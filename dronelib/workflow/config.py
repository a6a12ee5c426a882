"""The studies' settings: config/study.yaml, overlaid and checked against the schema."""

import difflib
import os
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from dronelib.home import HOME
from dronelib.workflow import notebooks

Settings = dict[str, Any]


def _read(path: Path) -> Settings:
    try:
        content = yaml.safe_load(path.read_bytes())
    except OSError as error:
        raise ValueError(
            f"Cannot read the config {path}: {error.strerror}. Check the path."
        ) from error
    except yaml.YAMLError as error:
        raise ValueError(
            f"{path} is not valid YAML. Mend it at the place shown.\n{error}"
        ) from error
    return {} if content is None else content


def _check(config: Settings, origin: Path) -> None:
    """Refuse a key or a value that the schema, or the study's notebook, does not allow."""
    validator = jsonschema.Draft202012Validator(_read(HOME / "config" / "schema.yaml"))
    error = jsonschema.exceptions.best_match(validator.iter_errors(config))
    if error:
        place, cure = (
            ".".join(map(str, error.absolute_path)) or "the top level",
            "See config/schema.yaml.",
        )
        if error.validator == "additionalProperties" and isinstance(error.schema, dict):
            allowed = list(error.schema["properties"])
            unknown = next(str(key) for key in error.instance if key not in allowed)
            close = difflib.get_close_matches(unknown, allowed, 1)
            cure = f"Did you mean {close[0]!r}?" if close else f"The keys are {', '.join(allowed)}."
        if error.validator == "anyOf":
            cure = "Beside precip, this study needs soil, or pet or temperature to model it from."
        raise ValueError(f"{origin}, at {place}: {error.message}. {cure}")
    for study, settings in config.get("studies", {}).items():
        if undeclared := set(settings) - set(notebooks.parameters(study)):
            raise ValueError(
                f"{origin} sets {sorted(undeclared)}, which {notebooks.studies()[study].name} does "
                "not declare. Add it to the notebook's parameter cell, or remove it."
            )


def _load(path: Path) -> Settings:
    """Read and check one file, and make its input paths absolute."""
    config = _read(path)
    _check(config, path)
    for settings in config.get("studies", {}).values():
        inputs = settings.get("inputs") or {}
        for name, given in inputs.items():
            entry = {"path": given} if isinstance(given, str) else given
            inputs[name] = {
                **entry,
                "path": os.path.normpath(path.parent.resolve() / Path(entry["path"]).expanduser()),
            }
    return config


def load(*, quick: bool = False, overlay: Path | None = None) -> Settings:
    """The full settings. Each layer replaces whole parameters of the one before.

    The layers are study.yaml; quick.yaml if `quick`; own.yaml, which clears the papers' places
    and years, for a study given other records than its paper's; and the user's file.
    """
    folder = HOME / "config"
    config = _load(folder / "study.yaml")
    user = _load(overlay) if overlay else {}
    neutral = {
        study: settings
        for study, settings in _load(folder / "own.yaml")["studies"].items()
        if (given := user.get("studies", {}).get(study, {})).get("inputs")
        and not given.get("original")
    }
    for layer in [_load(folder / "quick.yaml") if quick else {}, {"studies": neutral}, user]:
        config |= {key: value for key, value in layer.items() if key != "studies"}
        for study, settings in layer.get("studies", {}).items():
            config["studies"][study] = config["studies"].get(study, {}) | settings
    return config
