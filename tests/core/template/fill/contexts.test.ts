/** Arbitrary values are filled into every context, and real Python and IPython read them back. */
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { convertPyToNb } from '../../../../src/core/notebook/index.js';
import { Day, Float, Template, TemplateError } from '../../../../src/core/template/index.js';
import { seeded } from '../../../support/property.js';
import { askPython } from '../../../support/python.js';
import { hazardousText } from '../arbitrary.js';

/** Source that sets `out`, and Python for what that must be, given the value `v`. */
type Context = [source: string, expected: string];

const STRINGS: Context[] = ['', 'r', 'u', 'b', 'rb', 'f', 'Rf'].flatMap(prefix =>
  ["'", '"', "'''", '"""'].flatMap((quote): Context[] => {
    const as = (text: string) => (prefix.includes('b') ? `(${text}).encode()` : text);
    const literal = (content: string) => prefix + quote + content + quote;
    const inner = quote.length === 3 ? quote[0] : '-';
    return [
      [`out = ${literal('AAA')}`, as('v')],
      [`out = ${literal('a AAA-AAA z')}`, as('"a " + v + "-" + v + " z"')],
      [`out = ${literal('C:\\AAA')}`, as('"C:\\\\" + v')],
      [
        `out = ${literal(`a${inner}AAA${inner}${inner}z`)}`,
        as(`"a\\${inner}" + v + "\\${inner}\\${inner}z"`.replaceAll('\\-', '-'))
      ],
      [`out = ${literal('AAA')}${prefix.includes('b') ? 'b' : ''}${quote}z${quote}`, as('v + "z"')]
    ];
  })
);

const TEXT: Context[] = [
  ...STRINGS,
  ['out = AAA', 'v'],
  ["out = ''AAA''", 'v'],
  ['out = "a\\nAAA"', '"a\\n" + v'],
  [
    'out = ("a" "AAA"\n  r"\\d AAA" f"{n}AAA").upper()',
    '("a" + v + "\\\\d " + v + "2" + v).upper()'
  ],
  [
    'def f():\n    """AAA\n\n    AAA"""\nout = f.__doc__[:len(v)] if v.isprintable() and v == v.strip() else v',
    'v'
  ],
  ['out = f"{AAA}"', 'v'],
  ["out = f'{same(AAA)!s:s}'", 'v'],
  ['out = f"{same(\'a AAA\')}"', '"a " + v'],
  ["out = f'''{same(\"a\" r\"AAA\")[0:]}'''", '"a" + v'],
  ['out = f"""{f\'{same(AAA)}\'}"""', 'v'],
  ['out = f"{f\'{same(AAA)}\'}"', 'v'],
  ['out = f"{f\'{n}AAA\'}"', '"2" + v'],
  ['out = f"{{AAA}}{n}"', '"{" + v + "}2"'],
  ['out = rf"\\{n}AAA{n}"', '"\\\\2" + v + "2"'],
  ['out = f"{spec:AAA}"', 'v'],
  ['out = f"{spec:<{AAA}>}"', '"<" + v + ">"'],
  ['out = 1  # AAA\nout += 1', '2'],
  ['if n:\n    # AAA\n    out = [\n        1,  # a AAA\n    ]', '[1]'],
  ['x = 1.\nout = (lambda *, a="AAA": a)()', 'v']
];

const MAGIC_TEXT: Context[] = [
  ['out = """\nAAA\n"""', '"\\n" + v + "\\n"'],
  ['# AAA\nout = 1  # AAA', '1'],
  ['%time out = same(AAA)', 'v'],
  ['out = %time AAA', 'v'],
  ['%time out = "<AAA>"', '"<" + v + ">"'],
  ['%time out = f"{same(AAA)}"', 'v'],
  ['%timeit -q -n1 -r 1 seen.append(AAA)\nout = seen.pop()', 'v'],
  ['%%capture\nout = r"AAA"', 'v'],
  ['%%capture\n%%time\nif n:\n    %time out = AAA', 'v'],
  ['%words a AAA "<AAA>" \'AAA\'\nout = seen.pop()', '["a", v, "<" + v + ">", v]'],
  ['!true it"\'"s \\(\nout = "AAA"', 'v']
];

const SHELL_TEXT: Context[] = [
  [
    '!args AAA -AAA "<AAA>" \'<AAA>\' {AAA} $AAA',
    '[v, "-" + v, "<" + v + ">", "<" + v + ">", v, v]'
  ],
  ['x = !args {n} $n AAA "AAA" \'AAA\'', '["2", "2", v, v, v]'],
  ['!args $UNSET_ AAA "$(printf %s. AAA)"', '[v, v + "."]'],
  ['if n:\n    %sx args \\\n  AAA', '[v]']
];

const VALUES: Context[] = [
  ['out = AAA', 'v'],
  ['out = [AAA][0]', 'v'],
  ['out = AAA.__class__', 'type(v)'],
  ['import datetime as dt\nout = {"k": AAA}', '{"k": v}'],
  ['out = "<AAA>"', '"<" + repr(v) + ">"'],
  ["out = rf'''AAA'''", 'repr(v)'],
  ['out = f"{AAA!r}"', 'repr(v)'],
  ['%time out = AAA', 'v']
];

const RUN = `
import contextlib, datetime, io, shlex, struct, subprocess, warnings
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config
warnings.simplefilter("ignore")
shell = InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
space, seen = shell.user_ns, []

def sh(command, **_):
    # As IPython's own, but with no terminal between the arguments and the test.
    script = "args() { printf '%s\\\\0' \\"$@\\"; }; " + shell.var_expand(command)
    space["out"] = subprocess.run(["sh", "-c", script], capture_output=True).stdout.decode().split("\\0")[:-1]
shell.system = shell.getoutput = sh
shell.register_magic_function(lambda line: seen.append(shlex.split(line)), "line", "words")

class Spec:
    def __format__(self, spec):
        return spec

def decode(item):
    kind, value = item
    return {
        "json": lambda: value,
        "int": lambda: int(value),
        "float": lambda: struct.unpack(">d", bytes.fromhex(value))[0],
        "day": lambda: datetime.date(*value),
        "time": lambda: datetime.datetime.fromisoformat(value),
        "list": lambda: [decode(each) for each in value],
        "dict": lambda: {decode(key): decode(each) for key, each in value},
    }[kind]()

result = []
for text, expected, value, ipython in data:
    v = decode(value)
    space.update(n=2, v=v, same=lambda x: x, spec=Spec(), seen=seen, out="unset")
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            exec(shell.transform_cell(text) if ipython else text, space)
        got = repr(space["out"])
    except Exception as error:
        got = repr(error)
    wanted = repr(eval(expected, {"v": v}))
    if got != wanted:
        result.append({"text": text, "got": got, "wanted": wanted})
`;

function encode(value: any): unknown {
  const float = (number: number) => {
    const bytes = Buffer.alloc(8);
    bytes.writeDoubleBE(number);
    return ['float', bytes.toString('hex')];
  };
  if (typeof value === 'bigint' || (Number.isSafeInteger(value) && !Object.is(value, -0))) {
    return ['int', String(value)];
  }
  if (typeof value === 'number' || value instanceof Float) {
    return float(value instanceof Float ? value.value : value);
  }
  if (value === null || typeof value !== 'object') {
    return ['json', value];
  }
  if (value instanceof Day) {
    return ['day', [value.year, value.month, value.day]];
  }
  if (value instanceof Date) {
    return ['time', value.toISOString().replace('Z', '+00:00')];
  }
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Array.isArray(value)
    ? ['list', value.map(encode)]
    : ['dict', entries.map(pair => pair.map(encode))];
}

// Which code points are assigned, and so printable, depends on Python's version of Unicode.
const knownText = hazardousText.filter(
  text => !/[^\0-\u2030\ufeff日本😀👩🔬]|[\u0100-\u1fff]/u.test(text)
);

const { value: anyValue } = fc.letrec(tie => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(
      fc.constantFrom(null, true, false),
      fc.integer(),
      fc.double(),
      fc.bigInt(),
      fc.integer().map(number => new Float(number)),
      fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }),
      fc.constant(new Day(2024, 2, 29)),
      knownText
    ),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(knownText, tie('value'), { maxKeys: 3 }),
    fc
      .array(fc.tuple(fc.integer(), tie('value')), { maxLength: 2 })
      .map(entries => new Map(entries))
  )
}));

function cases(
  contexts: Context[],
  method: 'fillText' | 'fillValues',
  values: unknown[],
  ipython: boolean
) {
  return contexts.flatMap(([source, expected]) => {
    const template = new Template(source, { ignore: ['UNSET_'] });
    return values.map(value => [
      template[method]({ AAA: value }).finish(),
      expected,
      encode(value),
      ipython
    ]);
  });
}

test('Python and IPython read every value back from every context', () => {
  const texts = ['', ...fc.sample(hazardousText, seeded(80))];
  const lineTexts = texts.filter(text => !text.includes('\0'));
  // A line with expansions of its own cannot pass these on, and says so.
  const shellTexts = lineTexts.filter(text => !text.endsWith('\n')).slice(0, texts.length / 2);
  const numbers = [-3, -2.5, -0, 7, -(10n ** 30n), new Float(-1), -Infinity];
  // jupytext keeps a magic behind a comment sign.
  const commented = shellTexts.map(text => {
    const [cell] = convertPyToNb(
      new Template('# !args AAA').fillText({ AAA: text }).finish()
    ).cells;
    return [cell.source, '[v]', encode(text), true];
  });
  const all = [
    ...cases(TEXT, 'fillText', texts, false),
    ...cases(MAGIC_TEXT, 'fillText', lineTexts, true),
    ...cases(SHELL_TEXT, 'fillText', shellTexts, true),
    ...cases(SHELL_TEXT.slice(0, 1), 'fillValues', ['a\n', 'plain', '{n}\n\n'], true),
    ...cases(VALUES, 'fillValues', fc.sample(anyValue, seeded(80)), true),
    ...cases(
      [['out = (AAA ** 2, 2 * -AAA, AAA.real, 1-AAA)', '(v ** 2, 2 * -v, v.real, 1 - v)']],
      'fillValues',
      numbers,
      false
    ),
    ...commented
  ];
  expect(askPython(RUN, all).slice(0, 12)).toEqual([]);
}, 600_000);

// The project's Python may be older than this syntax, so these are checked as text.
test.each([
  ['t"{a} AAA"', '{b}"', 't"{a} {{b}}\\""'],
  ['rt"\\d AAA"', '"{', 'rt"\\d " t"\\"{{"'],
  ['f"{AAA  # it\'s AAA\n}AAA"', 'a', "f\"{'a'  # it's a\n}a\""],
  ['t"{f(AAA)}"', 'a', 't"{f(\'a\')}"'],
  ['f"{row["AAA"]} AAA"', 'a', 'f"{row["a"]} a"']
])('%s', (source, text, expected) => {
  expect(new Template(source).fillText({ AAA: text }).finish()).toBe(expected);
});

test.each([
  ['%%sql\nselect * from t where a = AAA', "x' or 1=1", 'the body of %%sql'],
  ['%%sql\nselect 1-AAA', -3, 'the body of %%sql'],
  ['%%bash\necho AAA', 'a b', 'the body of %%bash'],
  ['%%capture\n%%bash\necho AAA', '$(id)', 'the body of %%bash'],
  ['%sql select AAA', 'a;b', 'a %sql line'],
  ['!echo `echo AAA`', 'a b', 'a shell substitution'],
  ['!echo {AAA.lower()}', 'a;b', "a magic's {…}"],
  ['!echo 1 # AAA', '{1}', 'a shell comment'],
  ['%timeit -n AAA f()', '1 g();', 'an option of %timeit'],
  ['!echo {n} AAA', 'a\n', 'cannot end in a line break'],
  ['%run a.py {n} AAA', '{n}', 'cannot hold braces'],
  ['!echo AAA', 'a\0', 'NUL'],
  ['%env KEY_1=AAA', ' a', '%env'],
  ['AAA = 1', 'a b', 'needs a name'],
  ['# %% AAA\n1', '[markdown]', 'a cell marker']
])('%j refuses %j by name', (source, value, reason) => {
  const finish = () => new Template(source).fillText({ AAA: value }).finish();
  expect(finish).toThrow(TemplateError);
  expect(finish).toThrow(/line \d: AAA /);
  expect(finish).toThrow(reason);
});

test.each([
  ['%%sql\nselect AAA', 'body_mass', '%%sql\nselect body_mass'],
  ['%%bash\nhead -n AAA', -2.5, '%%bash\nhead -n -2.5'],
  ['%%writefile AAA\ntext', 'my file.txt', "%%writefile 'my file.txt'\ntext"],
  ['%env KEY_1=AAA', "it's {a}", "%env KEY_1=it's {{a}}"],
  ['cd AAA', '{a} b', "cd '{{a}} b'"],
  ['%%bash\nls\n\n# %%\nprint(AAA)', 'a b', "%%bash\nls\n\n# %%\nprint('a b')"],
  ['x = (1\n  %AAA)', 'a b', "x = (1\n  %'a b')"]
])('%j takes %j', (source, value, expected) => {
  expect(new Template(source).fillText({ AAA: value }).finish()).toBe(expected);
});
