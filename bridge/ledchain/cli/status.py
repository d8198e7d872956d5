"""`ledchain status`."""

import click

from ledchain.cli.bridge_link import BridgeLink, describe_light, with_link
from ledchain.errors import printable
from ledchain.mqtt.payloads import Json, json_object


@click.command("status")
@with_link
async def command(link: BridgeLink) -> None:
    """Show a running bridge's chains and lights."""
    async with link.reach() as (remote, bridge_id):
        topics = remote.topics(bridge_id)
        await remote.ask(bridge_id, topics.ping, {})  # a retained `online` can outlive its bridge
        retained = await remote.retained(topics.info, *topics.states)

    def read(topic: str) -> Json:
        return json_object(retained.get(topic, b""))

    info = read(topics.info)
    lines = [f"{bridge_id}: online, ledchain {info.get('version')}"]
    for chain in info.get("chains", []):
        state = _describe_chain(read(topics.chain(chain["id"], "state")))
        lines.append(f"{chain['name']}: {chain['count']} × {chain['chip']}, {state}")
        width = max(len(light["address"]) for light in chain["lights"])
        lines += [
            f"  {light['address']:<{width}}  {describe_light(read(topics.light(light['address'], 'state')))}"
            for light in chain["lights"]
        ]
    click.echo("\n".join(map(printable, lines)))


def _describe_chain(state: Json) -> str:
    if not state.get("available"):
        return "UNAVAILABLE: " + (state.get("fault") or "see the bridge's log")
    flags = [flag for flag in ("sleeping", "limited", "live") if state.get(flag)]
    if not state.get("powered", True):
        flags.append("supply off")
    if preset := state.get("preset"):
        flags.insert(0, f"preset {preset}")
    asleep = [f"{state['leds_asleep']} asleep"] if state["leds_asleep"] else []
    digits = 2 if state["current_ma"] < 10 else 0
    return ", ".join([*flags, *asleep, f"about {state['current_ma']:.{digits}f} mA"])
