"""Secrets and blanks, planted at random, reach no output folder by any way in. Kernels are real."""

import json
import random
import re
import subprocess
import sys
import warnings
from pathlib import Path

import pytest
from jupyter_server.services.contents.filemanager import FileContentsManager

import slotbook

SECRET = "Zq7-hunter-9f8e"

TEMPLATE = """# ---
# jupyter:
#   slotbook:
#     report: {code: omit}
#     slots:
#       SHOP: {type: text}
#       NOTE: {type: text, default: fine}
#       DB_PASSWORD: {type: text}
# ---

# %% [markdown]
# # Sales of SHOP, NOTE

# %% tags=["remove-cell"]
import json, os, sys
import slotbook
from IPython.display import clear_output

row = json.load(open("data.json"))[SHOP]
api_token = open("token.txt").read()
address = "db://me:DB_PASSWORD@host"
total = float(row["total"])
list = type = None

# %%
print(row["remark"], eval(row["shows"]))
if row["holds"]:
    slotbook.hold("Too few sales.")
    clear_output()
if row["exits"]:
    sys.exit()

# %% [markdown]
# Nan sold `{python} f"{total:+.1f} pt"`, and lost `{python} "None"`.

# %% tags=["summary"]
{"Best": row["best"]}

# %% [markdown]
# # Coda

# %%
audit = dict(sales=total, owner="Nan")
"""

HEALTHY = {"total": 3, "remark": "sales", "shows": "1", "best": "Nan", "holds": 0, "exits": 0}

#: Each plant's doubt, what it changes in the data, and what in the slots.
PLANTS = {
    "healthy": (None, {}, {}),
    "slot": ("private", {"shows": "address"}, {}),
    "title": ("private", {}, {"NOTE": SECRET}),
    "data": ("private", {"remark": SECRET}, {}),
    "variable": ("private", {"shows": "api_token"}, {}),
    "environment": ("private", {"shows": "os.environ['SHOP_API_KEY']"}, {}),
    "coda": ("private", {"remark": 'audit = dict(sales=total, owner="Nan")'}, {}),
    "nan": ("blank", {"total": "nan"}, {}),
    "inf": ("blank", {"total": "-inf"}, {}),
    "figure": ("blank", {"best": None}, {}),
    "exit": ("blank", {"exits": 1}, {}),
    "author": ("author", {"holds": 1}, {}),
}
PLANTED = re.compile(r"9f8e|audit = |[+-](nan|inf) pt|not computed|<dd>\N{EN DASH}")


def command(*words):
    run = [sys.executable, "-c", "from slotbook.command import main; main()", *words]
    return subprocess.run(run, capture_output=True, text=True, check=False)


def values_of(plant):
    return {"SHOP": plant, "NOTE": "fine", "DB_PASSWORD": SECRET, **PLANTS[plant][2]}


@pytest.fixture
def shop(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SHOP_API_KEY", "env-9f8e7d6c")
    Path("t.py").write_text(TEMPLATE)
    Path("token.txt").write_text("file-9f8e7d6c")
    data = {name: {**HEALTHY, **changes} for name, (_, changes, _) in PLANTS.items()}
    Path("data.json").write_text(json.dumps(data))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", slotbook.SlotbookWarning)
        yield
    sent = [path for path in Path("out").rglob("*") if path.is_file()]
    assert not [path for path in sent if PLANTED.search(path.read_text())]


def test_a_batch_holds_each_plant_and_releases_it_unrun(shop):
    Path("rows.json").write_text(json.dumps([values_of(plant) for plant in PLANTS]))
    flags = ["t.py", "--rows", "rows.json", "-x", "-j", "2", "-o", "out/{SHOP}.html"]
    ended = command("batch", *flags, "--index", "out/index.html", "--json")
    rows = json.loads(ended.stdout)["rows"]
    assert ended.returncode == 3
    assert [{doubt["code"] for doubt in row["doubts"]} for row in rows] == [
        {code} - {None} for code, _, _ in PLANTS.values()
    ]
    assert "9f8e" not in ended.stderr
    assert sorted(path.name for path in Path("out").glob("*.html")) == [
        "healthy.html",
        "index.html",
    ]

    held = Path("slotbook-review/out/author.html").read_text()
    results = slotbook.batch(
        "t.py",
        [values_of("nan"), values_of("author")],
        output="out/{SHOP}.html",
        execute=True,
        resume=True,
        accept="author",
        # With no such Python, any row that ran would raise.
        python="no-python",
    )
    assert results[0].error.doubts[0].code == "blank"
    assert results[-1].html == held
    assert not Path("slotbook-review/out/author.html").exists()


def test_jupyterlabs_copy_of_a_page_goes_with_the_page(shop):
    server = FileContentsManager(root_dir=str(Path.cwd()))
    outputs = ["out/r.v1.html", "r.ipynb"]

    def make(plant):
        slotbook.new("t.py", values_of(plant), output=outputs, execute=True, force=True)

    def copies():
        return sorted(path.suffix for path in Path().glob("**/.ipynb_checkpoints/*"))

    make("healthy")
    for output in outputs:
        server.create_checkpoint(output)
    assert copies() == [".html", ".ipynb"]
    make("healthy")
    assert copies() == [".ipynb"]

    server.create_checkpoint(outputs[0])
    with pytest.raises(slotbook.HeldError):
        make("nan")
    assert copies() == [".ipynb"]


def test_new_update_and_export_hold_them_too(shop):
    chance = random.Random(22)
    # A saved notebook does not know the variables of its kernel, nor a cleared output.
    saved = [
        name for name in PLANTS if name not in ("healthy", "variable", "environment", "author")
    ]
    slotbook.new("t.py", values_of("healthy"), output="out/r.html", execute=True)

    plant = chance.choice(saved)
    with pytest.raises(slotbook.HeldError) as held:
        slotbook.new("t.py", values_of(plant), output="out/r.html", execute=True, force=True)
    assert (held.value.doubts[0].code, held.value.path) == (
        PLANTS[plant][0],
        Path("slotbook-review/out/r.html"),
    )
    assert "Sales of healthy" in Path("slotbook-review/out/r.earlier.html").read_text()
    assert not Path("out/r.html").exists()

    slotbook.new("t.py", values_of("healthy"), output="work.ipynb")
    before = Path("work.ipynb").read_text()
    assert command("update", "work.ipynb", "-s", "SHOP=nan", "-x", "--in-place").returncode == 3
    assert Path("work.ipynb").read_text() == before

    for plant in chance.sample(saved, 2):
        options = {"execute": True, "force": True, "accept": ["blank"]}
        slotbook.new("t.py", values_of(plant), output="work.ipynb", **options)
        with pytest.raises(slotbook.HeldError):
            slotbook.export("work.ipynb", f"out/{plant}.ipynb")
        ended = command("export", "work.ipynb", "-o", "-")
        assert (ended.returncode, ended.stdout) == (3, "")
