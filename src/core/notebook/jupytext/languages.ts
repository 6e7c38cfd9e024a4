const BY_COMMENT_SIGN: Record<string, string> = {
  '#': 'python coconut R julia bash powershell robotframework sos sage tcl gnuplot xonsh',
  '//': 'c++ javascript typescript scala rust csharp fsharp java groovy stata go',
  ';;': 'scheme clojure',
  '--': 'haskell lua',
  '/*': 'maxima sas jenner',
  '(*': 'ocaml',
  '%': 'matlab logtalk',
  ';': 'idl',
  '/': 'q',
  '': 'sh python2 python3 js perl html latex markdown pypy ruby script svg octave spark sql cython c# f# cs fs'
};

/**
 * The cell magics that jupytext stores as `language="…"`, each with the comment sign by which it
 * looks for strings in such a cell.
 */
export const LANGUAGES: ReadonlyMap<string, string> = new Map(
  Object.entries(BY_COMMENT_SIGN).flatMap(([sign, names]) =>
    names.split(' ').map(name => [name, sign] as const)
  )
);
