"""Builds the releases and the working tree."""

import io
import os
import subprocess
import tempfile
import zipfile
from pathlib import Path

# The commit of each released format version.
RELEASES = {1: "757ad31", 2: "617e570"}
CHECKOUT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", CHECKOUT / "target")).resolve()
NAME = "scan.exe" if os.name == "nt" else "scan"


def current() -> Path:
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=CHECKOUT, check=True)
    return TARGET / "release" / NAME


def share_target_folder(manifest: Path) -> None:
    """Edits a release's manifest, so that it can be built beside the working tree.

    With the same profiles it reuses the compiled dependencies. With another name its binary does not
    replace the working tree's.
    """
    package, _, _ = manifest.read_text(encoding="utf-8").partition("\n[profile.")
    _, start, rest = (CHECKOUT / "Cargo.toml").read_text(encoding="utf-8").partition("\n[profile.")
    manifest.write_text(package.replace('"scan"', '"released"') + start + rest, encoding="utf-8")


def released(version: int) -> Path:
    """Builds a release once, from git history, under `target/compat/`."""
    root = TARGET / "compat" / RELEASES[version]
    binary = root / "bin" / NAME
    if binary.exists():
        return binary
    export = ["git", "-c", "core.autocrlf=false", "archive", "--format=zip", RELEASES[version]]
    files = io.BytesIO(subprocess.check_output(export, cwd=CHECKOUT))
    # Inside the checkout, cargo would take the release for a member of this workspace.
    with tempfile.TemporaryDirectory() as source, zipfile.ZipFile(files) as archive:
        archive.extractall(source)
        share_target_folder(Path(source, "Cargo.toml"))
        install = ["cargo", "install", "--locked", "--path", source, "--root", str(root)]
        install += ["--no-track", f"--target-dir={TARGET}"]
        subprocess.run(install, check=True)
    binary.with_stem("released").rename(binary)
    return binary
