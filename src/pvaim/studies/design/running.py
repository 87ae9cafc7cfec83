"""Where the buildings' jobs run: on this process's threads, or on Dask as a fleet's do."""

from collections.abc import Sequence

from pvaim.building import jobs
from pvaim.building.designer import DOING
from pvaim.building.jobs import Job, Outcome
from pvaim.core import progress
from pvaim.core.errors import ServiceError
from pvaim.core.threads import on_threads
from pvaim.requests.cluster import ClusterFlags
from pvaim.studies.cluster import WorkerDiedError, cluster


def run_all(work: Sequence[Job], request: ClusterFlags) -> list[list[Outcome]]:
    """The outcomes in the jobs' order. A job holds its series, so a worker opens no file."""
    if not request.given("workers", "scheduler"):
        return list(on_threads(jobs.run, work, DOING))
    done: dict[Job, list[Outcome]] = {}
    with cluster(request, len(work)) as runner:
        progress.report(DOING, 0)
        for job, outcomes in runner.each(jobs.run, work):
            if isinstance(outcomes, WorkerDiedError):
                raise ServiceError(
                    "Dask workers died again and again on this building",
                    "Give them more memory, or take fewer --typical-days.",
                    file=job.origin.name,
                )
            done[job] = outcomes
            progress.report(DOING, len(done) / len(work))
    return [done[job] for job in work]
