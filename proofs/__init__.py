"""The claims of Tanabe, Suzuki and Masuda, "Indirect reciprocity with trinary reputations".

Only what the paper prints is stored here. Every verdict is computed, through the public API of
`exact` alone, so any of these files can serve as a pattern for `exact verify --from`.
"""

# The modules that hold claim groups, in the order of the output.
TOPICS = (
    "closed_forms",
    "fixed_points",
    "counts",
    "table1",
    "prose",
    "mixtures",
    "bistability",
    "self_mutant",
    "saltation",
    "small_error",
    "limits",
    "binary",
    "theorems",
)
