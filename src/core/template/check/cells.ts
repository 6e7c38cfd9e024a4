/** What is wrong with a template's cells, whatever its slots. */
import { findExpressions } from '../../markdown/expressions.js';
import { findCodaDoubts } from '../../notebook/coda-doubts.js';
import { isShellWord } from '../../notebook/jupytext/magics.js';
import { isPython } from '../../notebook/language.js';
import { section } from '../../notebook/metadata.js';
import { expressionFault } from '../../python/expression.js';
import { firstSyntaxError } from '../../python/syntax.js';
import { normalise } from '../../text/lines.js';
import { placeOf } from '../body.js';
import type { Finding } from '../errors.js';
import type { NotebookTemplate } from '../types.js';

export function* cellFindings(template: NotebookTemplate): Generator<Finding> {
  const { cells, metadata } = template.body;
  for (const cell of isPython(metadata) ? cells : []) {
    const offset = cell.cell_type === 'code' ? firstSyntaxError(cell.source) : undefined;
    if (offset !== undefined) {
      yield { severity: 'error', message: 'This is not valid Python.', ...placeOf(cell, offset) };
    }
    for (const { code, expression } of cell.cell_type === 'markdown'
      ? findExpressions(cell.source)
      : []) {
      const fault = expressionFault(expression);
      if (fault) {
        const message = `This inline expression is not valid Python: ${fault}.`;
        yield { severity: 'error', message, ...placeOf(cell, code.from) };
      }
    }
  }
  const toEnd = section(section(metadata, 'slotbook'), 'report').codaToEnd === true;
  for (const { index, line, message } of findCodaDoubts(cells, { toEnd })) {
    yield { severity: 'warning', message, ...cells[index].place({ line: line + 1, column: 1 }) };
  }
  yield* uncommentedCommands(template);
}

/** In a file that jupytext wrote, `# rm a` is the command, and a comment has two signs. */
function* uncommentedCommands({ text, body }: NotebookTemplate): Generator<Finding> {
  const written = normalise(text).split('\n');
  for (const cell of body.cells.filter(
    each => each.cell_type === 'code' && !/^%%/.test(each.source)
  )) {
    for (const [index, line] of cell.source.split('\n').entries()) {
      const place = isShellWord(line) ? cell.place({ line: index + 1, column: 1 }) : undefined;
      if (place && !place.cell && /^\s*#/.test(written[place.line! - 1])) {
        const message = `This comment runs as a command, since jupytext's header is on the file. Write "# # ${line}" for a comment, or "# !${line}" for the command.`;
        yield { severity: 'warning', message, ...place };
      }
    }
  }
}
