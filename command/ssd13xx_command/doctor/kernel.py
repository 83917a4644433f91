# SPDX-License-Identifier: GPL-2.0-only
"""The running kernel, and whether it has the module or could be given it."""

from __future__ import annotations

import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from ..system import DRIVER, PROJECT, ROOT, at, output_of, release, text_of
from .findings import Finding, Log, note, ok, page, problem

# As in scripts/build/kernel.sh, which a test compares with these.
OLDEST_SERIES = (6, 12)
NEEDED_OPTIONS = (
    "MODULES",
    "I2C",
    "SPI",
    "GPIOLIB",
    "DRM",
    "DRM_KMS_HELPER",
    "DRM_GEM_SHMEM_HELPER",
    "BACKLIGHT_CLASS_DEVICE",
)
STATE = f"/var/lib/{DRIVER}"


def is_loaded() -> bool:
    return at(f"/sys/bus/i2c/drivers/{DRIVER}").is_dir()


def examine() -> Iterator[Finding]:
    verdict = _examine_kernel()
    yield verdict
    if not verdict.is_problem:
        yield from _examine_module()


def explain_unloaded(log: Log) -> Finding:
    for file in sorted(at("/etc/modprobe.d").glob("*.conf")):
        if re.search(r"^ *blacklist +ssd13xx[-_]rs", text_of(file), re.M):
            return problem(
                f"{DRIVER} is blacklisted", f"remove its line from /{file.relative_to(ROOT)}"
            )
    if mismatch := log.last(f"{DRIVER}: (Unknown symbol|version magic|disagrees)"):
        return problem(
            f"{DRIVER} was built for another kernel ({mismatch})",
            "update the kernel and its headers together, and install the driver again",
        )
    if log.last("Loading of .*module.* is rejected|unsigned module loading is restricted"):
        return problem(
            f"{DRIVER} is not loaded, and the kernel has refused a module's signature",
            "run 'sudo mokutil --import /var/lib/dkms/mok.pub', and reboot",
        )
    return problem(f"{DRIVER} is not loaded", f"run 'sudo modprobe {DRIVER}'")


def _modules() -> Path:
    return at(f"/lib/modules/{release()}")


def _config() -> str | None:
    files = (at(f"/boot/config-{release()}"), _modules() / "config", _modules() / "build/.config")
    return next(filter(None, map(text_of, files)), None) or output_of(
        "zcat", str(at("/proc/config.gz"))
    )


def _examine_kernel() -> Finding:
    name = f"Linux {release()}"
    get_kernel = f"install your system's current kernel, or build one ({page('installing.md')})"
    if tuple(map(int, re.findall("[0-9]+", release())[:2])) < OLDEST_SERIES:
        oldest = ".".join(map(str, OLDEST_SERIES))
        return problem(
            f"{name} is running, but the driver needs {oldest} or later",
            f"{get_kernel}, and boot it",
        )
    if is_loaded():
        return ok(name)
    config = _config()
    if config is None:
        return note(f"the options of {name} are unknown; 'sudo modprobe configs' may show them")
    present = re.findall(r"^CONFIG_(\w+)=[ym]$", config, re.M)
    if missing := [f"CONFIG_{option}" for option in NEEDED_OPTIONS if option not in present]:
        return problem(f"{name} lacks {' '.join(missing)}", get_kernel)
    return ok(f"{name} has the options that the driver needs")


def _builder() -> str:
    """Either of them knows each system's packages, so the doctor names none."""
    return "sudo ssd13xx-build" if at(f"{STATE}/dkms-version").exists() else "sudo make install"


def _examine_module() -> Iterator[Finding]:
    obstacle = _obstacle()
    if is_loaded() or f"/{DRIVER}.ko" in text_of(_modules() / "modules.dep"):
        yield ok(f"{DRIVER} is installed")
        if obstacle and (_modules() / "build").is_dir():
            yield note(f"a rebuild would fail: {obstacle}")
    elif obstacle:
        cause, _, remedy = obstacle.partition("; ")
        yield problem(
            f"{DRIVER} is not installed, and cannot be built: {cause}",
            remedy or f"use another kernel ({page('installing.md')})",
        )
    else:
        yield problem(f"{DRIVER} is not installed for this kernel", f"run '{_builder()}'")


def _obstacle() -> str | None:
    """Why the kernel could not be given the module now, and after a semicolon the remedy."""
    if (PROJECT / "prebuilt").exists():
        if release() in text_of(PROJECT / "prebuilt").split():
            return None
        return "the package was made for other kernels; make one with 'make deb HEADERS=...'"
    if (_modules() / "build").is_dir():
        return _build_refusal()
    if at("/boot/firmware/.firmware_revision").exists():
        return (
            "a kernel from rpi-update has no headers;"
            f" '{_builder()}' says how to go back to the packaged kernel"
        )
    return f"the kernel's headers are missing; run '{_builder()}', which offers to get them"


def _build_refusal() -> str | None:
    """Asks the build itself, with the tools and the cache that DKMS would give it."""
    script = PROJECT / "scripts/build/check-kernel"
    if not script.exists():
        return None
    tools = at(f"{STATE}/tools")
    settings = {
        "CRATE": "",
        "PATH": f"{tools}:{os.environ.get('PATH', os.defpath)}",
        "SSD13XX_CACHE": str(at(f"/var/cache/{DRIVER}")),
        "RUST_LIB_SRC": str(tools / "library") if (tools / "library").is_dir() else "",
    }
    done = subprocess.run(
        [script, _modules() / "build"], env={**os.environ, **settings}, capture_output=True
    )
    reason = done.stderr.decode(errors="replace").strip().removeprefix(f"{DRIVER}: ")
    return reason.replace("sudo make install", _builder()) if done.returncode else None
