from .algebra.numbers.enclosures import Enclosure
from .algebra.numbers.number import Algebraic
from .algebra.ranges import Range
from .algebra.series.puiseux import Term
from .analysis.contests import Contest
from .analysis.ladder.census import mixed_census
from .analysis.ladder.shares.questions import limit_share
from .analysis.ladder.shares.results import IsolatedShare, LimitShare, LimitShares
from .analysis.mixtures.results import Branch, Degeneracy, End, MixedEquilibrium, Mixtures
from .analysis.regions import Shape
from .analysis.replicator.results import RestPoint, RestPoints, RestSet
from .analysis.symbolic import Threshold
from .api.conditions import Criterion, when
from .api.equilibria import solve, solve_model
from .api.finite import FinitePopulation, finite
from .api.ladder import (
    assessment_map,
    census,
    stationary_distribution,
    transition_matrix,
    without_mirror_images,
)
from .api.limits import Expansion, limit
from .api.mixtures import bifurcations, mix, mix_at_ratio, mix_at_share
from .api.regions import Region, regions
from .api.replicator import replicator
from .api.results import Continuum, Equilibrium
from .api.symbolic import SymbolicSolution, solve_symbolic
from .api.theorems import Theorem, prove
from .api.third_order import StableNorm, model_census, norm_census
from .certificates import Recheck, certify, certify_proof, recheck, write_checker
from .certificates.coq.document import coq
from .claims.claim import Claim, Flaw, Verdict, claim_group
from .claims.findings import Finding, Severity, findings
from .claims.runner import papers, verify
from .compat.equilibria import ModelEquilibrium, Solution
from .display import Results
from .errors import InputError, UndecidedError
from .model.equations.tables import Equations
from .model.files import load_model
from .model.game import Game
from .model.ladder.options import Parameters
from .model.ladder.paths import ErrorPath
from .model.observers.tables import Observers
from .model.problem import Problem
from .model.third_order.tables import Model
from .render.derivation import Derivation, derive
from .render.figures import plot
from .render.macros import Macros, macros
from .render.report import report
from .render.theorems.document import derive_proof
from .render.theorems.script import smtlib
from .sweeps import SweepSummary, read_sweep, sweep
from .tables import AssumedValue, CheckedCell, EmptyCell, TableCheck, Vector, check, vectors

__all__ = [
    "Algebraic",
    "AssumedValue",
    "Branch",
    "CheckedCell",
    "Claim",
    "Contest",
    "Continuum",
    "Criterion",
    "Degeneracy",
    "Derivation",
    "EmptyCell",
    "Enclosure",
    "End",
    "Equations",
    "Equilibrium",
    "ErrorPath",
    "Expansion",
    "Finding",
    "FinitePopulation",
    "Flaw",
    "Game",
    "InputError",
    "IsolatedShare",
    "LimitShare",
    "LimitShares",
    "Macros",
    "MixedEquilibrium",
    "Mixtures",
    "Model",
    "ModelEquilibrium",
    "Observers",
    "Parameters",
    "Problem",
    "Range",
    "Recheck",
    "Region",
    "RestPoint",
    "RestPoints",
    "RestSet",
    "Results",
    "Severity",
    "Shape",
    "Solution",
    "StableNorm",
    "SweepSummary",
    "SymbolicSolution",
    "TableCheck",
    "Term",
    "Theorem",
    "Threshold",
    "UndecidedError",
    "Vector",
    "Verdict",
    "assessment_map",
    "bifurcations",
    "census",
    "certify",
    "certify_proof",
    "check",
    "claim_group",
    "coq",
    "derive",
    "derive_proof",
    "findings",
    "finite",
    "limit",
    "limit_share",
    "load_model",
    "macros",
    "mix",
    "mix_at_ratio",
    "mix_at_share",
    "mixed_census",
    "model_census",
    "norm_census",
    "papers",
    "plot",
    "prove",
    "read_sweep",
    "recheck",
    "regions",
    "replicator",
    "report",
    "smtlib",
    "solve",
    "solve_model",
    "solve_symbolic",
    "stationary_distribution",
    "sweep",
    "transition_matrix",
    "vectors",
    "verify",
    "when",
    "without_mirror_images",
    "write_checker",
]
