"""The real limits, in a process whose memory is capped."""

import gzip
import subprocess
import sys

import pytest

CAP_BYTES = 2_000_000_000
SCRIPT = f"""
import resource, sys, pvaim
resource.setrlimit(resource.RLIMIT_DATA, ({CAP_BYTES}, {CAP_BYTES}))
for option, file in zip(sys.argv[1::2], sys.argv[2::2]):
    try:
        pvaim.optimize(**{{"weather": "example", option: file}})
    except pvaim.InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_files_past_a_limit_are_refused_by_its_name_within_two_gigabytes(write):
    huge = write(b"", "huge.csv")
    with huge.open("wb") as sparse:
        sparse.truncate(1_000_000_001)
    cases = [
        ("weather", huge, "1 GB"),
        ("load", write(gzip.compress(b"0" * 10_000_000) * 101, "bomb.gz"), "1 GB"),
        ("weather", write(b"1\n" * 12_001_000, "long.csv"), "12 million rows"),
        ("horizon", write(b"a,b\n" + b"1," * 6_000_000, "line.csv"), "10 MB in one line"),
        ("load", write((b"1," * 20_001 + b"\n") * 3, "wide.csv"), "20,000 columns"),
        ("tariff", write(b"buy = 1\n" * 700_000, "long.toml"), "5 MB"),
    ]
    arguments = [str(part) for option, file, _ in cases for part in (option, file)]
    command = [sys.executable, "-c", SCRIPT, *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for message, (_, file, limit) in zip(done.stdout.splitlines(), cases, strict=True):
        assert message.startswith(str(file))
        assert f"limit of {limit}" in message
