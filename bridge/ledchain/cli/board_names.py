"""A board, as somebody types it."""

import re

from ledchain.config.device import board_address
from ledchain.output.base import BoardAddress

_WEB_PAGE = re.compile(r"https?://([^/?#]*).*", re.DOTALL)
_BARE = re.compile(r"(?!spi)(localhost|wled[^/]*|[^/.:]+[.:][^/]*)/?")


def typed_board(text: str) -> BoardAddress | None:
    """From ddp://host, a bare address, or that of the board's web page. None for anything else. Raises ValueError."""
    word = text.strip().lower()
    if word.startswith("ddp://"):
        return board_address(word.removeprefix("ddp://"))
    if page := _WEB_PAGE.fullmatch(word):
        return BoardAddress(board_address(page[1]).host)  # the page's port is not that of DDP
    return board_address(word) if _BARE.fullmatch(word) else None
