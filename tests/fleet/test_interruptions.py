import json
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest
import samples

import pvaim

SITES = 120


def start(folder, cluster):
    (folder / "may.epw").write_text(samples.epw(samples.weeks(20)))
    (folder / "sites.csv").write_text(
        "id,kwp\n" + "".join(f"s{n},{1 + n / 50}\n" for n in range(SITES))
    )
    flags = (
        f"--out out.csv --weather may.epw --load constant:0.5 --json --scheduler {cluster.address}"
    )
    command = [sys.executable, "-m", "pvaim", "fleet", "sites.csv", *flags.split()]
    return subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def wait_for_some_results(folder, client):
    file, deadline = folder / "out.csv.progress", time.monotonic() + 120
    while not file.exists() or file.stat().st_size < 30_000:
        assert client.poll() is None, client.communicate()
        assert time.monotonic() < deadline
        time.sleep(0.01)


def finish(folder, client):
    """The summary of a run that has every site once, each with its own result."""
    out, err = client.communicate(timeout=180)
    assert client.returncode == 0, err
    rows = pd.read_csv(folder / "out.csv")
    assert list(rows.id) == [f"s{n}" for n in range(SITES)]
    assert list(rows.kwp_1) == pytest.approx([1 + n / 50 for n in range(SITES)])
    single = pvaim.optimize(weather=folder / "may.epw", load="constant:0.5", kwp=1)
    assert rows.value[0] == pytest.approx(single.value)
    return json.loads(out)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_stopped_client_is_finished_by_the_same_command(tmp_path, cluster, stop):
    client = start(tmp_path, cluster)
    wait_for_some_results(tmp_path, client)
    client.send_signal(stop)
    _, err = client.communicate(timeout=60)
    assert client.returncode in (130, -signal.SIGKILL)
    assert "Traceback" not in err
    assert not (tmp_path / "out.csv").exists()
    assert 0 < finish(tmp_path, start(tmp_path, cluster))["computed"] < SITES


def test_killed_worker_loses_no_row_and_a_lost_scheduler_is_status_3(tmp_path, own_cluster):
    client = start(tmp_path, own_cluster)
    wait_for_some_results(tmp_path, client)
    own_cluster.workers[0].kill()
    own_cluster.add_worker()
    assert finish(tmp_path, client)["computed"] == SITES

    (tmp_path / "out.csv.progress").unlink()
    client = start(tmp_path, own_cluster)
    wait_for_some_results(tmp_path, client)
    own_cluster.stop()
    _, err = client.communicate(timeout=120)
    assert client.returncode == 3
    assert "scheduler was lost" in err
    assert "Traceback" not in err, err
