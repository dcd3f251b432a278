"""The measuring half: channels, the simulator and its results. It never solves."""
