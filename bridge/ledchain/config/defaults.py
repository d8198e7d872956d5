"""The keys of a chain that are its outputs' defaults."""

from collections.abc import Callable, Sequence
from typing import NoReturn, TypeVar

from ledchain.config.section import Section

T = TypeVar("T")
D = TypeVar("D")


class Defaults:
    """A default counts for the outputs that it fits: a `speed_hz` passes over a board. It must fit one of them."""

    def __init__(self, chain: Section) -> None:
        self.chain = chain
        self._fitted: set[str] = set()
        self._overridden: dict[str, list[Callable[[str], object]]] = {}  # how each output read its own
        self._refusals: dict[str, ValueError] = {}

    def get(self, output: Section, key: str, read: Callable[[str], T], default: D, *, listed: bool = False) -> T | D:
        if key in output:
            self.overrides(output, key, read)
            return output.get(key, read, default, listed=listed)
        return self._default(key, read, default, listed=listed)

    def holder_of(self, output: Section, key: str) -> Section:
        """The section in which this output's value stands, or would."""
        return self.chain if key in self.chain and key not in output else output

    def overrides(self, output: Section, key: str, read: Callable[[str], object]) -> None:
        """Have the default checked even if no output takes it."""
        if key in output and output is not self.chain:
            self._overridden.setdefault(key, []).append(read)

    def refuse_misfits(self, outputs: Sequence[Section]) -> None:
        for key, reads in self._overridden.items():
            if all(key in output for output in outputs):
                for read in reads:
                    self._default(key, read, None, listed=True)
        for key, error in self._refusals.items():
            if key not in self._fitted:
                self.chain.get(key, refusing(str(error)), None, listed=True)

    def _default(self, key: str, read: Callable[[str], T], default: D, *, listed: bool) -> T | D:
        def read_if_it_fits(text: str) -> T | D:
            try:
                value = read(text)
            except ValueError as error:
                self._refusals.setdefault(key, error)
                return default
            self._fitted.add(key)
            return value

        return self.chain.get(key, read_if_it_fits, default, listed=listed)


def refusing(reason: str) -> Callable[[str], NoReturn]:
    """Reads a key that has no place here."""

    def read(_text: str) -> NoReturn:
        raise ValueError(reason)

    return read
