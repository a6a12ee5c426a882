"""The command line, the run, and what presents its results. No statistics live here."""

import sys

# jsonschema would build this parser's grammars on import, which takes over a second in each of a
# run's processes. It serves only to check IRIs, which no schema here has.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
