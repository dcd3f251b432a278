"""A user's own decoder, fitted to the simulator's protocol."""

import io
import pickle
import secrets
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from types import CodeType
from typing import Any

import cloudpickle
import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.codes.crc import crc_of
from partsym_opt.codes.matching import MatchedCode
from partsym_opt.decoders.kernels.layout import Words, bits_into_lanes, padded
from partsym_opt.decoders.protocol import ML_WRONG, Decisions, Frames
from partsym_opt.errors import InputError, shown

Factory = Callable[[Any], Any]

_PYTHON = f"Python {sys.version_info.major}.{sys.version_info.minor}"
_threads = threading.local()


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Notices bytecode, which would crash another version of Python."""

    wrote_bytecode = False

    def persistent_id(self, value: object) -> None:
        self.wrote_bytecode |= isinstance(value, CodeType)


class Plugged:
    """A factory under the user's name for it. It travels by value, so a notebook may define it."""

    def __init__(self, name: str, factory: Factory) -> None:
        self.name = name
        self._factory: Factory | None = factory
        self._pickled = b""
        self._needs: str | None = None  # the Python whose bytecode that holds
        self._token = secrets.token_hex(16)  # tells a worker this factory from an earlier namesake

    def pack(self) -> None:
        """Make it ready to be sent to other processes, as it is at this moment."""
        if self._pickled:
            return
        pickler = _Pickler(stream := io.BytesIO())
        try:
            pickler.dump(self._factory)
        except Exception as error:
            raise InputError(
                f"the decoder {self.name} cannot be sent to workers ({error});"
                " create what cannot be pickled inside the factory, or use workers=1"
            ) from error
        self._pickled, self._needs = stream.getvalue(), _PYTHON if pickler.wrote_bytecode else None

    def decoder_for(self, code: Code) -> "PluggedDecoder":
        """Each thread builds its own, so the user's class may keep state in itself."""
        if not hasattr(_threads, "build"):
            _threads.build = lru_cache(maxsize=64)(Plugged._build)
        decoder: PluggedDecoder = _threads.build(self, code)
        return decoder

    def _build(self, code: Code) -> "PluggedDecoder":
        if self._needs not in (None, _PYTHON):
            raise InputError(
                f"the decoder {self.name} travels as bytecode of {self._needs}, and a worker runs"
                f" {_PYTHON}; use one version of Python everywhere, or define the decoder at the"
                " top of a module that the workers can import"
            )
        with _blamed(self.name, "could not be loaded by a worker"):
            factory = pickle.loads(self._pickled) if self._factory is None else self._factory
        with _blamed(self.name, "could not be built"):
            built = factory(code)
        if not callable(getattr(built, "decode", None)):
            raise InputError(
                f"the decoder {self.name} has no decode method: its factory gave {shown(built)}"
            )
        return PluggedDecoder(self.name, code, built)

    def __getstate__(self) -> dict[str, Any]:
        self.pack()
        return vars(self) | {"_factory": None}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plugged) and self._token == other._token

    def __hash__(self) -> int:
        return hash(self._token)


class PluggedDecoder:
    """Trusts nothing that the user's `decode` returns."""

    def __init__(self, name: str, code: Code, theirs: Any) -> None:
        self._name, self._code, self._theirs = name, code, theirs
        size = getattr(theirs, "ensemble_size", None)
        self.ensemble_size = size if type(size) is int and size > 0 else None

    def outcomes(self, frames: Frames, points: Sequence[float]) -> Bits:
        verdicts = (self._judge(frames, at, self.decide(frames, at))[0] for at in points)
        return np.array(list(verdicts))

    def judged(self, frames: Frames, point: float) -> tuple[Decisions, Bits]:
        """A wrong word counts as detected if it is no codeword, or if `decode_checked` says so."""
        words = self.decide(frames, point)
        row, lanes = self._judge(frames, point, words)
        detected = np.zeros(padded(frames.count), bool)
        if len(wrong := np.flatnonzero(row)) and crc_of(self._code):
            passed = self._code.contains(words[wrong])
            if hasattr(self._theirs, "decode_checked"):
                llrs = frames.received(point)[wrong].astype(np.float64)
                with _blamed(self._name, "gave no words and flags from decode_checked"):
                    _, flags = self._theirs.decode_checked(llrs)
                    passed &= _as_array(flags).astype(bool).reshape(len(wrong))
            detected[wrong] = ~passed
        return Decisions(lanes, detected), row

    def _judge(self, frames: Frames, point: float, words: Bits) -> tuple[Bits, Words]:
        """The outcomes of words of the bits sent, and the mother's words that they stand for."""
        code = self._code
        whole = code.mother_words(words) if isinstance(code, MatchedCode) else words
        row = frames.judge(point, lanes := bits_into_lanes(whole))
        if whole is not words:  # the copies of a repeated bit may disagree
            row[(whole[:, code.positions] != words).any(axis=1)] = 1
        # ML would prefer a likelier word only if that is a codeword.
        if len(likelier := np.flatnonzero(row == ML_WRONG)):
            row[likelier[~code.contains(words[likelier])]] = 1
        return row, lanes

    def decide(self, frames: Frames, point: float) -> Bits:
        """The words for these frames. `decode` gets a copy of the LLRs, which it may overwrite."""
        llrs = np.array(frames.received(point), np.float64, order="C")
        shape = llrs.shape
        with _blamed(self._name, f"failed on a {self._code.parameters} code"):
            answer = self._theirs.decode(llrs)
        with _blamed(self._name, "returned something that is no array"):
            words = _as_array(answer)
        if words.shape != shape:
            found = f"the shape {words.shape}" if words.ndim else shown(answer)
            messages = words.shape == (shape[0], self._code.k)
            raise InputError(
                f"the decoder {self._name} returned {found}, but codewords have the shape {shape}"
                + ("; code.encode turns messages into codewords" if messages else "")
            )
        with _blamed(self._name, "returned entries that are no numbers"):
            strange = (words != 0) & (words != 1)
        if strange.any():
            value = shown(words[strange][:1].tolist()[0])
            raise InputError(f"the decoder {self._name} returned {value}, but a bit is 0 or 1")
        return np.asarray(words == 1).view(np.uint8)


def _as_array(answer: Any) -> NDArray[Any]:
    """Also takes words that come one by one, a sparse matrix, and a tensor on any device."""
    if isinstance(answer, Iterator):
        answer = list(answer)
    elif hasattr(answer, "toarray"):  # SciPy
        answer = answer.toarray()
    elif hasattr(answer, "detach"):  # PyTorch
        answer = answer.detach().cpu()
    return np.asarray(answer)


@contextmanager
def _blamed(name: str, what: str) -> Iterator[None]:
    """An exit from the user's code counts too, or it would pass for the end of the run."""
    try:
        yield
    except (Exception, SystemExit) as error:
        raise InputError(f"the decoder {name} {what}: {type(error).__name__}: {error}") from error
