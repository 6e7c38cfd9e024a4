import type { IStateDB } from '@jupyterlab/statedb';
import type { ReadonlyPartialJSONValue } from '@lumino/coreutils';
import { admitInputs } from '../../core/template/inputs/link.js';
import type { Inputs, NotebookTemplate } from '../../core/template/index.js';
import { rebaseInputs } from './paths.js';

interface Remembered {
  version: 1;
  /** What the paths among the inputs are relative to. */
  folder: string;
  inputs: Inputs;
}

/** The last values typed for each template, kept with JupyterLab's workspace. */
export class InputMemory {
  constructor(private readonly state: IStateDB | null) {}

  async recall(template: NotebookTemplate, folder: string): Promise<Inputs> {
    const kept = (await this.state?.fetch(keyOf(template))) as Partial<Remembered> | undefined;
    return kept?.version === 1 && typeof kept.folder === 'string'
      ? rebaseInputs(template, admitInputs(kept.inputs, template), kept.folder, folder)
      : {};
  }

  remember(template: NotebookTemplate, folder: string, inputs: Inputs): void {
    const kept: Remembered = { version: 1, folder, inputs };
    this.state
      ?.save(keyOf(template), kept as unknown as ReadonlyPartialJSONValue)
      .catch(error => console.warn('Slotbook could not keep the values of a form.', error));
  }
}

function keyOf(template: NotebookTemplate): string {
  return `slotbook-values:${template.fileName}`;
}
