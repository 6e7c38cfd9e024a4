export default function update(): never {
  throw new Error('The engine has no update yet.');
}
