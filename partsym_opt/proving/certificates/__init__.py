"""The checker: integers and the standard library, and no code from the models or constructors.

To audit it, read system.py, refutation.py, witness.py, chain.py and checker.py, in that order.
"""
