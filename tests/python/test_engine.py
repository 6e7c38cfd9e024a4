"""The life of the engine's process."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from processes import HANGING, RUNTIMES, hanging_ids, is_running, run, start, until

import slotbook
from slotbook import Template
from slotbook.engine import ENGINES


@pytest.fixture(params=RUNTIMES)
def runtime(request, monkeypatch):
    monkeypatch.setenv("SLOTBOOK_RUNTIME", request.param)
    ENGINES.end_idle()
    yield request.param
    ENGINES.end_idle()


def fill(value):
    return Template("VALUE").fill_values(VALUE=value).finish()


def test_importing_and_counting_start_no_process(tmp_path):
    program = """
import psutil, slotbook
from slotbook import Template, batch, new
slotbook.histogram([1, 2, 2])._repr_mimebundle_()
print(psutil.Process().children())"""
    assert run(program, cwd=tmp_path).stdout == "[]\n"


def test_a_removed_working_folder_is_not_taken_for_another(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tmp_path.rmdir()
    with pytest.raises(slotbook.SlotbookError, match="no longer exists"):
        fill(1)


def test_its_own_input_is_never_read_as_a_file():
    with pytest.raises(slotbook.SlotbookError, match="Standard input cannot be read"):
        slotbook.slots("/dev/stdin")
    assert fill(1) == "1"


def test_threads_share_one_engine_and_a_new_one_takes_over(runtime):
    half = Template("AAA, BBB").fill_values(AAA=1)
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(fill, range(100))) == [str(i) for i in range(100)]
    [engine] = ENGINES.all
    assert os.path.basename(engine.child.args[0]) == runtime
    engine.child.kill()
    engine.child.wait()
    assert half.fill_values(BBB="é" * 200_000).finish() == f"1, '{'é' * 200_000}'"


def test_a_crash_during_a_call_is_an_error_and_leaves_no_kernel(runtime, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(slotbook.convert_py_to_nb, HANGING, execute=True)
        ids = hanging_ids(tmp_path)
        assert fill("meanwhile") == "'meanwhile'"
        os.kill(ids[-1], signal.SIGKILL)
        with pytest.raises(slotbook.EngineError, match="on signal 9"):
            running.result()
    assert fill(1) == "1"
    until(lambda: not any(map(is_running, ids)))


FORKING = """
import os, psutil, time
from slotbook import Template
half = Template("AAA, BBB").fill_values(AAA=1)
[engine] = psutil.Process().children()
ready, tell = os.pipe()
if os.fork() == 0:
    print(os.getpid(), half.fill_values(BBB="child").finish(), flush=True)
    os.write(tell, b".")
    time.sleep(600)
os.read(ready, 1)
print(engine.pid, half.fill_values(BBB="parent").finish(), flush=True)
os._exit(0)
"""


def test_a_fork_has_its_own_engine_and_does_not_keep_its_parents_alive(runtime, tmp_path):
    with start(FORKING, cwd=tmp_path, SLOTBOOK_RUNTIME=runtime) as process:
        (fork, child), (engine, parent) = (process.stdout.readline().split(" ", 1) for _ in "12")
        try:
            assert (child, parent) == ("1, 'child'\n", "1, 'parent'\n")
            until(lambda: not is_running(int(engine)))
        finally:
            os.kill(int(fork), signal.SIGKILL)


INTERRUPTED = """
import signal, slotbook
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    slotbook.new("t.py", execute=True, output="r.html")
except KeyboardInterrupt:
    print(slotbook.Template("AAA").fill_values(AAA=1).finish())
"""


def test_ctrl_c_and_a_kill_of_python_end_the_engine_and_its_kernel(runtime, tmp_path):
    runs = []
    for number, printed in ((signal.SIGINT, "1\n"), (signal.SIGKILL, "")):
        folder = tmp_path / number.name
        (folder / "temp").mkdir(parents=True)
        (folder / "t.py").write_text(HANGING)
        process = start(INTERRUPTED, cwd=folder, SLOTBOOK_RUNTIME=runtime, TMPDIR=folder / "temp")
        runs.append((number, printed, folder, process))
    for number, printed, folder, process in runs:
        ids = hanging_ids(folder)
        os.killpg(process.pid, number)
        assert process.communicate() == (printed, "")
        until(lambda: not any(map(is_running, ids)))  # noqa: B023
        assert sorted(path.name for path in folder.rglob("*")) == ["pids", "t.py", "temp"]
