/** Servers of the tests' and the benchmarks' own, on loopback. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { setTimeout } from 'node:timers/promises';

export function freePort() {
  return new Promise(resolve => {
    const server = net.createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

/** Starts a server and waits until `url` answers. Gives the function that stops it. */
export async function startServer(program, args, url, options) {
  const server = spawn(program, args, { stdio: 'ignore', ...options });
  const ended = once(server, 'exit');
  async function stop() {
    server.kill();
    // With jupyter-collaboration, a server can wait for ever on its open rooms.
    await Promise.race([ended, setTimeout(10_000, undefined, { ref: false })]);
    server.kill('SIGKILL');
    await ended;
  }
  for (let tries = 600; !(await fetch(url).catch(() => undefined)); tries--) {
    if (server.exitCode !== null || !tries) {
      await stop();
      throw new Error(`${args.join(' ')} did not start.`);
    }
    await setTimeout(200);
  }
  return stop;
}
