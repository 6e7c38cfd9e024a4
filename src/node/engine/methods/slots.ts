import { openTemplate } from '../../command/template.js';

export default async function slots({ template }: { template: string }): Promise<unknown> {
  return (await openTemplate(template)).slots;
}
