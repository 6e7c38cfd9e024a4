"""The API of dp-wizard-templates, with that library as the oracle."""

import copy
import enum
import json
import pickle
import random
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from dp_wizard_templates import code_template as their_template
from dp_wizard_templates import converters as their_converters
from processes import ROOT

import slotbook
from slotbook import Template, TemplateError, TemplateException, convert_py_to_nb

BLOCK_DEMO = '''def FUNCTION_NAME(PARAMS):
    """
    Blocks nest.
    """
    # COMMENT
    INNER_BLOCK
'''


def condition_template(CONDITION, MESSAGE):
    if CONDITION:
        print(MESSAGE)


def notebook_template(TITLE, BLOCK, FUNCTION_NAME):
    # # TITLE
    #
    # Text is *Markdown*.

    # +
    BLOCK  # noqa: B018

    FUNCTION_NAME(-10)
    # -

    # # Coda
    #
    # Housekeeping.

    2 + 2  # noqa: B018

    # # After

    3 + 3  # noqa: B018


def hello_world(Template, root):
    condition = (
        Template(condition_template)
        .fill_expressions(CONDITION="temp_c < 0")
        .fill_values(MESSAGE="It is freezing!")
        .finish()
    )
    block = (
        Template("block_demo", root=root)
        .fill_expressions(FUNCTION_NAME="freeze_warning", PARAMS="temp_c")
        .fill_code_blocks(INNER_BLOCK=condition)
        .fill_comment_blocks(COMMENT="\n   Water freezes at:\n   0 Celsius\n")
        .finish()
    )
    script = (
        Template(notebook_template)
        .fill_code_blocks(BLOCK=block)
        .fill_expressions(FUNCTION_NAME="freeze_warning", TITLE="Hello World!")
        .finish(reformat=True)
    )
    return condition, block, script


def test_hello_world_gives_the_same_text_and_cells(tmp_path, monkeypatch):
    # Their converter would install a kernel for the user.
    monkeypatch.setattr(their_converters, "_is_kernel_installed", lambda: True)
    (tmp_path / "_block_demo.py").write_text(BLOCK_DEMO)
    ours, theirs = hello_world(Template, tmp_path), hello_world(their_template.Template, tmp_path)
    assert ours[:2] == theirs[:2]
    # Their removal of a pragma takes the blank lines after it too.
    assert ours[2].split() == theirs[2].split()

    text = convert_py_to_nb(ours[2], title="Hello", execute=True)
    notebook = nbformat.reads(text, 4)
    nbformat.validate(notebook)
    expected = nbformat.reads(their_converters.convert_py_to_nb(ours[2], title="Hello"), 4)
    assert [(cell.cell_type, cell.source) for cell in notebook.cells] == [
        (cell.cell_type, cell.source) for cell in expected.cells
    ]
    assert notebook.metadata.title == "Hello"
    assert notebook.cells[1].outputs[0].text == "It is freezing!\n"
    assert "Housekeeping" not in text
    html = slotbook.convert_nb_to_html(text, numbered=False)
    assert "<em>Markdown</em>" in html
    assert "3 + 3" not in html


def test_it_has_the_same_methods():
    def public(kind):
        return [name for name in dir(kind) if not name.startswith("_")]

    assert public(Template) == public(their_template.Template)


def random_value(rng, depth=0):
    def items():
        return [random_value(rng, depth + 1) for _ in range(rng.randrange(3))]

    makers = [
        lambda: rng.choice([None, True, False, 0, 0.0, 1.0, "", 1e16, 1e-7, 10**30]),
        lambda: rng.randrange(-99, 99),
        lambda: rng.uniform(-1, 1) * 10 ** rng.randrange(-20, 20),
        lambda: "".join(rng.choices("ab '\"{}#é😀", k=rng.randrange(5))),
        items,
        lambda: tuple(items()),
        lambda: {rng.choice(["k", 1, 2.5, None]): item for item in items()},
    ]
    return rng.choice(makers[: 4 if depth > 1 else None])()


def test_random_fills_give_the_same_text():
    rng = random.Random(1)
    source = "x = AAA\ny = frame.BBB.sum(CCC, DDD, z=EEE)\nif x:\n    FFF\n    # GGG\n"
    for _ in range(100):
        fills = [
            ("fill_values", {"AAA": 0, "when": rng.choice([None, 0, ""])}),
            ("fill_values", {"AAA": random_value(rng), "when": "yes"}),
            ("fill_attributes", {"BBB": rng.choice(["dropna()", "", None, False])}),
            ("fill_argument_values", {"CCC": random_value(rng)}),
            ("fill_argument_expressions", {"DDD": rng.choice(["a + 1", "", None, 0, 7, ()])}),
            ("fill_expressions", {"EEE": rng.choice(["b", 2.0, [1, "a"], (1,), range(3)])}),
            ("fill_code_blocks", {"FFF": rng.choice(["pass", "for i in x:\n    print(i)"])}),
            ("fill_comment_blocks", {"GGG": rng.choice(["one", "\n  one\n\n  two\n"])}),
        ]
        ours, theirs = Template(source), their_template.Template(source)
        for method, values in fills:
            assert getattr(ours, method)(**values) is ours
            getattr(theirs, method)(**values)
        assert ours.finish() == theirs.finish(), fills
        assert ours.finish(reformat=True) == theirs.finish(reformat=True), fills


ZONED = datetime(2024, 3, 1, 12, 0, 0, 5, timezone(timedelta(hours=-5)))
SAME = [
    *[
        (),
        (1,),
        [(1, 2.0), {(1, 2): ()}],
        1.0,
        -0.0,
        float("inf"),
        float("nan"),
        -(10**40),
        2**53 + 1,
    ],
    *["\\ \0 \n \u2028 \ud800", date(33, 3, 1), datetime(2024, 3, 1), ZONED, time(9, 30)],
    *[Decimal("1.10"), Path("data/it's.csv"), [date(2024, 3, 1), Decimal("-0")]],
]
CONVERTED = [
    (np.int64(2**62 + 1), 2**62 + 1),
    (np.float64(1), 1.0),
    (np.float32(0.5), 0.5),
    (np.bool_(True), True),
    (np.str_("a"), "a"),
    (np.datetime64("2024-03-01"), date(2024, 3, 1)),
    (np.datetime64("2024-03-01T12:00", "ns"), datetime(2024, 3, 1, 12)),
    (pd.Timestamp(ZONED), ZONED),
]


def test_values_cross_as_themselves():
    for given, expected in [*zip(SAME, SAME, strict=True), *CONVERTED]:
        assert repr(eval(Template("VALUE").fill_values(VALUE=given).finish())) == repr(expected)
    assert eval(Template("VALUE").fill_values(VALUE=10**5000).finish()) == 10**5000
    text = Template('"DAY in DATA"').fill_expressions(DAY=date(2024, 3, 1), DATA=Path("a")).finish()
    assert text == '"2024-03-01 in a"'


def test_anything_else_is_refused_by_name():
    endless = []
    endless.append(endless)
    for value, kind in [
        ({1}, "set"),
        (b"a", "bytes"),
        ([1j], "complex"),
        (np.arange(2), "numpy.ndarray"),
        (np.timedelta64(1, "ns"), "numpy.timedelta64"),
        (np.datetime64("NaT", "s"), "numpy.datetime64"),
        (np.datetime64(1, "ns"), "numpy.datetime64"),
        (pd.NaT, "pandas.NaTType"),
        (enum.IntEnum("Size", "SMALL").SMALL, "Size"),
        (endless, "itself"),
    ]:
        with pytest.raises(TemplateError, match=f"^VALUE holds .*{kind}"):
            Template("VALUE").fill_values(VALUE=value)


def test_a_bad_fill_raises_at_once_and_changes_nothing():
    template = Template(condition_template)
    with pytest.raises(TemplateException, match=r"MESAGE\. Did you mean MESSAGE"):
        template.fill_values(CONDITION=1, MESAGE=2)
    with pytest.raises(TemplateException) as raised:
        template.fill_values(CONDITION=0).finish()
    line = condition_template.__code__.co_firstlineno + 2
    assert str(raised.value).startswith(f"{__file__}:{line}:15: MESSAGE is not filled")
    assert pickle.loads(pickle.dumps(raised.value)).problems[0]["slot"] == "MESSAGE"

    twin = copy.copy(template)
    assert template.fill_values(MESSAGE=1).finish() == "if 0:\n    print(1)"
    assert twin.fill_values(MESSAGE=2).finish() == "if 0:\n    print(2)"


def test_what_is_no_template_is_refused(tmp_path):
    (tmp_path / "_demo.py").touch()
    assert Template("SQL = 1  # TODO", ignore=["SQL"]).finish() == "SQL = 1  # TODO"
    for make, message in [
        (lambda: Template("dem", root=tmp_path), "Did you mean demo"),
        (lambda: Template(condition_template, root=tmp_path), "takes no root"),
        (lambda: Template(lambda: 1), "with def"),
        (lambda: Template(tmp_path), "a string or a function"),
        (lambda: Template("1\nx = (").finish(reformat=True), "not valid Python.*line 2"),
    ]:
        with pytest.raises(TemplateError, match=message):
            make()


def test_a_notebook_can_use_it_on_its_own_functions_and_shows_a_bar(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    Path("t.py").write_text("print(SIZE)")
    script = """# %%
"pip install nothing"
# %%
from slotbook import Template
def greet(NAME):
    print(NAME)
# %%
Template(greet).fill_values(NAME=(1.0,)).finish()
# %%
from slotbook import batch
made = batch("t.py", [{"SIZE": 1}, {"SIZE": 2}], output="{SIZE}.py")
"""
    cells = json.loads(convert_py_to_nb(script, "", execute=True, reformat=False))["cells"]
    assert cells[0]["outputs"] == []
    assert cells[2]["outputs"][0]["data"]["text/plain"] == ["'print((1.0,))'"]
    [bar] = cells[3]["outputs"]
    assert bar["data"]["text/html"] == ['<progress value="2" max="2"></progress> 2/2']
