"""Whether the broker can be reached, trusted and logged in to, and passes on and keeps a bridge's messages."""

import asyncio
import secrets

import aiomqtt

from ledchain.doctor import Finding
from ledchain.mqtt import refusals
from ledchain.mqtt.client import BrokerError, Client, connect, new_client_id
from ledchain.mqtt.echo import Echo
from ledchain.mqtt.settings import MqttSettings
from ledchain.mqtt.topics import Topics
from ledchain.tasks import first_of

TIMEOUT_S = 8


async def check_broker(settings: MqttSettings, bridge_id: str | None = None) -> Finding:
    """An ACL goes by the bridge's id, so without one no message is tried."""
    try:
        await _try_broker(settings, Topics(settings.base_topic, bridge_id) if bridge_id else None)
    except TimeoutError:
        fact = f"MQTT: the broker at {settings.address} did not answer in {TIMEOUT_S:g} s"
        return Finding(fact, "check `host`, `port`, `tls` and `protocol`")
    except BrokerError as error:
        fact, _, fix = str(error).rpartition(": check ")
        return Finding(f"MQTT: {fact or error}", f"check {fix}" if fact else "read the broker's log")
    good = [f"accepts the login {settings.username}" if settings.username else "needs no login"]
    if bridge_id:
        good.append("passes on and keeps the bridge's messages")
    if settings.tls:
        good.append("its certificate is good")
    return Finding(f"MQTT: the broker at {settings.address} {', and '.join(good)}")


async def _try_broker(settings: MqttSettings, topics: Topics | None) -> None:
    # A topic that no bridge listens to. The will is retained, like a bridge's, and clears it if we are cut off.
    echo = Echo(f"{topics.prefix if topics else ''}doctor/{secrets.token_hex(4)}", "test")
    will = aiomqtt.Will(echo.topic, "", qos=1, retain=True) if topics else None
    async with asyncio.timeout(TIMEOUT_S) as limit, connect(settings, echo.hear, new_client_id(), will) as client:
        if topics:
            limit.reschedule(asyncio.get_running_loop().time() + TIMEOUT_S)
            await first_of(client.lost(), _round_trip(client, echo, settings, topics))


async def _round_trip(client: Client, echo: Echo, settings: MqttSettings, topics: Topics) -> None:
    await client.listen([echo.topic])
    await client.send_confirmed(echo.topic, echo.payload, retain=True)
    came_back = await echo.came_back()
    kept = came_back and await echo.was_kept(client)
    await client.send_confirmed(echo.topic, "", retain=True)
    if not came_back:
        raise refusals.shut_out(settings, topics.prefix)
    if not kept:
        raise refusals.keeps_nothing(settings)
