/** Names that mark a value as a secret. */
import { snakeCase } from '../text/case.js';

/** What the name ends in. So `TOKEN_COUNT` and `PASSWORD_FILE` are no secrets, nor is `SORT_KEY`. */
const SECRET =
  /(?:pass(?:word|wd|phrase|code)|(?:^|_)(?:pwd|secret|token|credentials?|dsn)|(?:api|access|secret|private|account|signing|encryption|licen[cs]e|auth)_?(?:key|token)|(?:db|smtp|ftp|user|admin)_pass|conn(?:ection)?_?str(?:ing)?)_?\d*$/;

/** Whether a slot or a variable is named like a secret, as `DB_PASSWORD` and `apiKey` are. */
export function isSecretName(name: string): boolean {
  return SECRET.test(/[a-z]/.test(name) ? snakeCase(name) : name.toLowerCase());
}
