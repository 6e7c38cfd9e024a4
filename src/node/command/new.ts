import { fillTemplate } from '../../core/template/index.js';
import { interruptible } from './interruption.js';
import { checkOutput } from './output.js';
import { Producer, productionFormat, type ProductionFlags } from './production.js';
import { openTemplate } from './template.js';
import { say } from './terminal.js';
import { checkOneStdin } from './usage.js';
import { givenInputs } from './values.js';

export async function makeOne(file: string, flags: ProductionFlags): Promise<void> {
  const format = productionFormat(flags);
  checkOneStdin(file, flags.values);
  const template = await openTemplate(file);
  const filled = fillTemplate(template, await givenInputs(template, flags));
  checkOutput(flags.output, { force: flags.force, inputs: [template.fileName, flags.values] });

  await interruptible(async signal => {
    const producer = new Producer(flags, signal, say);
    try {
      await producer.produce(filled, flags.output, format);
    } finally {
      await producer.close();
    }
  });
}
