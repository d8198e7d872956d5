"""The bridge's side of MQTT: topics, payloads and the connection."""
