"""The parts that commands share: grouped help, and decorators for the common options.

@options.command("allmincuts NAME g.metis")  # the examples in its help
@click.argument("graph", type=FILE)
@OUTPUT("-o, --output FILE", "...")
@options.reading  # passes read_options: ReadOptions
@options.solver   # may be left out
@options.running  # passes run: Reporter, with the threads, the seed, the budget and the strategy
def command(graph, output, read_options, run) -> None: ...
"""

import functools
import inspect
import textwrap
from collections.abc import Callable
from typing import Any, NamedTuple

import click

from mincut_cli._cli.reporter import Reporter
from mincut_cli._cli.streams import say
from mincut_cli._core.run import new_context
from mincut_cli._core.schedule import EDGE_SELECTIONS, RULES, Strategy
from mincut_cli._io.read.formats import FORMATS
from mincut_cli._io.read.options import DECIMAL_MARKS, DUPLICATES, parse_read_options

Function = Callable[..., Any]
Decorator = Callable[[Function], Function]

MAX_WEIGHT_FORMS = "a weight (4), a multiple of lambda (1.5x), or lambda plus a slack (+1e-5)"
_NAME_COLUMN = 22
# It checks nothing, since a file that cannot be used is failed I/O and not wrong usage.
FILE = click.Path(readable=False)


class Option(click.Option):
    def __init__(self, *names: Any, section: str, **settings: Any) -> None:
        super().__init__(*names, **settings)
        self.section = section


def _show_help(context: click.Context, _: object, wanted: bool) -> None:
    if wanted and not context.resilient_parsing:
        say(context.get_help())
        context.exit()


_HELP = Option(
    ["-h", "--help"],
    section="Run",
    help="Show this message and exit.",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_help,
)


class Command(click.Command):
    """Shows its options in sections, in order of first mention."""

    def get_help_option(self, ctx: click.Context) -> click.Option:
        return _HELP

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, Option) and (row := parameter.get_help_record(ctx)):
                # Click would break a rule's name at its hyphen; it leaves text after \b alone.
                width = formatter.width - _NAME_COLUMN - 4
                lines = textwrap.wrap(row[1], width, break_on_hyphens=False)
                section = sections.setdefault(parameter.section, [])
                section.append((row[0].ljust(_NAME_COLUMN), "\n".join(("\b", *lines))))
        for title, rows in sections.items():
            with formatter.section(title):
                formatter.write_dl(rows, col_max=_NAME_COLUMN)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        if self.epilog:
            formatter.write(f"\n{self.epilog}\n")


def command(*examples: str, cls: type[Command] = Command) -> Callable[[Function], Command]:
    return click.command(
        cls=cls, epilog="\n  ".join(("Examples:", *examples)), no_args_is_help=True
    )


class Section(NamedTuple):
    """A heading of the help. Calling it declares an option under that heading."""

    title: str

    def __call__(self, usage: str, help: str, *parameter: str, **settings: Any) -> Decorator:
        """`usage` is as the help shows it: "-o, --output FILE". Without a value it is a flag."""
        names, _, value = usage.replace(", ", ",").partition(" ")
        if choices := settings.pop("choices", None):
            settings["type"] = click.Choice(list(choices))
        elif value.startswith("FILE"):
            settings["type"] = FILE
        settings |= {"metavar": value} if value else {"is_flag": True}
        declared = *names.split(","), *parameter
        return click.option(*declared, cls=Option, section=self.title, help=help, **settings)


def all_of(*options: Decorator) -> Decorator:
    return lambda function: functools.reduce(lambda f, add: add(f), reversed(options), function)


def refuse(faults: dict[str, object]) -> None:
    """Raise the first message whose value is true."""
    for message, found in faults.items():
        if found:
            raise click.UsageError(message)


def bundle(name: str, make: Function, *options: Decorator) -> Decorator:
    """Adds the options, and passes `name=make(...)` in place of those that `make` names."""
    wanted = inspect.signature(make).parameters

    def decorate(function: Function) -> Function:
        @functools.wraps(function)
        def bundled(*positional: Any, **values: Any) -> Any:
            made = make(**{key: values.pop(key) for key in wanted if key in values})
            return function(*positional, **values, **{name: made})

        return all_of(*options)(bundled)

    return decorate


def _new_run(
    threads: int | None,
    seed: int,
    quiet: bool,
    verbose: bool,
    memory: str | None = None,
    edge_selection: str = Strategy().edge_selection,
    without: tuple[str, ...] = (),
    every_rule: bool = False,
) -> Reporter:
    strategy = Strategy(edge_selection, frozenset(without), every_rule)
    return Reporter(new_context(threads, seed), strategy, memory, quiet, verbose)


INPUT, OUTPUT, RUN, WHICH_CUTS = map(Section, ("Input", "Output", "Run", "Which cuts"))
_SOLVER = Section("Solver (never changes the result)")

largest_component = INPUT("--largest-component", "Use only the component with most vertices.")
reading = bundle(
    "read_options",
    parse_read_options,
    INPUT("--from FORMAT", f"Do not detect: {', '.join(FORMATS)}.", "format", choices=FORMATS),
    INPUT("--unweighted", "Ignore edge weights."),
    INPUT(
        "--duplicates HOW", f"Merge a repeated pair by {', '.join(DUPLICATES)}.", choices=DUPLICATES
    ),
    INPUT("--columns U,V[,W]", "A table's columns, by name or from 1."),
    INPUT("--weight NAME", "The column or attribute that holds the weights."),
    INPUT("--header/--no-header", "Whether the first row names the columns.", default=None),
    INPUT("--delimiter CHAR", "Between fields: a character, tab or space."),
    INPUT("--decimal [.|,]", "The decimal mark.", choices=DECIMAL_MARKS),
    INPUT("--encoding NAME", "The text's encoding, such as cp1251."),
    INPUT("--ignore-counts", "Accept a wrong number of edges in a header."),
    INPUT("--memory SIZE", "The most to use, such as 4G. Default: what is free."),
)
solver = all_of(
    _SOLVER(
        "--edge-selection S",
        f"{', '.join(EDGE_SELECTIONS)}.",
        choices=EDGE_SELECTIONS,
        default=Strategy().edge_selection,
    ),
    _SOLVER("--without RULE", f"Turn off: {', '.join(RULES)}.", choices=RULES, multiple=True),
    _SOLVER("--every-rule", "Run even the rules that cost more than they save."),
)
running = bundle(
    "run",
    _new_run,
    RUN("-t, --threads N", "Default: the CPUs that the process may use.", type=int),
    RUN("--seed N", "Changes the work done, never the result.", default=0),
    RUN("-q, --quiet", "No notes and no progress bars."),
    RUN("-v, --verbose", "Show each phase's time and effect."),
)
