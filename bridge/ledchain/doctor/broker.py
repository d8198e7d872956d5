"""Whether the broker can be reached, trusted and logged in to."""

from ledchain.doctor import Finding
from ledchain.mqtt.client import BrokerError
from ledchain.mqtt.remote import open_remote
from ledchain.mqtt.settings import MqttSettings

TIMEOUT_S = 8


async def check_broker(settings: MqttSettings) -> Finding:
    try:
        async with open_remote(settings, TIMEOUT_S):
            pass
    except BrokerError as error:
        fact, _, mend = str(error).rpartition(": check ")
        return Finding(f"MQTT: {fact or error}", f"check {mend}" if fact else "read the broker's log")
    login = f"accepts the login {settings.username}" if settings.username else "needs no login"
    return Finding(
        f"MQTT: the broker at {settings.address} {login}{', and its certificate is good' * bool(settings.tls)}"
    )
