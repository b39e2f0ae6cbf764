"""Every global minimum cut of a large undirected graph. Start with `all_min_cuts`."""

import importlib

from mincut_cli import _threads as _threads  # must look at the CPUs before OpenMP is loaded
from mincut_cli._errors import InputError

__version__ = "0.1.0"
__all__ = [
    "Cactus",
    "Clustering",
    "Cut",
    "InputError",
    "MinCuts",
    "all_min_cuts",
    "well_connected_clusters",
]

# These need NumPy, which the command line does without, so they are loaded on first use.
_MODULE_OF = {
    "Cactus": "_results",
    "Clustering": "_cluster.api",
    "Cut": "_results",
    "MinCuts": "_results",
    "all_min_cuts": "_api",
    "well_connected_clusters": "_cluster.api",
}

TYPE_CHECKING = False
if TYPE_CHECKING:
    from mincut_cli._api import all_min_cuts
    from mincut_cli._cluster.api import Clustering, well_connected_clusters
    from mincut_cli._results import Cactus, Cut, MinCuts
else:

    def __getattr__(name):
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = importlib.import_module(f"{__name__}.{_MODULE_OF[name]}")
        globals()[name] = getattr(module, name)
        return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
