"""Measure the triangle's error rates in two ways. The settings are small, so it is quick and rough."""

import verify

# The interior tiles alone, beside the rates that are counted from them.
steady = verify.rate("triangle", gse=4.9, precision=0.4)
print(steady)
verify.write_picture(steady.rates, "rates.png")

# Whole assemblies, grown from the seed. Run it again with more runs, and it reuses those in the folder.
seeded = verify.compare("triangle", gse="4.9:6.1:0.6", size=24, runs=3, boundary=0.5, out="triangle-sweep")
print(seeded)

# pandas.DataFrame(rows) and polars.DataFrame(rows) take these as they are.
rows = seeded.records("runs")
print(len(rows), "runs with the columns", ", ".join(rows[0]))
