"""Where the compendium's own files are: in a checkout, or inside the installed package."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
IN_CHECKOUT = not (PACKAGE / "compendium").is_dir()
HOME = PACKAGE.parent if IN_CHECKOUT else PACKAGE / "compendium"


def base() -> Path:
    """The folder that holds build/: the checkout, or else the working directory."""
    return HOME if IN_CHECKOUT else Path.cwd()
