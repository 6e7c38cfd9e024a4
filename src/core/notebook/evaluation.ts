/**
 * Evaluating inline expressions. Each Markdown cell that has some is run as a code cell in its own
 * place, so whatever runs cells in order needs to know nothing of them.
 */
import { findExpressions } from '../markdown/expressions.js';
import { RESULTS_KEY } from '../markdown/results.js';
import { repr } from '../python/literal.js';
import { isPython } from './language.js';
import { without } from './metadata.js';
import { joinText, type Cell, type Notebook, type Output } from './types.js';

export const RESULTS_MIME_TYPE = 'application/vnd.slotbook.expressions+json';

/** It runs in a namespace of its own, so it leaves no name behind and needs none of the user's. */
const EVALUATOR = `
from IPython import get_ipython
from IPython.display import Markdown, display
shell, results, failures = get_ipython(), [], []
after = shell.execution_count - 1
for expression in expressions:
    try:
        value = eval(compile(expression, "<text>", "eval"), shell.user_global_ns, shell.user_ns)
        text = value.data if isinstance(value, Markdown) else str(value)
        data = {"text/plain": text, **({"text/markdown": text} if isinstance(value, Markdown) else {})}
        result = {"status": "ok", "data": data}
    except Exception as error:
        failures.append(error)
        result = {"status": "error", "ename": type(error).__name__, "evalue": str(error), "traceback": []}
    result["metadata"] = {"slotbook": {"version": 1, "after": after}}
    if result["status"] == "ok" and text == "None" and value is not None:
        result["metadata"]["slotbook"]["isText"] = True
    results.append({"expression": expression, "result": result})
display({"${RESULTS_MIME_TYPE}": {"results": results}}, raw=True)
if failures:
    raise failures[0]
`;

/** The code that evaluates a Markdown cell's expressions, if it has any. It raises if one does. */
export function evaluationOf(source: string): string | undefined {
  const expressions = [...new Set(findExpressions(source).map(each => each.expression))];
  return expressions.length
    ? `__import__("builtins").exec(${repr(EVALUATOR)}, {"expressions": ${repr(expressions)}})`
    : undefined;
}

/** What to store under `user_expressions`, from the outputs of that code. */
export function resultsIn(outputs: readonly Pick<Output, 'output_type'>[]): unknown[] | undefined {
  const bundles = outputs.map(output => (output as { data?: Record<string, unknown> }).data);
  const shown = bundles.findLast(data => data?.[RESULTS_MIME_TYPE])?.[RESULTS_MIME_TYPE];
  return (shown as { results: unknown[] } | undefined)?.results;
}

/** The notebook to run: cell for cell the same, with code in place of text that has expressions. */
export function withEvaluations(notebook: Notebook): Notebook {
  const cells = notebook.cells.map((cell): Cell => {
    const source =
      cell.cell_type === 'markdown' && isPython(notebook.metadata)
        ? evaluationOf(joinText(cell.source))
        : undefined;
    return source
      ? { id: cell.id, cell_type: 'code', metadata: {}, source, execution_count: null, outputs: [] }
      : cell;
  });
  return { ...notebook, cells };
}

/** A notebook that ran, or partly ran, with the text of `original` back, and only new results. */
export function withResults(ran: Notebook, original: Notebook): Notebook {
  const cells = ran.cells.map((cell, index): Cell => {
    const text = original.cells[index];
    if (text.cell_type !== 'markdown') {
      return cell;
    }
    const results = cell.cell_type === 'code' ? resultsIn(cell.outputs) : undefined;
    return { ...text, metadata: without({ ...text.metadata, [RESULTS_KEY]: results }, []) };
  });
  return { ...ran, cells };
}
