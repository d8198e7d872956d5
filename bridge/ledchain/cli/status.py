"""`ledchain status`."""

from collections.abc import Iterator

import click

from ledchain.cli.bridge_link import BridgeLink, describe_light, with_link
from ledchain.cli.output_lines import line_of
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
        lines += _chain_lines(chain, read(topics.chain(chain["id"], "state")))
        width = max(len(light["address"]) for light in chain["lights"])
        lines += [
            f"  {light['address']:<{width}}  {describe_light(read(topics.light(light['address'], 'state')))}"
            for light in chain["lights"]
        ]
    if info.get("chains") == []:
        lines.append("There is no chain yet: add one under Configure in Home Assistant")
    lines += [f"To fix: {found['fact']}: {found['fix']}" for found in read(topics.setup).get("findings", [])]
    click.echo("\n".join(map(printable, lines)))


def _chain_lines(chain: Json, state: Json) -> Iterator[str]:
    outputs = chain.get("outputs", [])  # an older bridge lists none
    if len(outputs) < 2:
        yield f"{chain['name']}: {chain['count']} × {chain['chip']}, {_describe_chain(state)}"
        return
    yield f"{chain['name']}: {chain['count']} LEDs on {len(outputs)} outputs, {_describe_chain(state)}"
    healths = state.get("outputs", [])
    if [health["device"] for health in healths] != [output["device"] for output in outputs]:
        healths = [{}] * len(outputs)  # around a reload, the state can be that of other outputs
    for number, (output, health) in enumerate(zip(outputs, healths, strict=True), 1):
        line = line_of(number, output["first"], output["count"], output["chip"], output["device"])
        yield f"  {line}{', reversed' if output['reverse'] else ''}, {_describe_output(health)}"


def _describe_output(health: Json) -> str:
    if health.get("available"):
        return "available"
    return f"UNAVAILABLE: {health['fault']}" if health.get("fault") else "not ready yet"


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
