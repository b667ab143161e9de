"""The ``mpc5`` command."""

import os
import sys
from typing import NoReturn

import click

from mpc5 import __version__
from mpc5.cli import compare, draw, info, solve, verify
from mpc5.cli.console import INTERRUPTED, say
from mpc5.core.errors import InvalidCover, Mpc5Error


@click.group(
    commands=[solve.solve, verify.verify, compare.compare, draw.draw, info.info],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="mpc5")
def command() -> None:
    """Cover the vertices of a graph with disjoint paths of five or more vertices.

    Exit status: 0 done, 1 an invalid cover, 2 bad usage or input, 130 interrupted.
    """


def main(arguments: list[str] | None = None) -> NoReturn:
    """Run the command, and turn each kind of failure into a line and an exit status."""
    status = 2
    try:
        # Not click's own main: it exits with 1, which here means an invalid cover, on Ctrl-C.
        with command.make_context(
            "mpc5", sys.argv[1:] if arguments is None else arguments
        ) as context:
            status = command.invoke(context) or 0
    except click.exceptions.Exit as done:
        status = done.exit_code
    except click.ClickException as error:
        error.show()
    except InvalidCover as error:
        say(f"invalid cover: {error}")
        status = 1
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
        status = 0
    except (Mpc5Error, OSError) as error:
        say(f"error: {error}")
    except MemoryError:
        say("error: out of memory")
    except KeyboardInterrupt:
        say("interrupted")
        status = INTERRUPTED
    sys.exit(status)
