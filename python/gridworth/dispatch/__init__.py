"""Revenue-maximising dispatch of wind, solar and a battery behind one grid connection.

Seppälä and Syri (2025), Equations 1 to 13 and 27.
"""

from gridworth.dispatch.model import Dispatch, dispatch
from gridworth.dispatch.plant import Contract, Plant, SolverSettings

__all__ = ["Contract", "Dispatch", "Plant", "SolverSettings", "dispatch"]
