"""The half of a proof which shows that no code does better, for each kind of certificate."""

from collections.abc import Iterator

from partsym_opt.proving.certificates.chain import chain_system
from partsym_opt.proving.certificates.system import System, monomial_system, named_system
from partsym_opt.proving.explaining.analysis import Analysis, analyse
from partsym_opt.proving.explaining.chains import chain_limits, chain_unknowns
from partsym_opt.proving.explaining.classes import class_unknowns, word_count
from partsym_opt.proving.explaining.counting import counting_proof, is_counting, type_sizes
from partsym_opt.proving.explaining.document import Block, Paragraph
from partsym_opt.proving.explaining.unknowns import (
    level_unknowns,
    orbit_unknowns,
    symmetry,
)
from partsym_opt.proving.problem.certificate import Design
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.solution import Solution


def no_smaller_projection(solution: Solution) -> Iterator[Block]:
    """Show that no admissible code lies below the lower bound, or that there is none."""
    instance, certificate, bound = solution.instance, solution.certificate, solution.lower_bound
    chains = instance.structure == "chain"
    if certificate is None or bound == 0:
        yield Paragraph("A dimension is never negative.", "The lower bound")
        if chains:
            yield from chain_unknowns(instance, chain_system(instance, 1))
        return
    if is_counting(certificate):
        yield from counting_proof(instance, certificate)
    else:
        distance, model = instance.min_distance or 1, certificate.model
        system = chain_system(instance, distance) if chains else named_system(instance, model)
        caps = {} if bound is None else {"D": bound - 1}
        analysis = analyse(instance, system, caps, certificate.steps)
        yield from _setting(instance, system, model, instance.r, [analysis])
        if bound is None:
            yield Paragraph("We show that these relations have no solution.", "The contradiction")
        else:
            yield Paragraph(rf"Suppose that $D \le {bound - 1}$.", "The lower bound")
        if chains:
            yield from chain_limits(instance, distance)
        yield from analysis.blocks
        outcome = "There is no solution." if bound is None else rf"Hence $D \ge {bound}$."
        yield Paragraph(outcome, "Conclusion")
    code = "chain" if chains else "monomial code"
    if bound is None:
        yield Paragraph(f"So no {code} is admissible.")
    elif solution.design is not None:
        yield Paragraph(rf"So no admissible {code} has $D \le {solution.design.max_projected}$.")


def no_better_design(instance: Instance, design: Design, dim: int) -> Iterator[Block]:
    """Show that no code within the cap is better, and none as good has a smaller projection."""
    cap, distance, words = design.max_projected, design.min_distance or 1, design.min_weight_count
    degree = instance.m + 1 - distance.bit_length()
    if words is None:
        systems = chain_system(instance, distance + 1), chain_system(instance, distance)
        caps = {"D": cap}, {"D": dim - 1}
        limits = [list(chain_limits(instance, least)) for least in (distance + 1, distance)]
        better = f"the designed distance exceeds ${distance}$"
        as_good = f"the designed distance is ${distance}$"
    else:
        systems = (monomial_system(instance, degree, merge=True, words=True),) * 2
        caps = {"D": cap, "A": words - 1}, {"D": dim - 1, "A": words}
        limits = [[], []]
        better = rf"$A \le {words - 1}$. This covers a larger distance, as well as fewer words"
        as_good = rf"$A \le {words}$"
        yield word_count(instance.m, degree)
    first = analyse(instance, systems[0], caps[0], design.no_better or ())
    second = analyse(instance, systems[1], caps[1], design.no_smaller or ())
    model = "chain" if words is None else "symmetric"
    yield from _setting(instance, systems[0], model, degree, [first, second])
    yield Paragraph(rf"Suppose that $D \le {cap}$ and {better}.", "None is better")
    yield from limits[0] + first.blocks
    yield Paragraph(
        rf"Suppose that $D \le {dim - 1}$ and {as_good}.", "None as good has a smaller projection"
    )
    yield from limits[1] + second.blocks


def _setting(
    instance: Instance, system: System, model: str, degree: int, analyses: list[Analysis]
) -> Iterator[Block]:
    """Introduce the unknowns and the relations that the case analyses cite."""
    if model == "chain":
        yield Paragraph("Take an admissible chain, and let $D$ be its projected dimension.")
        yield from chain_unknowns(instance, system)
        return
    yield Paragraph("Let $C$ be admissible, with projected dimension $D$.")
    if model == "orbit":
        yield type_sizes(instance)
        yield from orbit_unknowns(instance, system)
        return
    merged = model != "monomial" and instance.structure == "decreasing"
    merged = merged and max(instance.profile) > 1
    if merged and not instance.blocks:
        yield symmetry()
    if model != "levels":
        cited = set().union(*(analysis.cited for analysis in analyses))
        yield from class_unknowns(instance, system, merged, degree, cited)
    if model == "levels" or any(analysis.by_levels for analysis in analyses):
        yield from level_unknowns(instance, system.coarser or system)
