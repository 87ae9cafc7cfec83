"""Runs a fleet: note every row, compute what is missing, write the results."""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache, partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

from pvaim.core import progress
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.core.supplied import supplied_files
from pvaim.requests.fleet import FleetFlags
from pvaim.studies.cluster import Runner, WorkerDiedError, cluster
from pvaim.studies.fleet.batches import batches
from pvaim.studies.fleet.inputs import SiteInputs, content_digest, site_inputs
from pvaim.studies.fleet.journal import Journal, open_journal
from pvaim.studies.fleet.output import write_results
from pvaim.studies.fleet.results import SAMPLE_SITES, Fleet, Tally
from pvaim.studies.fleet.sites import SiteRow, read_sites
from pvaim.studies.fleet.worker import Batch, run_batch
from pvaim.studies.result import noted

_BATCH_S = 1.0  # long beside Dask's overhead, and little to lose when a run is stopped
_DIED = "Workers died on this site again and again; it may need more memory."
_InputsOf = Callable[[Mapping[str, Any]], SiteInputs]


def fleet(request: FleetFlags) -> Fleet:
    notes = Notes()
    rows = read_sites(request.sites, notes)
    first = list(islice(rows, 1))  # a table that cannot be read must leave no progress file
    inputs_of = partial(
        site_inputs,
        defaults=request.defaults(),
        folder=str(Path(request.sites).parent),
        digest_of=lru_cache(maxsize=1024)(content_digest),
    )
    with open_journal(request.out) as journal:
        sites = _enter(journal, chain(first, rows), inputs_of, request)
        if missing := journal.plan():
            with cluster(request, missing) as runner:
                _compute(journal, runner, inputs_of, missing)
        tally = Tally.of(journal, sites)
        write_results(journal, request.out, tally.groups)
    _note_summary(tally, sites, notes)
    result = Fleet(
        out=request.out,
        sites=sites,
        ok=tally.ok,
        errors=tally.errors,
        computed=missing,
        first_errors=tally.failures,
        gain_percent=tally.gains(),
        standard_sets=tally.standard_sets(),
        **noted(notes),
    )
    result._points = tally.points
    return result


def _note_summary(tally: Tally, sites: int, notes: Notes) -> None:
    if tally.warned:
        notes.warn("fleet-warnings", f"Sites with a warning in the results: {tally.warned:,}.")
    notes.extend(Notes(tally.assumed))
    notes.assume("The table of results says what was assumed for each site.")
    if sites > SAMPLE_SITES:
        notes.assume(
            f"Gains and standard orientations are from a sample of {len(tally.points):,} sites."
        )
    if 0 < len(tally.losses) < len(tally.points):
        notes.assume(
            "Standard orientations leave out sites with roofs, ranges or a battery on a solver."
        )


def _enter(
    journal: Journal, rows: Iterable[SiteRow], inputs_of: _InputsOf, request: FleetFlags
) -> int:
    count, out = 0, Path(request.out).resolve()
    for count, row in enumerate(rows, 1):
        progress.report(f"Checking sites: {count:,}")
        files: Iterable[Path] = ()
        try:
            if row.fault or (first := journal.first_line_of(row.id)):
                cause = row.fault or f"has the id of row {first}. Give every site its own."
                raise InputError(cause, file=request.sites, row=row.line)
            inputs = inputs_of(row.cells)
            files = inputs.files.values() if supplied_files() is None else ()
            journal.enter(row, inputs.fingerprint, inputs.sky_key, None)
        except InputError as error:
            journal.enter(row, None, None, str(error))
        if any(file.name == out.name and file.expanduser().resolve() == out for file in files):
            raise InputError(
                "names --out as an input, which would be overwritten",
                "Choose another --out.",
                file=request.sites,
                row=row.line,
            )
    return count


def _compute(journal: Journal, runner: Runner, inputs_of: _InputsOf, missing: int) -> None:
    done, size = 0, 1
    suspects: list[Batch] = []

    def save(outcomes: list[Any]) -> None:
        nonlocal done
        journal.save(outcomes)
        done += len(outcomes)
        progress.report(f"Optimizing sites: {done:,} of {missing:,}", done / missing)

    jobs: Iterable[Batch] = batches(
        journal.todo(),
        lambda site: inputs_of(site.cells),
        lambda: size,
        lambda *failure: save([failure]),
    )
    while jobs:
        for batch, finished in runner.each(run_batch, jobs):
            if not isinstance(finished, WorkerDiedError):
                save(finished.outcomes)
                fitting = _BATCH_S * len(batch.sites) / max(finished.seconds, 1e-3)
                size = max(1, int(min(fitting, 4 * size, 200, (missing - done) / 8)))
            elif len(batch.sites) > 1:  # try its sites singly, to find the one at fault
                suspects += [
                    Batch(batch.sky_key, {k: v}, batch.files) for k, v in batch.sites.items()
                ]
            else:
                save([(*batch.sites, _DIED)])
        jobs, suspects = suspects, []
