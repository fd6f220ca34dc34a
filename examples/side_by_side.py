"""Grow the plain and the compact triangle under the same conditions, and draw a typical run of each.

This makes the picture in the README.
"""

import matplotlib.pyplot as plt

import verify

CONDITIONS = {"gse": 6.9, "size": 64, "boundary": 0.5}
RUNS = 21

figure, panels = plt.subplots(1, 2, figsize=(8, 4.25), layout="constrained")
for panel, scheme in zip(panels, ("plain", "compact"), strict=True):
    runs = verify.simulate("triangle", scheme=scheme, runs=RUNS, **CONDITIONS).runs
    ranked = sorted(runs, key=lambda run: run.mismatches)
    print(f"Mismatches in the {RUNS} {scheme} runs:", *(run.mismatches for run in ranked))

    # A run's own seed grows it again. The median run is neither the luckiest nor the worst.
    median = ranked[RUNS // 2]
    (again,) = verify.simulate("triangle", scheme=scheme, run_seed=median.seed, **CONDITIONS).assemblies
    panel.imshow(plt.imread(verify.write_picture(again, f"{scheme}.png", errors=True)))
    panel.set_title(f"The {scheme} tile set")
    panel.set_axis_off()
figure.savefig("side-by-side.png", dpi=110)
print("Wrote side-by-side.png")
