"""An answer comes from a flag, else from the terminal, else from its default."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar

import click

T = TypeVar("T")


def can_ask() -> bool:
    return sys.stdin.isatty()


def answer(flags: dict[str, Any], key: str, question: str, read: Callable[[str], T], default: str | None = None) -> T:
    def checked(text: str) -> T:
        try:
            return read(text)
        except ValueError as error:
            raise click.BadParameter(f"that {error}", param_hint=f"--{key}") from None

    if flags[key] is not None:
        return checked(flags[key])
    if can_ask():
        typed: T = click.prompt(question, default, value_proc=checked, show_default=bool(default))
        return typed
    if default is None:
        raise click.UsageError(f"There is no terminal to ask on: give --{key}.")
    return checked(default)
