"""Builds the release and the working tree."""

import io
import os
import subprocess
import zipfile
from pathlib import Path

RELEASE = "757ad31"
CHECKOUT = Path(__file__).resolve().parents[2]
BINARY = Path("release", "scan.exe" if os.name == "nt" else "scan")


def build(source: Path, target: Path) -> Path:
    command = ["cargo", "build", "--release", "--locked", "--target-dir", str(target)]
    subprocess.run(command, cwd=source, check=True)
    return target / BINARY


def current() -> Path:
    return build(CHECKOUT, Path(os.environ.get("CARGO_TARGET_DIR", CHECKOUT / "target")).resolve())


def released() -> Path:
    """Built once, from git history, in the user's cache folder."""
    cache = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    source = Path(cache or Path.home() / ".cache") / "scan-compat" / RELEASE
    if (source / "target" / BINARY).exists():
        return source / "target" / BINARY
    command = ["git", "-c", "core.autocrlf=false", "archive", "--format=zip", RELEASE]
    with zipfile.ZipFile(io.BytesIO(subprocess.check_output(command, cwd=CHECKOUT))) as archive:
        archive.extractall(source)
    return build(source, source / "target")
