import { askPython } from '../tests/support/python.js';

let executed: { text: string; figure: Buffer } | undefined;

/** The notebook with every kind of output, run once on a real kernel, and the image that it saves. */
export function tour() {
  if (!executed) {
    const [text, figure] = askPython(`
import base64, pathlib, shutil, tempfile, jupytext, nbclient, nbformat
source = pathlib.Path("tests/fixtures/report/tour.txt").read_text()
notebook = jupytext.reads(source, "py:percent")
with tempfile.TemporaryDirectory() as folder:
    shutil.copy("examples/penguins.csv", folder)
    nbclient.execute(notebook, cwd=folder, allow_errors=True, kernel_name="python3")
    figure = pathlib.Path(folder, "saved figure.png").read_bytes()
result = [nbformat.writes(notebook), base64.b64encode(figure).decode()]`);
    executed = { text, figure: Buffer.from(figure, 'base64') };
  }
  return executed;
}
