"""Give names to the numbers that would fill a line each time that a proof uses them."""

import re

from partsym_opt.proving.explaining.document import Block, Formula, Paragraph, Table, sub

_LONG = re.compile(r"\d{25,}")  # a third of a line


def with_names(proof: list[Block], k: int) -> list[Block]:
    """The proof, after a list of its long numbers. The lemma has named k already.

    >>> proof = [Paragraph(f"${10**30} - {10**29} < {10**30 - 1}$")]
    >>> [block.text for block in with_names(proof, k=10**29)[1:]]
    ['z_1 = 1000000000000000000000000000000', '$z_1 - k < (z_1 - 1)$']
    """
    names = {k: "k"}

    def name(found: re.Match[str]) -> str:
        number = int(found[0])
        for near, sign in ((number - 1, "+"), (number + 1, "-")):
            if near in names and number not in names:
                return f"({names[near]} {sign} 1)"
        return names.setdefault(number, sub("z", len(names)))

    def shortened(block: Block) -> Block:
        if isinstance(block, Table):
            return block._replace(rows=[[_LONG.sub(name, c) for c in row] for row in block.rows])
        return block._replace(text=_LONG.sub(name, block.text))

    proof = list(map(shortened, proof))
    values = [Formula(f"{letter} = {number}") for number, letter in names.items() if number != k]
    return [Paragraph("We name the long numbers first:"), *values, *proof] if values else proof
