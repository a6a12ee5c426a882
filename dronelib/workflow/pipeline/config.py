"""The studies' settings: config/study.yaml, overlaid and checked against the schema."""

import copy
import difflib
import json
import os
from collections.abc import Mapping, Sequence
from functools import reduce
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from dronelib.data.sources import LOADER
from dronelib.home import HOME
from dronelib.workflow.pipeline import notebooks

Settings = dict[str, Any]
MAX_BYTES, MAX_DEPTH, MAX_VALUES = 1_000_000, 20, 100_000


def _parse(text: bytes, origin: Path | str) -> Any:
    """YAML of a sane size. Aliases can make a few lines stand for billions of values."""
    try:
        sizes, anchors, opened = [0], {}, []
        for event in yaml.parse(text, LOADER):
            if isinstance(event, yaml.CollectionStartEvent):
                opened.append(event.anchor)
                sizes.append(1)
            elif isinstance(event, yaml.CollectionEndEvent):
                anchors[opened.pop()] = size = sizes.pop()
                sizes[-1] += size
            elif isinstance(event, yaml.AliasEvent):
                sizes[-1] += (
                    MAX_VALUES + 1 if event.anchor in opened else anchors.get(event.anchor, 1)
                )
            else:
                sizes[-1] += 1
            if len(opened) > MAX_DEPTH or sizes[-1] > MAX_VALUES:
                raise ValueError(
                    f"{origin} is nested over {MAX_DEPTH} deep, or holds over {MAX_VALUES:,} "
                    "values once its aliases are written out. A config needs only the few "
                    "settings that it changes."
                )
        return yaml.load(text, LOADER)
    except yaml.YAMLError as error:
        raise ValueError(
            f"{origin} is not valid YAML. Mend it at the place shown.\n{error}"
        ) from error


def _read(path: Path) -> Settings:
    try:
        with path.open("rb") as file:
            text = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(
            f"Cannot read the config {path}: {error.strerror}. Check the path."
        ) from error
    if len(text) > MAX_BYTES:
        raise ValueError(
            f"{path} is over 1 MB, too large for a config. Name data files under inputs."
        )
    content = _parse(text, path)
    return {} if content is None else content


def _check(config: Settings, origin: Path | str, original: bool = False) -> None:
    """Refuse a key or a value that the schema, or the study's notebook, does not allow.

    In an `original` run, a study may lack some of its inputs, which a provider will serve.
    """
    schema = _read(HOME / "config" / "schema.yaml")
    if original:
        del schema["$defs"]["inputs"]["required"], schema["$defs"]["inputs_with_soil"]["anyOf"]
    validator = jsonschema.Draft202012Validator(schema)
    error = jsonschema.exceptions.best_match(validator.iter_errors(config))
    if error:
        place = ".".join(map(str, error.absolute_path)) or "the top level"
        cure = f"See {HOME / 'config' / 'schema.yaml'}."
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


def _plain(value: Any) -> Any:
    """A NumPy number or array, or a range, as Python's own numbers and lists."""
    return value.tolist() if hasattr(value, "tolist") else list(value)


def check_notebook(study: str, variables: Mapping[str, Any]) -> None:
    """Refuse the values that a user has given to a notebook's parameters, as in a config."""
    names = notebooks.parameters(study).keys() - {"data", "seed", "inputs"}
    given = {"seed": variables["seed"], "studies": {study: {key: variables[key] for key in names}}}
    as_in_a_file = json.loads(json.dumps(given, default=_plain))
    _check(as_in_a_file, "The parameter cell")


def _load(path: Path, *, original: bool = False) -> Settings:
    return _checked_layer(_read(path), path, path.parent, original)


def _checked_layer(config: Settings, origin: Path | str, folder: Path, original: bool) -> Settings:
    """Check one layer, and make its input paths absolute from a folder."""
    _check(config, origin, original)
    for settings in config.get("studies", {}).values():
        inputs = settings.get("inputs") or {}
        for name, given in inputs.items():
            entry = {"path": given} if isinstance(given, str) else given
            inputs[name] = {
                **entry,
                "path": os.path.normpath(folder.resolve() / Path(entry["path"]).expanduser()),
            }
    return config


def from_words(
    studies: Sequence[str],
    inputs: Sequence[str],
    settings: Sequence[str],
    *,
    folder: Path = Path(),
    original: bool = False,
) -> Settings:
    """The layer that --input NAME=FILE and --set KEY=VALUE, typed in a folder, give the studies."""
    config: Settings = {}
    own: Settings = {}
    for flag, word in [*(("--input", x) for x in inputs), *(("--set", x) for x in settings)]:
        key, equals, text = word.partition("=")
        if not equals or not key:
            raise ValueError(
                f"{flag} {word} has no name. Write it as in --input precip=rain.csv or --set "
                "year=2019."
            )
        name, _, option = key.partition(".")
        if flag == "--set":
            (config if key in ("seed", "scheduler") else own)[key] = _parse(
                text.encode(), f"--set {key}"
            )
        elif name in ("sites", "shapes"):
            own.setdefault("inputs", {})[key] = text
        else:
            is_count = option in ("skip", "max_missing_days") and text.isdigit()
            entry = own.setdefault("inputs", {}).setdefault(name, {})
            entry[option or "path"] = int(text) if is_count else text
    if own and not studies:
        raise ValueError(
            "--input and --set need a study. Name it, as in: dronelib reproduce ceara_frequency "
            "--set year=2019"
        )
    if own:
        config["studies"] = {study: copy.deepcopy(own) for study in studies}
    return _checked_layer(config, "The command line", folder, original)


def users(overlay: Path | None, words: Settings | None, *, original: bool = False) -> Settings:
    """What the user's file sets, with the `words` of the command line laid over it."""
    return _laid_over(_load(overlay, original=original) if overlay else {}, words or {})


def _defaults(quick: bool, *more: Settings) -> Settings:
    layers = [_load(HOME / "config" / "quick.yaml") if quick else {}, *more]
    return reduce(_laid_over, layers, _load(HOME / "config" / "study.yaml"))


def load(
    *, quick: bool = False, overlay: Path | None = None, words: Settings | None = None
) -> Settings:
    """The full settings. Each layer replaces whole parameters of the one before.

    The layers are study.yaml; quick.yaml if `quick`; own.yaml, which clears the papers' places
    and years, for a study given other records than its paper's; the user's file; and the
    `words` of the command line.
    """
    user = users(overlay, words)
    neutral = {
        study: settings
        for study, settings in _load(HOME / "config" / "own.yaml")["studies"].items()
        if (given := user["studies"].get(study, {})).get("inputs") and not given.get("original")
    }
    return _defaults(quick, {"studies": neutral}, user)


def with_originals(quick: bool, user: Settings, fetched: dict[str, Settings]) -> Settings:
    """The full settings of a run on the papers' own inputs.

    original.yaml takes the place of own.yaml. The `fetched` inputs already include the user's.
    """
    inputs = {
        study: {"inputs": each["inputs"], "original": True} for study, each in fetched.items()
    }
    layers = [_load(HOME / "config" / "original.yaml"), {"studies": fetched}, user]
    return _defaults(quick, *layers, {"studies": inputs})


def _laid_over(config: Settings, layer: Settings) -> Settings:
    studies = config.get("studies", {})
    changed = {
        name: studies.get(name, {}) | each for name, each in layer.get("studies", {}).items()
    }
    return config | layer | {"studies": studies | changed}
