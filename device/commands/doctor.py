"""`warraq doctor`: check the set-up, and say how to mend each fault."""

import argparse

from ...core.errors import WarraqError
from ..runtime.console import printable
from ..settings import Settings
from .flags import add_handheld_flags, add_serial_flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_serial_flags(parser)
    add_handheld_flags(parser)


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    """Every check runs. The exit code is that of the first fault."""
    from ..doctor import handheld, hardware, sandbox, software, storage, unit

    checks = {
        "cache": software.check_cache,
        "models": software.check_models,
        "camera": hardware.check_camera,
        "port": hardware.check_port,
        "pins": hardware.check_pins,
        "permissions": storage.check_permissions,
        "sandbox": sandbox.check_sandbox,
        "disk": storage.check_disk,
        "journal": storage.check_journal,
    }
    # These have a row only where they apply, so that a desk stand's list stays short.
    checks |= {"memory": sandbox.check_memory} if unit.is_for_the_service(settings) else {}
    checks |= handheld.checks_for(settings)
    code = 0
    for name, check in checks.items():
        try:
            verdict, words = "ok", check(settings)
        except hardware.NotChecked as reason:
            verdict, words = "-", str(reason)
        except WarraqError as fault:
            verdict, words, code = "FAULT", str(fault), code or fault.exit_code
        except OSError as fault:
            advice = "Run the doctor as the service's user: sudo -u warraq warraq doctor"
            verdict, words, code = "FAULT", f"{fault}. {advice}", code or 1
        except Exception as fault:  # A damaged installation can fail in any way.
            verdict, words, code = "FAULT", f"{fault!r}. Install Warraq again.", code or 1
        print(f"{verdict:6}{name:13}{printable(words)}", flush=True)
    return code
