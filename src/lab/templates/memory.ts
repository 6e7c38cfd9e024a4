import type { IStateDB } from '@jupyterlab/statedb';
import type { Inputs, NotebookTemplate } from '../../core/template/index.js';
import { readRemembered, writeRemembered } from '../../core/template/inputs/remembered.js';
import { rebaseInputs } from './paths.js';

/** The last values typed for each template, kept with JupyterLab's workspace. */
export class InputMemory {
  constructor(private readonly state: IStateDB | null) {}

  async recall(template: NotebookTemplate, folder: string): Promise<Inputs> {
    const kept = readRemembered(await this.state?.fetch(keyOf(template)), template);
    return kept
      ? rebaseInputs(template, kept.inputs, kept.folder, folder, { defaults: false })
      : {};
  }

  remember(template: NotebookTemplate, folder: string, inputs: Inputs): void {
    this.state
      ?.save(keyOf(template), writeRemembered({ folder, inputs }))
      .catch(error => console.warn('Slotbook could not keep the values of a form.', error));
  }
}

function keyOf(template: NotebookTemplate): string {
  return `slotbook-values:${template.fileName}`;
}
