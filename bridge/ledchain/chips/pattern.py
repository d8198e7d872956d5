"""The pattern by which people tell a chain's colour order and length."""

import numpy as np

from ledchain.chips.frame import Bytes

USUAL_COUNT = 600

# Dim, as neither the chain's length nor its supply is known: about 0.7 mA an LED.
_MARK_PWM, _PLAIN_PWM = 24, 2


def pattern(channels: int, count: int) -> Bytes:
    """One channel on each of the first LEDs. Every 10th LED is as the first, and every 100th as the second."""
    pwm = np.full((channels, count), _PLAIN_PWM, np.uint8)
    marks = np.eye(channels, dtype=np.uint8) * _MARK_PWM
    pwm[:, 9::10], pwm[:, 99::100], pwm[:, :channels] = marks[:, :1], marks[:, 1:2], marks
    return pwm
