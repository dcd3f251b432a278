"""The VIPR 1.0 file format of scipopt/vipr: a model, a point, and numbered derivations."""

from collections.abc import Iterator, Mapping

from partsym_opt.proving.formulations.model import Model, Values

Terms = Mapping[str, int]
Multipliers = Mapping[int, int]  # by the number of a constraint


class Derivations:
    """A growing proof about a model. Each step returns the number of its new constraint."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._column = {name: at for at, name in enumerate(model.bounds)}
        self._lines: list[str] = []
        self.lower = {v: self._add(f"lo_{v}", {v: 1}, "G", b[0]) for v, b in model.bounds.items()}
        self.upper = {v: self._add(f"hi_{v}", {v: 1}, "L", b[1]) for v, b in model.bounds.items()}
        self.rows = {
            name: self._add(name, terms, "E" if sense == "=" else "G", rhs)
            for name, (terms, sense, rhs) in model.rows.items()
        }
        self._given = len(self._lines)

    def assume(self, terms: Terms, sense: str, rhs: int) -> int:
        return self._derive(terms, sense, rhs, "asm")

    def combine(self, terms: Terms, rhs: int, multipliers: Multipliers) -> int:
        """Derive terms >= rhs as a linear combination."""
        return self._derive(terms, "G", rhs, f"lin {_sparse(multipliers)}")

    def unsplit(self, terms: Terms, rhs: int, cases: tuple[int, ...]) -> int:
        """Derive terms >= rhs from two cases, each a conclusion followed by its assumption."""
        return self._derive(terms, "G", rhs, "uns " + " ".join(map(str, cases)))

    def text(self, title: str, point: Values | None) -> Iterator[str]:
        """The file, claiming that the point is optimal, or without one that there is none."""
        count, objective = len(self._column), self.model.objective
        yield f"% {title}\nVER 1.0\nVAR {count}\n{' '.join(self._column)}\n"
        yield f"INT {count}\n{' '.join(map(str, range(count)))}\n"
        yield f"OBJ min\n1 {self._column[objective]} 1\nCON {self._given} {2 * count}\n"
        yield "".join(self._lines[: self._given])
        if point is None:
            yield "RTP infeas\nSOL 0\n"
        else:
            best = point[objective]
            yield f"RTP range {best} {best}\nSOL 1\ncode {self._vector(point)}\n"
        yield f"DER {len(self._lines) - self._given}\n"
        yield from self._lines[self._given :]

    def _derive(self, terms: Terms, sense: str, rhs: int, reason: str) -> int:
        number = len(self._lines)
        left = "OBJ" if terms == {self.model.objective: 1} else self._vector(terms)
        self._lines.append(f"c{number} {sense} {rhs} {left} {{ {reason} }} -1\n")
        return number

    def _add(self, name: str, terms: Terms, sense: str, rhs: int) -> int:
        self._lines.append(f"{name} {sense} {rhs} {self._vector(terms)}\n")
        return len(self._lines) - 1

    def _vector(self, terms: Terms) -> str:
        return _sparse({self._column[name]: c for name, c in terms.items()})


def _sparse(entries: Multipliers) -> str:
    pairs = [f"{index} {value}" for index, value in sorted(entries.items()) if value]
    return " ".join([str(len(pairs)), *pairs])
