"""The demand that can be delivered within limits, and the worst that a few failures can do to that."""
