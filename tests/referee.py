"""Recompute the numbers of a printed proof from its text alone, with monomials as sets.

It shares no code with the package. Each check returns how many claims it confirmed.
"""

import re
from collections import Counter
from functools import cache
from itertools import combinations
from math import comb

_VARIABLES = r"(?:(?:x\d+)+|\b1\b)"


def evaluate(formula, **values):
    formula = re.sub(r"(?<![a-zA-Z\d])(\d+)(?=[a-zA-Z(])", r"\1*", formula)
    return eval(re.sub(r"(?<![<>])=", "==", formula), {}, values)


def monomial(name):
    return frozenset(map(int, re.findall(r"x(\d+)", name)))


@cache
def all_monomials(m, r):
    return [frozenset(c) for d in range(r + 1) for c in combinations(range(1, m + 1), d)]


def steps_down(f, m, decreasing):
    yield from (f - {a} for a in f)
    yield from (f - {a} | {a + 1} for a in f if decreasing and a < m and a + 1 not in f)


def closure(tops, steps):
    found, new = set(), set(tops)
    while new:
        found |= new
        new = {g for f in new for g in steps(f)} - found
    return found


class Referee:
    def __init__(self, text, instance):
        self.text, self.instance = text, instance
        self.flat = " ".join(text.split())
        self.m, self.t, self.r, self.k = instance.m, instance.t, instance.r, instance.k

    def check(self):
        checks = (self.arithmetic, self.weights, self.counts, self.code, self.harper, self.cases)
        return Counter({check.__name__: sum(1 for _ in check()) for check in checks})

    def kind(self, f):
        return sum(a <= self.t for a in f), sum(a > self.t for a in f)

    def size(self, l, j):
        return comb(self.t, l) * comb(self.m - self.t, j) * (l + j <= self.r)

    def types(self):
        return [(l, j) for l in range(self.t + 1) for j in range(self.m - self.t + 1)]

    def arithmetic(self):
        """Each relation between plain numbers holds."""
        number = r"-?\d+(?:(?:\*| [-+] )\d+)*"
        pattern = rf"(?:most|least|to|dimension) ({number}(?: (?:=|<|>|>=) {number})+)[,.]"
        for relation in re.findall(pattern, self.flat):
            assert evaluate(relation), relation
            yield

    def weights(self):
        pattern = r"the weight (.*?)\. .*? So ([^,]*?) <= (\d+), "
        pattern += r"(?:that is, .*?\bD ([<>]=) (-?\d+)|which)"
        for weight, total, most, sign, limit in re.findall(pattern, self.flat):
            of = {(l, j): evaluate(weight, l=l, j=j) for l, j in self.types()}
            assert int(most) == sum(max(w, 0) * self.size(*kind) for kind, w in of.items())
            base, per_l, per_j = (evaluate(weight, l=l, j=j) for l, j in ((0, 0), (1, 0), (0, 1)))
            for dim in (0, 1):
                others = (per_j - base) * (self.m - self.t) * (dim + 1)
                assert (
                    evaluate(total, D=dim) == base * self.k + (per_l - base) * self.t * dim + others
                )
            if sign:
                beyond = int(limit) + (1 if sign == "<=" else -1)
                assert evaluate(total, D=int(limit)) <= int(most) < evaluate(total, D=beyond)
            yield

    def counts(self):
        """The table of types makes k monomials, with the stated sums."""
        for table in re.findall(r"how many\n(.*?)\n\n", self.text, re.DOTALL):
            taken = {}
            for line in table.splitlines():
                levels, others, share = re.split(r"  +", line.strip())
                spans = [
                    range(int(part.split()[0]), int(part.split()[-1]) + 1)
                    if part[0].isdigit()
                    else range(self.m + 1)
                    for part in (levels, others)
                ]
                sizes = {(l, j): self.size(l, j) for l in spans[0] for j in spans[1]}
                assert sum(sizes.values()) == int(share.split()[-1])
                taken |= sizes if "all" in share else dict.fromkeys(sizes, int(share.split()[0]))
            assert sum(taken.values()) == self.k
            for at, letter in enumerate("lj"):
                for total in re.findall(rf"values of {letter} add up to (\d+)", self.flat):
                    assert int(total) == sum(kind[at] * count for kind, count in taken.items())
            yield

    def code(self):
        pattern = (
            r"Take the (?:code|smallest (.*?) code) that \w+ (.*?)\. It .*? d1 [^,]*?= (\d+)[,. ]"
        )
        for kind, names, dim in re.findall(pattern, self.flat):
            code = set(map(monomial, re.findall(_VARIABLES, names)))
            if kind:
                code = closure(
                    code, lambda f, kind=kind: steps_down(f, self.m, kind == "decreasing")
                )
            assert len(code) == self.k
            assert {sum(a in f for f in code) for a in range(1, self.t + 1)} == {int(dim)}
            for words in re.findall(r"add up to A = (\d+)", self.flat):
                assert sum(map(self.words, code)) == int(words)
            yield

    def words(self, g):
        degree, exponent = re.search(
            r"g of degree (\d+), put v\(g\) = 2\^\((\d+)", self.flat
        ).groups()
        return 2 ** (int(exponent) - sum(g)) if len(g) == int(degree) else 0

    def harper(self):
        others = self.m - self.t
        for n, value in set(re.findall(r"H\((\d+)\) = (\d+)", self.flat)):
            first = all_monomials(others, others)[: int(n)]
            assert len({*first, *(f ^ {a} for f in first for a in range(1, others + 1))}) == int(
                value
            )
            yield

    def cases(self):
        """Each total of a table of classes, from the conditions and the formula for c(f)."""
        found = re.search(r"For each (class|monomial f) of degree at most (\d+)", self.flat)
        if not found:
            return
        sizes = reversed(self.instance.profile) if found[1] == "class" else [1] * self.m
        block = [at for at, size in enumerate(sizes) for _ in range(size)]
        classes = {}
        for f in all_monomials(self.m, int(found[2])):
            classes.setdefault(tuple(block[a - 1] for a in sorted(f)), []).append(f)
        name = {f: key for key, members in classes.items() for f in members}
        decreasing = self.instance.structure == "decreasing"
        down = {
            key: {name[g] for f in members for g in steps_down(f, self.m, decreasing)}
            for key, members in classes.items()
        }
        for case in re.split(r"(?=Case \d+\.|An example\.|None is better|None as good)", self.flat):
            stated = re.search(
                r"c\(f\) is (.*?)\. Each term on the left is at (\w+) 0, except", case
            )
            if not stated or "Summarised" in case:
                continue
            ones, zeros = (
                {name[monomial(f)] for f in re.findall(rf"u\(({_VARIABLES})\) = {v}", case)}
                for v in (1, 0)
            )
            ones = closure(ones, down.get)
            extreme, total = max if stated[2] == "most" else min, 0
            for key, members in classes.items():
                values = [1] if key in ones else [0] if closure([key], down.get) & zeros else [0, 1]
                c = self.coefficient(stated[1], members)
                for times, low, high in re.findall(r"(?:(\d+)\()?u\((\w+)\) - u\((\w+)\)", case):
                    c += int(times or 1) * (
                        (monomial(low) in members) - (monomial(high) in members)
                    )
                total += extreme(c * value for value in values)
            for end, c, product in re.findall(r"\b[DAn]\d* [<>]= (\d+) (-?\d+) (-?\d+)", case):
                assert int(end) * int(c) == int(product)
                total += int(product)
            assert total == int(re.search(r"that side is at \w+ (-?\d+)", case)[1])
            yield

    def coefficient(self, words, members):
        values = {f"s{a}": sum(a in f for f in members) for a in range(1, self.m + 1)}
        values |= {"s": len(members), "w": "w(f)" in words and sum(map(self.words, members))}
        c = evaluate(words.split(",")[0].replace("(f)", ""), **values)
        for sign, amount, l in re.findall(r"(plus|minus) (\d+) if l\(f\) = (\d+)", words):
            c += int(amount) * (1 if sign == "plus" else -1) * (self.kind(members[0])[0] == int(l))
        return c
