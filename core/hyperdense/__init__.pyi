# The public API. lazy_loader reads this file, so a name is imported only when it is first used.

from .amounts import Amounts as Amounts
from .answers import Answer as Answer
from .answers import Solution as Solution
from .api import dksh as dksh
from .api import min_exp as min_exp
from .api import mpu as mpu
from .arrays import Ids as Ids
from .arrays import Ints as Ints
from .arrays import Mask as Mask
from .clock import off_clock as off_clock
from .comparing import compare as compare
from .comparison import Comparison as Comparison
from .comparison import Trial as Trial
from .context import Context as Context
from .errors import DeclinedError as DeclinedError
from .errors import HyperdenseError as HyperdenseError
from .errors import InputError as InputError
from .errors import Interrupted as Interrupted
from .errors import PluginError as PluginError
from .generating import Generated as Generated
from .generating import generate as generate
from .hooks import PLUGIN_API as PLUGIN_API
from .hooks import hookimpl as hookimpl
from .hypergraph import Hypergraph as Hypergraph
from .intervals import Intervals as Intervals
from .labels import Label as Label
from .labels import Labels as Labels
from .loading import load as load
from .origin import Origin as Origin
from .problems import BudgetedDkSH as BudgetedDkSH
from .problems import DkSH as DkSH
from .problems import MinExp as MinExp
from .problems import MpU as MpU
from .problems import Problem as Problem
from .protocols import Request as Request
from .protocols import Sink as Sink
from .protocols import Solver as Solver
from .protocols import Source as Source
from .registry import Registry as Registry
from .result import Result as Result
from .saving import save as save
from .settings import Progress as Progress
from .text import counted as counted
from .text import printable as printable

__version__: str
