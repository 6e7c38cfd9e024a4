import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

/** The language's own globals that no test replaces. */
const BUILT_INS = `Array ArrayBuffer BigInt BigInt64Array BigUint64Array Boolean DataView Error
  Float32Array Float64Array Int8Array Int16Array Int32Array JSON Map Math Number Object Promise
  Reflect RegExp Set String Symbol TextDecoder TextEncoder Uint8Array Uint16Array Uint32Array WeakMap
  isFinite isNaN parseFloat parseInt`.split(/\s+/);

/**
 * Node's environment, with quick globals. In jest's sandbox each use of a global such as `Math` goes
 * through a proxy, which makes hot loops many times slower. A constant of the same name does not.
 */
export default class Environment extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${BUILT_INS.join(', ')} } = globalThis;`, this.context);
  }
}
