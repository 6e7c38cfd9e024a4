import fc from 'fast-check';

const HAZARDS = [
  ...'\'"\\\n\r\t {}$#%!`*_[]()<>|&;~?=-+.,:^@/',
  ...[
    "'''",
    '"""',
    '\r\n',
    '  ',
    '\\n',
    '\\N{',
    '\\x',
    '{n}',
    '{{',
    '$n',
    '$(',
    '${',
    '```',
    '~~~'
  ],
  ...['\f', '\x1c', '\x85', '\u2028', '\u00a0', '\x1b', 'é', '日本', '😀', '👩‍🔬', '\ufeff'],
  ...[
    '# %%',
    '# +',
    '%time',
    '>>> ',
    '...: ',
    ' -h',
    'Coda',
    'region',
    'cat ',
    'AAA',
    'a',
    'b',
    '1',
    '1. '
  ],
  ...['<b>', '&amp;', '<!--', 'http://a.org/', '](', '---', '===', '\\(', '\\begin{a}']
];

/** Text that is mostly the characters with a meaning in Python, a shell or Markdown. */
export const hazardousText = fc.oneof(
  {
    weight: 9,
    arbitrary: fc.array(fc.constantFrom(...HAZARDS), { maxLength: 6 }).map(parts => parts.join(''))
  },
  { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 6 }) }
);
