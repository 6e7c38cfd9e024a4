/** The entry of the bundled command, and with `--engine` of the engine that Python calls. */
import { CommanderError } from 'commander';
import { SlotbookError, UsageError } from '../../core/errors.js';
import { asFlag, say } from './terminal.js';

// A failed write of a result is reported where it is made, and one of a message cannot be.
process.stdout.on('error', () => undefined);
process.stderr.on('error', () => undefined);

try {
  if (process.argv[2] === '--engine') {
    await (await import('../engine/serve.js')).serve();
  }
  await (await import('./program.js')).createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof SlotbookError) {
    // A template's problems come one a line, each starting with its file.
    say(error.name === 'TemplateError' ? error.message : `slotbook: ${error.textFor(asFlag)}`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  } else if (error instanceof RangeError && error.message === 'Invalid string length') {
    say('slotbook: The result is over the limit of about 500 MB that Node has for one text.');
    process.exitCode = 1;
  } else {
    say(`slotbook: This is a fault in Slotbook.\n${error instanceof Error ? error.stack : error}`);
    process.exitCode = 1;
  }
}
