"""The keys of a sweep, which light commands, paintings and sleep share."""

from typing import Any

from ledchain.chain import Chain
from ledchain.errors import CommandError, quoted, suggestion
from ledchain.layout.spec import MAX_LEDS
from ledchain.layout.sweep import BY_SEGMENTS, MAX_SWEEP_S, Origin, Steps, Sweep
from ledchain.messages import fields

KEYS = ("sweep", "sweep_from", "sweep_steps")


def sweep_in(given: dict[str, Any]) -> Sweep | None:
    if given.keys().isdisjoint(KEYS):
        return None
    return Sweep(
        fields.number("sweep", given["sweep"], 0, MAX_SWEEP_S) if "sweep" in given else None,
        _origin(given["sweep_from"]) if "sweep_from" in given else None,
        _steps(given["sweep_steps"]) if "sweep_steps" in given else None,
    )


def require_heeded(sweep: Sweep | None, chain: Chain) -> None:
    """Raises CommandError if a key would do nothing on this chain."""
    if sweep is None:
        return
    if sweep.seconds is None and not chain.spec.sweep.seconds:
        key = "sweep_from" if sweep.origin else "sweep_steps"
        raise CommandError(f"{key} needs the seconds of a sweep beside it, as {chain.spec.id} has none of its own")
    if sweep.steps == BY_SEGMENTS and not chain.segments:
        raise CommandError(f"sweep_steps is segments, but {chain.spec.id} has none: make them, or give a number")


def _origin(value: object) -> Origin:
    if (word := fields.word(value)) not in list(Origin):
        raise CommandError(f"sweep_from cannot be {quoted(value)}: {suggestion(word, Origin)}")
    return Origin(word)


def _steps(value: object) -> Steps:
    if fields.word(value) == BY_SEGMENTS:
        return BY_SEGMENTS
    try:
        return fields.whole("sweep_steps", value, 1, MAX_LEDS)
    except CommandError:
        choices = f'"segments" or a whole number from 1 to {MAX_LEDS}'
        raise CommandError(f"sweep_steps must be {choices}, not {quoted(value)}") from None
