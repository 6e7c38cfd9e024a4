export default function batch(): never {
  throw new Error('The engine has no batch yet.');
}
