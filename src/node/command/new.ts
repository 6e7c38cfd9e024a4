import { runNew, type NewRequest } from '../jobs/new.js';
import { interruptible } from './interruption.js';
import { CellStatus } from './progress.js';
import { checkOneStdin, showOutcome } from './terminal.js';

export async function makeOne(template: string, flags: NewRequest): Promise<void> {
  checkOneStdin(template, flags.values);
  await interruptible(async signal => {
    const status = new CellStatus();
    const outcome = await runNew(
      { ...flags, template },
      {
        signal,
        onCell: (cell, cells) => status.reach(cell, cells),
        onPrinted: text => status.print(text)
      }
    ).finally(() => status.finish());
    showOutcome(outcome);
  });
}
