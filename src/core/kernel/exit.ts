/** A run that a cell ends early, and on purpose. */
import { joinText, type Notebook, type Output } from '../notebook/types.js';

const EXIT_ADVICE = /^.*interactiveshell\.py:\d+: UserWarning: .*\n {2}warn\(.*\n/gm;

/** `sys.exit()` and `sys.exit(0)` end a run without failing it, as under papermill. */
export function isCleanExit({ ename, evalue }: { ename: string; evalue: string }): boolean {
  return ename === 'SystemExit' && (evalue === '' || evalue === '0');
}

/** IPython shows an exit as an error, with advice on how to quit. */
export function withoutExit(outputs: Output[]): Output[] {
  return outputs.flatMap((output): Output[] => {
    if (output.output_type !== 'stream' || output.name !== 'stderr') {
      return output.output_type === 'error' ? [] : [output];
    }
    const text = joinText(output.text).replace(EXIT_ADVICE, '');
    return text ? [{ ...output, text }] : [];
  });
}

/** What to say of a clean exit in the cell of this number, if it left code unrun. */
export function exitWarning({ cells }: Notebook, number: number): string | undefined {
  return cells.slice(number).some(cell => cell.cell_type === 'code' && joinText(cell.source).trim())
    ? `Cell ${number} ended the run with sys.exit, so the cells below it did not run.`
    : undefined;
}
