"""The curves of a figure, and their texts in its legend."""

from collections.abc import Mapping, Sequence
from pathlib import PurePath

from partsym_opt.channels import CHANNELS
from partsym_opt.errors import InputError, require_choice, shown
from partsym_opt.evaluation.error_rate import ErrorRate, falls_short

Curves = dict[tuple[str, str], list[ErrorRate]]  # by code and decoder
Labels = Mapping[str, str] | Sequence[str]


def curves_of(rows: list[ErrorRate]) -> tuple[str, Curves]:
    """The one channel, and its curves with those of each code together."""
    channels = sorted({rate.channel for rate in rows})
    if not channels:
        raise InputError("there are no results to draw")
    if len(channels) > 1:
        raise InputError(f"one figure cannot show several channels: {', '.join(channels)}")
    require_choice("the channel", channels[0], CHANNELS)
    codes = {code: at for at, code in enumerate(dict.fromkeys(rate.code for rate in rows))}
    curves: Curves = {}
    for rate in sorted(rows, key=lambda rate: codes[rate.code]):
        curves.setdefault((rate.code, rate.decoder), []).append(rate)
    return channels[0], curves


def code_texts(curves: Curves, given: Labels) -> dict[str, str]:
    """The text for each code, without its decoder."""
    short = _short_names(curves)
    labels = given if isinstance(given, Mapping) else {}
    return {code: str(labels.get(code, labels.get(name, name))) for code, name in short.items()}


def curve_texts(curves: Curves, given: Labels, name_decoders: bool) -> list[str]:
    """The text for each curve. Whatever it is, it tells if the decoder fell short of its name."""
    short, codes = _short_names(curves), code_texts(curves, given)
    if not isinstance(given, Mapping):
        texts = [given] if isinstance(given, str) else list(given)
        if len(texts) != len(curves):
            raise InputError(f"there are {len(curves)} curves, but {len(texts)} labels")
        given = {", ".join(curve): text for curve, text in zip(curves, texts, strict=True)}
    known, texts = set[str](), []
    for (code, decoder), curve in curves.items():
        whole = [f"{code}, {decoder}", f"{short[code]}, {decoder}"]
        known |= {code, short[code], decoder, *whole}
        text, shortfall = codes[code], _shortfall(curve)
        if decoder and (name_decoders or shortfall or decoder in given):
            text += f", {given.get(decoder, decoder)}"
        texts.append(str(given.get(whole[0], given.get(whole[1], text))) + shortfall)
        texts[-1] += " (upper bound)" * any(rate.is_upper_bound for rate in curve)
    if unknown := [name for name in given if name not in known]:
        names = "; ".join(", ".join(filter(None, curve)) for curve in curves)
        raise InputError(f"there is no {shown(unknown[0])} to label; the curves are {names}")
    return texts


def _shortfall(curve: list[ErrorRate]) -> str:
    """A code that is designed for each point can have another ensemble at each."""
    if not any(falls_short(rate.decoder, rate.ensemble_size) for rate in curve):
        return ""
    sizes = sorted({rate.ensemble_size for rate in curve if rate.ensemble_size})
    return f" ({sizes[0]}{f' to {sizes[-1]}' if sizes[1:] else ''} automorphisms)"


def _short_names(curves: Curves) -> dict[str, str]:
    """Drop the folder and the .json, unless that makes two names alike."""
    short = {code: PurePath(code).stem if code.endswith(".json") else code for code, _ in curves}
    return short if len(set(short.values())) == len(short) else {code: code for code in short}
