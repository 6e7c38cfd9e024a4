/** Programs that run unchanged on either library, after the imports that `IMPORTS` gives. */
export const IMPORTS = {
  ours: 'from slotbook import Template, convert_nb_to_html, convert_py_to_nb\n',
  peer: `from dp_wizard_templates.code_template import Template
from dp_wizard_templates.converters import convert_nb_to_html, convert_py_to_nb
import dp_wizard_templates.converters
# Or it would install a kernel for the user.
dp_wizard_templates.converters._is_kernel_installed = lambda: True
`
};

export const BLOCK_DEMO = `def FUNCTION_NAME(PARAMS):
    """
    One block inside another.
    """
    # COMMENT
    INNER_BLOCK
`;

const CONDITION = `
def condition_template(CONDITION, MESSAGE):
    if CONDITION:
        print(MESSAGE)

def condition(message):
    template = Template(condition_template).fill_expressions(CONDITION="temp_c < 0")
    return template.fill_values(MESSAGE=message).finish()
`;

export const HELLO_WORLD = `${CONDITION}
from pathlib import Path

def notebook_template(TITLE, BLOCK, FUNCTION_NAME):
    # # TITLE
    #
    # Comments become *Markdown*.

    # +
    BLOCK

    FUNCTION_NAME(-10)
    # -

    # # Coda
    #
    # This is left out.

    2 + 2

block = (
    Template("block_demo", root=Path("."))
    .fill_expressions(FUNCTION_NAME="freeze_warning", PARAMS="temp_c")
    .fill_code_blocks(INNER_BLOCK=condition("It is freezing!"))
    .fill_comment_blocks(COMMENT="Water freezes at:\\n0 Celsius")
    .finish()
)
script = (
    Template(notebook_template)
    .fill_code_blocks(BLOCK=block)
    .fill_expressions(FUNCTION_NAME="freeze_warning", TITLE="Hello World!")
    .finish()
)
html = convert_nb_to_html(convert_py_to_nb(script, title="Hello World!"))
assert "It is freezing!" in html and "This is left out" not in html
Path("hello-world.html").write_text(html)
`;

export const WARM_FILL = `${CONDITION}
import statistics, time

def seconds(n):
    start = time.perf_counter()
    text = condition(f"Message {n}")
    end = time.perf_counter()
    assert f"Message {n}" in text
    return end - start

seconds(0)
print(statistics.median(map(seconds, range(200))))
`;

export const batchOf = (count, jobs) => `import slotbook
results = slotbook.batch("report.ipynb", "rows.json", output="ours/{bins}.html", execute=True, jobs=${jobs}, force=True)
assert sum("data:image/png" in result.html for result in results) == ${count}
`;
