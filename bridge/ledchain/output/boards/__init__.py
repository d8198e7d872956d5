"""Streaming frames over DDP to boards, above all those that run WLED."""
