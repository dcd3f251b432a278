"""How to solve, as opposed to what."""

from dataclasses import dataclass
from numbers import Real

from partsym_opt.errors import InputError, require_choice, shown
from partsym_opt.limits import MAX_CODE_M, MAX_MODEL_M, require_m
from partsym_opt.names import DEFAULT_TIME_LIMIT, METHODS, MODELS
from partsym_opt.proving.problem.instance import Instance


@dataclass(frozen=True)
class Options:
    method: str | None = None
    model: str = "orbit"
    bound_only: bool = False
    time_limit: float = DEFAULT_TIME_LIMIT

    def __post_init__(self) -> None:
        if self.method is not None:
            require_choice("method", self.method, METHODS)
        require_choice("model", self.model, MODELS)
        if not isinstance(self.time_limit, Real) or not self.time_limit > 0:
            raise InputError(f"the time limit must be positive, not {shown(self.time_limit)}")
        if self.model == "monomial" and self.method in ("exact", "greedy"):
            raise InputError(f"--model monomial needs --method cpsat or ilp, not {self.method}")

    @property
    def by_default(self) -> bool:
        """Whether no method or model was asked for by name, so that any short cut will do."""
        return self.method is None and self.model == "orbit"

    def require_fits(self, instance: Instance) -> None:
        if instance.structure == "chain" and (self.method == "greedy" or self.model != "orbit"):
            option = "--method greedy" if self.method == "greedy" else f"--model {self.model}"
            raise InputError(f"{option} is for monomial codes, not for --structure chain")
        if instance.structure != "any":
            require_m(instance.m, MAX_MODEL_M, "structured codes")
            if self.bound_only:
                raise InputError("--bound-only keeps orbit counts, which cannot show a structure")
        if self.model == "monomial":
            require_m(instance.m, MAX_MODEL_M, "the monomial model", "use --model orbit")
        if not self.bound_only:
            require_m(instance.m, MAX_CODE_M, "explicit codes", "use --bound-only")
