"""The stages of training, as `recipe.toml` names them."""

import tomllib
from collections.abc import Container
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Stage:
    """One run of a line model's training. `recipe.toml` explains the fields."""

    name: str
    shares: dict[str, float]
    steps: int = 0
    stretches: int = 0
    rate: float = 0
    cooling: float = 0
    roughness: tuple[float, float] = 0, 0
    start: str = ""
    blend: tuple[str, float] | None = None
    widths: tuple[int, ...] = ()
    ranks: tuple[int, ...] = ()
    teachers: tuple[str, ...] = ()
    partner: str = ""
    repeats: int = 0
    agreement: float = 0
    kept: bool = False


def recipe() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("recipe.toml").read_text(encoding="utf-8"))


def stage_named(name: str) -> Stage:
    fields = recipe()["stage"][name]
    shares = _shares_of(fields.pop("mix")) if "mix" in fields else {}
    return Stage(name=name, shares=shares, **fields)


def _shares_of(mix: str) -> dict[str, float]:
    shares = recipe()["mix"][mix]
    return _shares_of(shares.pop("amends")) | shares if "amends" in shares else shares


def stages_up_to(name: str, done: Container[str] = ()) -> list[Stage]:
    """A stage, after all those whose weights it needs, but for those that are `done`."""
    if name not in recipe()["stage"] or name in done:
        return []
    stage = stage_named(name)
    sources = stage.start, *stage.teachers, stage.partner, stage.blend[0] if stage.blend else ""
    earlier = {each.name: each for source in sources for each in stages_up_to(source, done)}
    return [*earlier.values(), stage]
