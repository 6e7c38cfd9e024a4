import { Command } from 'commander';
import { VERSION } from '../../generated/version.js';
import { batchCommand } from './definitions/batch.js';
import { checkCommand } from './definitions/check.js';
import { exportCommand } from './definitions/export.js';
import { histCommand } from './definitions/hist.js';
import { newCommand } from './definitions/new.js';
import { slotsCommand } from './definitions/slots.js';
import { updateCommand } from './definitions/update.js';

const COMMANDS = [
  slotsCommand,
  checkCommand,
  newCommand,
  batchCommand,
  updateCommand,
  exportCommand,
  histCommand
];

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map(line => `  ${line}`).join('\n')}`;
}

/** The program, not yet run. It throws a `CommanderError` where commander would exit. */
export function createProgram(): Command {
  const program = new Command('slotbook')
    .description('Fill Python templates, run them as notebooks, and export offline reports.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'slotbook:')) })
    .addHelpText(
      'after',
      examples(
        'slotbook slots column_profile',
        'slotbook new sales.py --set REGION=North --execute -o north.html',
        'slotbook batch --help'
      ) +
        '\n\nThe exit status is 0 for success, 1 for a failed job, 2 for wrong usage,\nand 3 if a report is held for review.'
    );

  for (const { name, description, argument, options, examples: lines, load } of COMMANDS) {
    const command = program
      .command(name)
      .description(description)
      .argument(...argument)
      .showHelpAfterError(`See "slotbook ${name} --help".`)
      .addHelpText('after', examples(...lines))
      .action(async (given, flags) => (await load())(given as never, flags as never));
    options.forEach(option => command.addOption(option));
  }
  return program;
}
