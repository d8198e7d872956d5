"""From bytes to commands. It knows nothing of MQTT."""
