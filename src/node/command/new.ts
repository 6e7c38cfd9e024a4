import { runNew, type NewRequest } from '../jobs/new.js';
import { interruptible } from './interruption.js';
import { checkOneStdin, showOutcome } from './terminal.js';

export async function makeOne(template: string, flags: NewRequest): Promise<void> {
  checkOneStdin(template, flags.values);
  await interruptible(async signal => showOutcome(await runNew({ ...flags, template }, signal)));
}
