"""Says once in the log when an output's fault begins, and once when it ends."""

import logging

from .payloads import ChainState


def log_faults(logger: logging.Logger, chain: str, before: ChainState | None, after: ChainState) -> None:
    old, new = _faults(before) if before else {}, _faults(after)
    for (number, device), fault in new.items():
        if fault != old.get((number, device)):
            logger.info("Output %d (%r) of chain %s has a fault: %r", number, device, chain, fault)
    for number, device in sorted(old.keys() - new.keys()):
        logger.info("The fault of output %d (%r) of chain %s is over", number, device, chain)


def _faults(state: ChainState) -> dict[tuple[int, str], str]:
    """None for a chain's only output: its fault is logged as the chain's."""
    return {(each.output, each.device): each.fault for each in state.faults} if len(state.outputs) > 1 else {}
