"""The variables and rows of each certificate model, in terms of the monomial model.

An outside checker thus confirms the reductions too, and takes neither on faith.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from partsym_opt.proving.exports.vipr_file import Derivations, Multipliers, Terms
from partsym_opt.proving.formulations.levels import level_members, level_row
from partsym_opt.proving.formulations.monomial import order_name
from partsym_opt.proving.formulations.orbit import count_name
from partsym_opt.proving.problem.classes import inner_bits, representatives
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.orbits import orbit_of


class Unreduced:
    """A certificate in the monomial model itself."""

    def __init__(self, proof: Derivations, instance: Instance) -> None:
        self.proof, self.m, self.t = proof, instance.m, instance.t
        self.monomials = [int(name[1:]) for name in proof.model.bounds if name.startswith("u")]
        self._sums = level_members(proof.model.bounds, instance)

    def members(self, variable: str) -> Sequence[str]:
        """The monomial model's variables that add up to this one."""
        return self._sums.get(variable, [variable])

    def cite(self, row: str, multiplier: int) -> tuple[Terms, Multipliers]:
        """A row's terms in the certificate's variables, and constraints that give its multiple."""
        if row in self._sums:  # it only defines a count, and becomes 0 = 0
            return level_row(row, self._sums[row]).terms, {}
        return self._cite(row, multiplier)

    def _cite(self, row: str, multiplier: int) -> tuple[Terms, Multipliers]:
        return self.proof.model.rows[row].terms, {self.proof.rows[row]: multiplier}


class Orbits(Unreduced):
    """A count is a sum of monomials, and each row is a sum of rows."""

    def __init__(self, proof: Derivations, instance: Instance) -> None:
        super().__init__(proof, instance)
        self._sums = defaultdict(list, D=["D"])
        for row in self.monomials:
            self._sums[count_name(orbit_of(row, self.m, self.t))].append(f"u{row}")

    def _cite(self, row: str, multiplier: int) -> tuple[Terms, Multipliers]:
        derivatives = [f"d{a}" for a in range(1, self.m + 1)]
        sums = {"size": ["size"], "targets": derivatives[: self.t], "others": derivatives[self.t :]}
        parts = [self.proof.model.rows[name].terms for name in sums[row]]
        terms = {y: sum(part.get(us[0], 0) for part in parts) for y, us in self._sums.items()}
        return terms, {self.proof.rows[name]: multiplier for name in sums[row]}


class Classes(Unreduced):
    """Each monomial is shown equal to its representative, and then replaced by it."""

    def __init__(self, proof: Derivations, instance: Instance) -> None:
        super().__init__(proof, instance)
        heads = representatives(instance.profile)
        self._head = {f"u{i}": f"u{heads[i]}" for i in self.monomials}
        self._sums = level_members(dict.fromkeys(self._head.values()), instance)
        self._folded: dict[tuple[str, int], tuple[Terms, int]] = {}
        self._origin: dict[str, str] = {}
        for name in proof.rows:
            if name.startswith("o"):
                i, j = (heads[int(row)] for row in name[1:].split("_"))
                self._origin.setdefault(order_name(i, j), name)
        self._gaps = self._equalities(inner_bits(instance.profile))

    def _cite(self, row: str, multiplier: int) -> tuple[Terms, Multipliers]:
        sign = -1 if multiplier < 0 else 1
        if (row, sign) not in self._folded:
            self._folded[row, sign] = self._fold(self._origin.get(row, row), sign)
        terms, number = self._folded[row, sign]
        return terms, {number: abs(multiplier)}

    def _fold(self, row: str, sign: int) -> tuple[Terms, int]:
        """Derive one direction of a row, over the representatives alone."""
        terms, _, rhs = self.proof.model.rows[row]
        folded: Counter[str] = Counter()
        multipliers = {self.proof.rows[row]: sign}
        for name, c in terms.items():
            folded[self._head.get(name, name)] += c
            if name in self._gaps:
                multipliers[self._gaps[name][sign * c < 0]] = abs(c)
        signed = {name: sign * c for name, c in folded.items()}
        return folded, self.proof.combine(signed, sign * rhs, multipliers)

    def _equalities(self, bits: list[int]) -> dict[str, tuple[int, int]]:
        """For each other member u of a class, derive head - u >= 0 and u - head >= 0."""
        step: dict[int, int] = {}  # a swap that brings each monomial nearer to its head
        back: dict[int, int] = {}
        for bit in bits if len(self.monomials) > 1 else ():
            a = self.m - bit - 1
            swaps = {i: i ^ 3 << bit for i in self.monomials if i >> bit & 3 == 1}
            wanted = [i for i in swaps if i not in step]
            step |= {i: swaps[i] for i in wanted}
            # The differences u_i - u_j of all these swaps add up to d_a - d_(a+1) = 0.
            rows = {f"d{a}": 1, f"d{a + 1}": -1} if a < self.t else {f"e{a}": 1}
            total = {self.proof.rows[name]: sign for name, sign in rows.items()}
            back |= self._reversed(swaps, wanted, list(swaps), total)
        gaps: dict[str, tuple[int, int]] = {}
        for i in sorted(step, reverse=True):
            name, up, down = f"u{i}", self.proof.rows[order_name(i, step[i])], back[i]
            if nearer := gaps.get(f"u{step[i]}"):
                head = self._head[name]
                up = self.proof.combine({head: 1, name: -1}, 0, {up: 1, nearer[0]: 1})
                down = self.proof.combine({head: -1, name: 1}, 0, {down: 1, nearer[1]: 1})
            gaps[name] = up, down
        return gaps

    def _reversed(
        self, swaps: dict[int, int], part: list[int], whole: list[int], total: Multipliers
    ) -> dict[int, int]:
        """From the sum of u_i - u_j >= 0 over `whole`, derive each term of `part` by halving."""
        if not part:
            return {}
        rest = {self.proof.rows[order_name(i, swaps[i])]: 1 for i in set(whole).difference(part)}
        terms = {f"u{i}": 1 for i in part} | {f"u{swaps[i]}": -1 for i in part}
        number = self.proof.combine(terms, 0, {**total, **rest})
        if len(part) == 1:
            return {part[0]: number}
        middle = len(part) // 2
        first = self._reversed(swaps, part[:middle], part, {number: 1})
        return first | self._reversed(swaps, part[middle:], part, {number: 1})


REDUCTIONS = {"monomial": Unreduced, "orbit": Orbits, "symmetric": Classes}
