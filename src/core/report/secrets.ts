/** The values of a notebook's slots and variables that are named like secrets. */
import { attempt, SlotbookError } from '../errors.js';
import { isRecord } from '../json/values.js';
import { joinText, type Cell, type Notebook } from '../notebook/types.js';
import { passwordOf, widgetModels } from '../notebook/widget-state.js';
import { isSecretName, isSecretSlot, looksRandom } from '../template/secret-names.js';

export interface Secret {
  /** The slot or variable. What was typed into a Password widget has no name. */
  name?: string;
  value: string;
}

/** `name = "text"`, with or without a type, as a keyword, or under a key such as `env["NAME"]`. */
const ASSIGNED = /\b(\w{3,80})(?:["']\]|: *str)? *= *[rub]?("""|'''|"|')((?:\\.|[^\\])+?)\2/g;
/** An item of a dictionary, in code or as Python prints it. */
const ITEM = /["'](\w{3,80})["'] *: *(["'])((?:\\.|[^\\\n])+?)\2/g;
/** `%env NAME=text`, or a part of an address or of a command. */
const BARE = /\b(\w{3,80})=()([\w%.+/~-]+)/g;

/** These words also have everyday meanings, as a token has in a text. */
const AMBIGUOUS = /(?:token|credentials?|^pwd)_?\d*$/i;
const ADDRESS = /dsn|conn/i;
const WITH_PASSWORD = /:[^\s:/@]+@|(?:pwd|password|key|token)=/i;

const PLACEHOLDER =
  /^(?:[<[{$%].*[>\]}%]|\$\w+|(.)\1*|\W+|(?:your|insert|paste|enter)[\W_].*|change_?me|none|null)$/is;
const FILE =
  /^(?:~|\.\.?|\/(?:home|Users|etc|var|run|opt|mnt|tmp))\/|\.(?:json|pem|key|p8|p12|txt|env|ya?ml|toml|ini|cfg)$/i;
/** Code that fetches the secret, as the value of a slot may be. */
const LOOKUP = /^[a-z_][\w.]*[([].*[)\]]$/s;

/** Whether it is the secret itself, and not a stand-in for it, its name or the way to it. */
function isSecretValue(name: string, value: string): boolean {
  const isName = /^[a-z_]+$/i.test(value) && isSecretName(value) && /_|^password$/i.test(value);
  const isFolder = /^pwd$/i.test(name) && /^(?:[a-z]:)?[/\\]/i.test(value);
  if (isName || isFolder || [PLACEHOLDER, FILE, LOOKUP].some(pattern => pattern.test(value))) {
    return false;
  }
  const isPlain = !AMBIGUOUS.test(name) || /(?:api|access|auth)_?token/i.test(name);
  return ADDRESS.test(name) ? WITH_PASSWORD.test(value) : isPlain || looksRandom(value);
}

function matchesIn(text: string, pattern: RegExp): Required<Secret>[] {
  return [...text.matchAll(pattern)]
    .filter(([, name]) => isSecretName(name))
    .map(([, name, , value]) => ({ name, value }));
}

/** What code assigns, and what outputs show beside such a name, as `'token': 'sk-1f…'`. */
function secretsIn(cell: Cell): Required<Secret>[] {
  if (cell.cell_type !== 'code') {
    return [];
  }
  const source = joinText(cell.source);
  const magics = source.match(/^\s*[%!].*/gm) ?? [];
  const printed = cell.outputs.map(output =>
    output.output_type === 'stream'
      ? joinText(output.text)
      : [output.output_type === 'error' ? output.evalue : output.data['text/plain']].flat().join('')
  );
  // A key may also be a column's name, with a label or a type beside it.
  const likely = [
    ...[source, ...printed].flatMap(text => matchesIn(text, ITEM)),
    ...printed.flatMap(text => matchesIn(text, ASSIGNED)),
    ...[...magics, ...printed].flatMap(text => matchesIn(text, BARE))
  ];
  return [...matchesIn(source, ASSIGNED), ...likely.filter(({ value }) => looksRandom(value))];
}

/** Of every fill that the notebook has had, since an output may be of an earlier one. */
async function slotSecrets({ metadata: { slotbook } }: Notebook): Promise<Required<Secret>[]> {
  const stored = JSON.stringify((isRecord(slotbook) && slotbook.record) ?? '');
  // Few templates have any, and the reader of templates is loaded only for those.
  if (
    ![...new Set(stored.match(/[A-Za-z_]\w*/g))].some(
      word => isSecretName(word) || isSecretName(word.slice(1))
    )
  ) {
    return [];
  }
  const { recordedValues } = await import('../revision/recorded-values.js');
  // A record that cannot be read stops no export, which leaves it out.
  return attempt(SlotbookError, () => recordedValues(slotbook, isSecretSlot)) ?? [];
}

/** `known` are the variables that a kernel had at the end of its run. */
export async function secretsOf(
  notebook: Notebook,
  known: Readonly<Record<string, string>> = {}
): Promise<Secret[]> {
  const named = [
    ...(await slotSecrets(notebook)),
    ...notebook.cells.flatMap(secretsIn),
    ...Object.entries(known).flatMap(([name, value]) => (isSecretName(name) ? { name, value } : []))
  ];
  const typed = Object.values(widgetModels(notebook.metadata.widgets)).map(passwordOf);
  return [
    ...named.filter(({ name, value }) => isSecretValue(name, value)),
    ...typed.flatMap(value => (value ? { value } : []))
  ];
}
