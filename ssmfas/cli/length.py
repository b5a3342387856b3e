"""`ssmfas length`: measure a tour."""

from typing import Any

import click

from ssmfas.cli.map_options import map_options, read_map, source_bytes


@click.command()
@click.argument("source", metavar="MAP")
@click.argument("tour_file", metavar="[TOUR]", required=False)
@map_options
def command(source: str, tour_file: str | None, reading: dict[str, Any]) -> None:
    """Print the length of a tour.

    MAP is a file, a built-in map or a TSPLIB name. TOUR is a .tour file, a list of city numbers or
    names, or the output of `ssmfas solve --json`; without it, the cities are visited in file
    order. Either may be - for standard input.
    """
    from ssmfas.maps import parse_tour
    from ssmfas.maps.limits import check_size
    from ssmfas.maps.writing import number_text

    problem = read_map(source, reading)
    check_size(problem.size)
    tour = parse_tour(source_bytes(tour_file), problem) if tour_file else range(problem.size)
    click.echo(number_text(problem.tour_length(tour)))
