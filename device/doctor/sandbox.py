"""The doctor runs outside the service's sandbox, so it holds the settings' paths against the unit's rules."""

import os
import shlex
from collections import defaultdict
from pathlib import Path

from ...core.errors import UsageError
from ..runtime import memory
from ..settings import Settings
from .hardware import NotChecked
from .unit import UNIT, is_for_the_service

_HIDDEN_BY = {"ProtectHome": ("/home", "/root", "/run/user"), "PrivateTmp": ("/tmp", "/var/tmp")}
_OFF = "no", "false", "off", "0", "read-only"


def check_sandbox(settings: Settings) -> str:
    if not is_for_the_service(settings):
        raise NotChecked("these are not the installed service's settings")
    rules = _rules()
    written = {"service.output": settings.service.output, "web.stick": settings.web.stick}
    read = {
        "service.watch": settings.service.watch,
        "camera.folder": settings.camera.folder,
        "word_list": settings.word_list,
        "models": settings.options.models,
        "form": settings.form if settings.form and len(settings.form.parts) > 1 else None,  # or an example
    }
    hidden = [top for key, tops in _HIDDEN_BY.items() if _is_on(rules[key]) for top in tops]
    bound = [*rules["BindPaths"], *rules["BindReadOnlyPaths"]]
    writable = [str(settings.state), *rules["ReadWritePaths"], *rules["BindPaths"]]
    for key, path in (written | read).items():
        if path and _is_under(path, hidden) and not _is_under(path, bound):
            raise UsageError(
                f"The service cannot see {path} ({key}). Move it under /srv or {settings.state}."
            )
        if path and key in written and _is_on(rules["ProtectSystem"]) and not _is_under(path, writable):
            raise UsageError(
                f"The service may not write in {path} ({key}). "
                f"Run `sudo systemctl edit warraq`, and add under [Service]: ReadWritePaths=-{path}"
            )
    return "the service can reach every path in the settings"


def check_memory(settings: Settings) -> str:
    """Not by /proc/cgroups, which newer kernels leave the controller out of even when it is on."""
    controllers = memory.CGROUPS / "cgroup.controllers"
    if not controllers.exists() or "memory" not in controllers.read_text().split():
        raise UsageError(
            "The kernel's memory controller is off, so nothing caps the service's memory. Add "
            "cgroup_enable=memory to the end of the one line in /boot/firmware/cmdline.txt, and restart."
        )
    return f"the service is capped at {' '.join(_rules()['MemoryMax'][-1:]) or 'no limit'}"


def _rules() -> dict[str, list[str]]:
    """The words of each key in the unit and its drop-ins. As in systemd, an empty value clears the key."""
    rules: dict[str, list[str]] = defaultdict(list)
    for file in (UNIT, *sorted(UNIT.with_name(f"{UNIT.name}.d").glob("*.conf"))):
        for key, equals, value in (line.strip().partition("=") for line in file.read_text().splitlines()):
            if equals and not key.startswith(("#", ";")):
                rules[key.strip()] = [*rules[key.strip()], *shlex.split(value)] if value.strip() else []
    return rules


def _is_on(words: list[str]) -> bool:
    return bool(words) and words[-1] not in _OFF


def _is_under(path: Path, tops: list[str]) -> bool:
    return any(Path(os.path.realpath(path)).is_relative_to(top.lstrip("-+").split(":")[0]) for top in tops)
