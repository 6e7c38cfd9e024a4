import { readNamedTemplate } from '../../load-template.js';

export default function scriptFile({ name, root }: { name: string; root: string }): object {
  return readNamedTemplate(name, root);
}
