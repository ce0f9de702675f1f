"""What the benchmarks share: installing the peers, timing a command and comparing pictures."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "bench"
PYTHON = WORK / "venv" / "bin" / "python"
SCAN = Path(os.environ.get("SCAN", ROOT / "target" / "release" / "scan"))

WHEELS = ["numpy", "opencv-python-headless", "pillow", "pycairo", "skia-python"]
# pycairo is built from source, and Skia loads OpenGL even when it draws on the processor.
PACKAGES = ["fonts-dejavu-core", "libcairo2-dev", "libegl1", "libgl1", "lua5.4", "netpbm"]

Command = Sequence[str | Path]


def install() -> None:
    """Goes on inside a virtual environment that has the peers, with Scan built."""
    if Path(sys.prefix) == PYTHON.parent.parent:
        return
    WORK.mkdir(parents=True, exist_ok=True)
    if subprocess.run(["dpkg", "-s", *PACKAGES], check=False, capture_output=True).returncode:
        sudo = [] if os.geteuid() == 0 else ["sudo"]
        subprocess.run([*sudo, "apt-get", "update", "-qq"], check=True)
        subprocess.run([*sudo, "apt-get", "install", "-y", "-qq", *PACKAGES], check=True)
    if not PYTHON.exists():
        subprocess.run([sys.executable, "-m", "venv", PYTHON.parent.parent], check=True)
    pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([PYTHON, *pip, *WHEELS], check=True)
    if "SCAN" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    os.execv(PYTHON, [str(PYTHON), *sys.argv])


def milliseconds(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return (time.perf_counter() - start) * 1000


def check_alike(ours: Path, theirs: Path, most: float = 0.5) -> None:
    """Tools differ by a pixel here and there, so blurred pictures are compared, against the ink."""
    import cv2
    import numpy as np

    a, b = (cv2.blur(cv2.imread(str(path)).astype(np.float32), (9, 9)) for path in (ours, theirs))
    unlikeness = np.abs(a - b).mean() / np.abs(b - np.median(b, axis=(0, 1))).mean()
    if not unlikeness <= most:
        sys.exit(f"{ours} and {theirs} are not the same picture: they differ by {unlikeness:.2f}")
