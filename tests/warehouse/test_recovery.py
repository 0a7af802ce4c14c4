"""One workspace goes through a kill, a rival build, a full disk, Ctrl-C and a failed test, in that order."""

import hashlib
import resource
import shutil
import signal
import subprocess
import time
from types import SimpleNamespace

import pytest

from gridworth.errors import InputError
from support.small_study import plants_csv, small_study, solved
from support.workspaces import build, command, environment, gridworth, interruptible, query, value, write

SWEEP = range(150)


def digest(folder):
    return hashlib.sha256((folder / "warehouse.duckdb").read_bytes()).hexdigest()


def refusal(folder, *select):
    with pytest.raises(InputError) as raised:
        build(folder, *select)
    return str(raised.value)


def until_solved(folder, count, process):
    while solved(folder) < count and process.poll() is None:
        time.sleep(0.01)


def interrupted(folder):
    """In the middle of the sweep."""
    before = solved(folder)
    with interruptible(command("build", folder), stderr=subprocess.PIPE, text=True) as process:
        until_solved(folder, before + 1, process)
        process.send_signal(signal.SIGINT)
        said = process.stderr.read()
    return SimpleNamespace(said=said, status=process.returncode, solved=solved(folder), left=digest(folder))


def on_a_small_disk(folder):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    said = gridworth("build", folder, status=1, preexec_fn=limit).stderr
    return SimpleNamespace(said=said, left=digest(folder))


@pytest.fixture(scope="module")
def story(tmp_path_factory, quick_build):
    """The name has what trips SQL, globs and shells."""
    folder = quick_build(small_study(tmp_path_factory.mktemp("recovery") / "Åsa's [study] $x"))
    seen = SimpleNamespace(folder=folder, good=digest(folder), interrupted={}, full_disk={})
    write(folder, {"scenarios/plants.csv": plants_csv(SWEEP)})
    seen.interrupted["refresh"] = interrupted(shutil.copytree(folder, folder.with_name("interrupted")))
    seen.full_disk["refresh"] = on_a_small_disk(shutil.copytree(folder, folder.with_name("full")))

    with subprocess.Popen(command("build", folder), env=environment()) as process:
        until_solved(folder, 10, process)
        process.send_signal(signal.SIGSTOP)
        seen.rival = refusal(folder)
        process.kill()
    seen.solved_before_kill, seen.after_kill = solved(folder), digest(folder)

    seen.full_disk["dbt"] = on_a_small_disk(folder)
    seen.interrupted["dbt"] = interrupted(folder)

    build(folder)
    seen.steps = query(folder, "from mart_build_step").set_index("step")
    seen.recovered = digest(folder)

    test = "models:\n- name: mine\n  columns:\n  - name: site\n    data_tests: [unique]\n"
    write(
        folder, {"models/mine.sql": "select site from {{ ref('mart_plant_case') }}", "models/mine.yml": test}
    )
    seen.failed_test, seen.after_failed_test = refusal(folder, "mine"), digest(folder)
    return seen


@pytest.mark.parametrize("way", ["refresh", "dbt"])
def test_ctrl_c_stops_the_sweep_says_so_and_leaves_the_last_good_warehouse(story, way):
    seen = story.interrupted[way]
    assert seen.said.endswith("Nothing was published, and the solved cases are kept.\n")
    assert (seen.status, seen.left) == (130, story.good)
    assert seen.solved < len(SWEEP)


def test_a_second_build_stops_with_a_message(story):
    assert "Another build is running" in story.rival
    assert "--wait" in story.rival


def test_a_kill_leaves_the_last_good_warehouse(story):
    assert 10 <= story.solved_before_kill < len(SWEEP)
    assert story.after_kill == story.good


@pytest.mark.parametrize("way", ["refresh", "dbt"])
def test_a_full_disk_says_so_and_leaves_the_last_good_warehouse(story, way):
    assert "the disk is full" in story.full_disk[way].said
    assert story.full_disk[way].left == story.good


def test_the_next_build_recovers_and_keeps_what_was_solved(story):
    assert value(story.folder, "select count(*) from mart_plant_case") == len(SWEEP)
    assert story.steps.reused["eng_dispatch"] >= story.solved_before_kill
    assert story.steps.solved["raw_files"] == 0


def test_a_failed_test_is_named_and_publishes_nothing(story):
    assert "The test unique_mine_site failed" in story.failed_test
    assert story.after_failed_test == story.recovered
