"""Writes an experiment's report into its folder."""

from base64 import b64encode

from hybridss.errors import InputError
from hybridss.experiment.report.document import Block, Figure, as_markdown, as_text
from hybridss.experiment.report.study import study
from hybridss.experiment.store import Experiment
from hybridss.formats.atomic import write_atomically
from hybridss.report.templating import templates
from validator.text import printable


def publish(experiment: Experiment) -> list[str]:
    """Writes report.md, its plots and report.html, and returns the lines for the terminal."""
    folder = experiment.folder
    if not experiment.runs:
        raise InputError(f"{folder}: no run has ended yet, so there is nothing to report")
    blocks = list(study(experiment))
    for block in blocks:
        if isinstance(block, Figure):
            (folder / block.path).parent.mkdir(exist_ok=True)
            write_atomically(folder / block.path, block.png)
    write_atomically(folder / "report.md", "\n".join(as_markdown(blocks)))
    write_atomically(folder / "report.html", as_html(blocks))
    places = f"The report, with its plots, is in {folder / 'report.html'} and in report.md there."
    return [*as_text(blocks), places]


def as_html(blocks: list[Block]) -> str:
    environment = templates("hybridss.experiment.report")
    environment.filters |= {"base64": lambda png: b64encode(png).decode(), "printable": printable}
    parts = [(type(block).__name__, block) for block in blocks]
    return environment.get_template("experiment.html").render(parts=parts)
