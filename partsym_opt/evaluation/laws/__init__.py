"""What each channel does to a bit. Each row of the table of channels has a module here."""

from importlib import import_module

from partsym_opt.channels import channel_named
from partsym_opt.evaluation.laws.base import Law


def law_of(channel: str, point: float, rate: float) -> Law:
    """The channel at a point, for a code with so many payload bits for each bit sent."""
    channel_named(channel)
    law: type[Law] = import_module(f"{__name__}.{channel}").LAW
    return law(point, rate)
