export default function figure(): never {
  throw new Error('The engine has no figure yet.');
}
