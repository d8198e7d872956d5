"""People's own effects. Their code is a guest: it runs in processes of its own, which can be waited for or killed.

folder → guest → pool ═╡ worker → guarded → the effect

The pool watches their threads with `helpers`, and the worker limits what they print with `chatter`.
"""
