"""Pay-as-produced PPAs, short baseload futures and a battery, valued by Monte Carlo.

Jinglöv and Thorwaldson (2023), chapters 4 to 6.
"""

from gridworth.hedge.history import History
from gridworth.hedge.model import Outcome, simulate
from gridworth.hedge.preparation import Hedge, prepare
from gridworth.hedge.terms import ForwardCurve, Simulation, Strategy

__all__ = ["ForwardCurve", "Hedge", "History", "Outcome", "Simulation", "Strategy", "prepare", "simulate"]
