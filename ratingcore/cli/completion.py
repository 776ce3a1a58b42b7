import click
from click.shell_completion import get_completion_class


@click.command("completion")
@click.argument(
    "shell",
    type=click.Choice(
        [s for s in ("bash", "zsh", "fish", "powershell") if get_completion_class(s)]
    ),
)
@click.pass_context
def command(context: click.Context, shell: str) -> None:
    """Print the script that gives a shell its completions."""
    if completion := get_completion_class(shell):
        click.echo(
            completion(
                context.find_root().command, {}, "ratingcore", "_RATINGCORE_COMPLETE"
            ).source()
        )
