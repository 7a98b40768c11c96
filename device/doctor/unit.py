"""Where deploy/install.sh puts the service."""

from pathlib import Path

from ..settings import Settings

UNIT = Path("/etc/systemd/system/warraq.service")
POWER_OFF_UNIT = UNIT.with_name("warraq-power-off.path")
STATE = Path("/var/lib/warraq")


def is_for_the_service(settings: Settings) -> bool:
    return settings.state == STATE and UNIT.exists()
