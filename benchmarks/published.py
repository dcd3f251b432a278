"""Our error rates on the Gaussian channel, beside those that others have published."""

from math import sqrt

from measure import report

from partsym_opt import simulate

SIONNA = "Sionna's tutorial on 5G channel coding"
HYPERCUBE = "btue113/ECC-HyperCube"

# The errors and frames at each Eb/N0.
PUBLISHED = [
    ("5g:7,64", "scl:8", SIONNA, {2: (1026, 10000), 2.5: (1082, 30000), 3: (1015, 130000)}),
    ("5g:8,128", "scl:8", SIONNA, {2: (105, 3000), 2.5: (101, 19000), 3: (43, 100000)}),
    ("rm:3,7", "scl:8", SIONNA, {2: (1295, 20000), 2.5: (1025, 50000), 3: (1056, 220000)}),
    ("5g:9,256", "scl:8", HYPERCUBE, {2: (100, 8712), 2.5: (100, 155001)}),
    ("rm:3,7", "ae:8x4", HYPERCUBE, {2: (100, 5362), 2.5: (100, 26871)}),
]


def main() -> None:
    for code, decoder, source, points in PUBLISHED:
        print(f"{code} under {decoder}, against {source}")
        for ours in simulate(code, channel="awgn", at=points, decoders=decoder, max_errors=2000):
            errors, frames = points[ours.point]
            pooled = (errors + ours.errors) / (frames + ours.frames)
            spread = sqrt(pooled * (1 - pooled) * (1 / frames + 1 / ours.frames))
            gap = (ours.fer - errors / frames) / spread
            report(
                f"  {ours.point} dB: {ours.fer:.3g} ({ours.ci_low:.3g} to {ours.ci_high:.3g})",
                f"theirs {errors / frames:.3g}, {gap:+.1f} standard errors",
            )


if __name__ == "__main__":
    main()
