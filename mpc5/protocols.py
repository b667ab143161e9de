"""What a strategy for each phase must do, and the values that it takes and returns.

A strategy is any object with the one method of its phase's protocol. It keeps nothing between
calls and changes none of its arguments. `mpc5.testing` checks one against its contract.
"""

from mpc5.approx.protocols import Augmenter, FactorSolver, Matcher, Scheduler, TrunkOptimizer
from mpc5.approx.values.components import Components
from mpc5.approx.values.rescue import RescueProblem, Schedule
from mpc5.approx.values.trunk import Leg, Trunk
from mpc5.core.adjacency import Adjacency
from mpc5.core.budget import Bound, Budget
from mpc5.core.graph import Adapter, Graph
from mpc5.core.paths import Paths
from mpc5.core.problem import Problem
from mpc5.core.progress import Progress
from mpc5.search.protocols import Bounder, Improver

__all__ = [
    "Adapter",
    "Adjacency",
    "Augmenter",
    "Bound",
    "Bounder",
    "Budget",
    "Components",
    "FactorSolver",
    "Graph",
    "Improver",
    "Leg",
    "Matcher",
    "Paths",
    "Problem",
    "Progress",
    "RescueProblem",
    "Schedule",
    "Scheduler",
    "Trunk",
    "TrunkOptimizer",
]
