"""`myophony command`: muscle commands from a wanted motion. It drives no stimulator."""

import typer

from myophony_cli.commands.command import fit, run


def register(app: typer.Typer) -> None:
    group = typer.Typer(help="Turn a wanted motion into muscle commands.", no_args_is_help=True)
    for name, module in (("fit", fit), ("run", run)):
        step = typer.Typer(help=module.__doc__, no_args_is_help=True)
        for command in (module.path, module.walk, module.robot):
            step.command()(command)
        group.add_typer(step, name=name)
    app.add_typer(group, name="command")
