from mincut_cli._native.core import Cactus, Context, Graph
from mincut_cli._native.names import Names

def parse_json(context: Context, text: bytes) -> tuple[Cactus, Names, int, int]:
    """From valid UTF-8: the cactus, its names, its decimals and its num_cuts, or -1 for null.
    Nothing but `validate` may be given the cactus until that has passed it."""

def validate(context: Context, cactus: Cactus, names: Names, num_cuts: int, renumber: bool) -> None:
    """Raise InputError unless this is a cactus in normal form, whatever its arrays hold. `renumber`
    then gives it the canonical numbering; no views of it may exist."""

def wrong_cut(
    context: Context, graph: Graph, of_graph: Names, cactus: Cactus, of_cactus: Names, lambda_: int
) -> tuple[memoryview, list[int], int] | None:
    """A cut that does not weigh `lambda_`: its smaller side as vertices of the graph, the ends of
    its edges in the cactus, and its weight. Raises InputError if the names do not match."""
