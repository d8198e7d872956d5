"""The integration's actions, from their forms to the messages that they send."""
