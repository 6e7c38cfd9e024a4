export default function table(): never {
  throw new Error('The engine has no table yet.');
}
