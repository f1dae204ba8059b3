# What the target `reference` keeps in results/reference/, and how far `verify` lets a fresh run move from it.
# Runs on one kind of processor are identical. These allow for the arithmetic of another.

# Verdicts must be equal. A computed number may move by its claim's own tolerance, or by this if it is more.
claims: {relative: 1.0e-4}

tables:
  fit_quality:
    files: "*/tables/fit_quality.csv"
    keys: [case, parameters]
    compare: {r2: {absolute: 0.01, relative: 1.0e-4}}

figures:
  ndovie_third_wave: ndovie/figures/figure_3.png
