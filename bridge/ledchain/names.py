"""Ids made from names."""

import re
import unicodedata


def slug(text: str) -> str:
    """An id made from a name; empty where the name has no Latin letter or digit."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(char for char in letters if not unicodedata.combining(char))
    return re.sub(r"[^a-z0-9]{2,}|[^a-z0-9-]", "_", plain).strip("_-")[:100]


def id_from_name(name: str, *, segment: bool = False) -> str:
    """The name's slug or, where that is no id, the slug of its spelling in Latin letters.

    A number is no id for a segment, as it is the address of an LED. The caller must still refuse the result where
    it is empty or such a number, as for `!!!` and `7`.
    """
    plain = slug(name)
    if plain and not (segment and plain.isdigit()):
        return plain
    from anyascii import anyascii  # most configs never need it

    return slug(anyascii(unicodedata.normalize("NFC", name)))
