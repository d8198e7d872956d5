"""The names of `ledchain.mqtt.senders`."""

from ledchain.messages.senders import SWITCH_KEYS as SWITCH_KEYS
from ledchain.messages.senders import Message as Message
from ledchain.messages.senders import recognise as recognise
from ledchain.messages.senders import tidied as tidied
from ledchain.messages.senders import without_readings as without_readings
