"""The option --weather, which takes every file that follows it, as in `--weather *.grb2`."""

import click

from ratingcore.cli.inputs import FILE

option = click.option(
    "--weather",
    multiple=True,
    required=True,
    type=FILE,
    metavar="FILE...",
    help="GRIB files, or tables of time, TWS and TWD; or a folder of either.",
)


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """If the course and certificates come after it, --weather takes only one file."""
        spread: list[str] = []
        is_weather = False
        for before, each in zip(["", *args], args, strict=False):
            if each.startswith("-") and each != "-":
                is_weather = each.partition("=")[0] == "--weather"
            elif is_weather and before != "--weather":
                spread.append("--weather")
            spread.append(each)
        parsed = self.make_parser(ctx).parse_args(list(spread))[0]
        has_certificates = isinstance(parsed.get("certificates"), tuple) and parsed["certificates"]
        return super().parse_args(ctx, spread if has_certificates else args)
