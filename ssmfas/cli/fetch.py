"""`ssmfas fetch`: save TSPLIB maps for use offline."""

import click

from ssmfas.errors import InputError


@click.command()
@click.argument("names", metavar="[NAME]...", nargs=-1)
@click.option("--list", "listing", is_flag=True, help="List the maps and download nothing.")
def command(names: tuple[str, ...], listing: bool) -> None:
    """Save TSPLIB maps for use offline.

    Without names, saves all of them. Each download is checked against its SHA-256.
    """
    from ssmfas.maps import catalogue, download

    wanted = [catalogue.require(name) for name in names] or list(catalogue.instances().values())
    if listing:
        click.echo(f"{'name':10} {'cities':>6} {'optimum':>9}  saved")
        for instance in wanted:
            saved = "yes" if download.is_at_hand(instance) else "no"
            click.echo(f"{instance.name:10} {instance.cities:6} {instance.optimum:9}  {saved}")
        return

    failures = []
    for instance in wanted:
        if download.cached(instance) is not None:
            continue
        try:
            data = download.from_folder(instance) or download.download(instance)
        except download.OfflineError:
            raise
        except InputError as error:
            failures.append(instance.name)
            click.echo(error, err=True)
        else:
            download.keep(instance, data)
            click.echo(f"Saved {instance.name}", err=True)
    if failures:
        raise InputError(f"{len(failures)} of {len(wanted)} not saved: {', '.join(failures)}.")
    count = "1 map is" if len(wanted) == 1 else f"{len(wanted)} maps are"
    click.echo(f"{count} in {download.cache_path(wanted[0]).parent}")
