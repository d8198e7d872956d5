"""Turns what Home Assistant asks of many lights at once, by a scene, an area or a group, into batches."""
