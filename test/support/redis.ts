import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';

/** For `test.skipIf`. */
export const withoutRedis = spawnSync('redis-server', ['--version']).error !== undefined;

/** Polls until `look` gives something true, and returns that. */
export async function until(look, timeoutMs = 60_000) {
  const deadline = Date.now() + timeoutMs;
  for (let pauseMs = 10; ; pauseMs = Math.min(100, 1.2 * pauseMs)) {
    const seen = await look();
    if (seen) return seen;
    if (Date.now() > deadline) throw new Error(`waited ${timeoutMs} ms in vain for ${look}`);
    await sleep(pauseMs);
  }
}

/** Below the range that systems lend to outgoing connections, so that it stays free while its server is down. */
export async function freePort() {
  for (;;) {
    const port = 10_000 + Math.floor(Math.random() * 20_000);
    const probe = createServer().listen(port, '127.0.0.1');
    if (await once(probe, 'listening').catch(() => false)) {
      await once(probe.close(), 'close');
      return port;
    }
  }
}

/** A private redis-server on loopback, which can be killed and started again on the same port and data. */
export class RedisServer {
  #child;
  #settings;
  #flags;
  #password;

  /** `settings` are lines of redis.conf; a function is given the port. */
  static async start(parentFolder, settings = [], flags = []) {
    const server = new RedisServer();
    server.port = await freePort();
    server.url = `redis://127.0.0.1:${server.port}`;
    server.folder = mkdtempSync(join(parentFolder, 'redis-'));
    server.#settings = join(server.folder, 'redis.conf');
    server.#flags = flags;
    const own = typeof settings === 'function' ? settings(server.port) : settings;
    server.#password = own.find((line) => line.startsWith('requirepass '))?.split(' ')[1];
    const usual = flags.includes('--sentinel') ? [] : ['appendonly yes', 'save ""', 'repl-diskless-sync-delay 0'];
    writeFileSync(server.#settings, ['bind 127.0.0.1', `port ${server.port}`, ...usual, ...own, ''].join('\n'));
    await server.start();
    return server;
  }

  async start() {
    this.#child = spawn('redis-server', [this.#settings, ...this.#flags], { cwd: this.folder });
    let output = '';
    this.#child.stdout.on('data', (text) => (output += text));
    await until(() => {
      if (this.#child.exitCode !== null) throw new Error(`redis-server ended: ${output}`);
      return /Ready to accept|\+monitor/.test(output);
    });
  }

  async kill() {
    if (this.#child.exitCode === null && this.#child.kill('SIGKILL')) await once(this.#child, 'exit');
  }

  /** One command, on a connection of its own. */
  async call(...command) {
    const redis = new Redis(this.port, '127.0.0.1', { password: this.#password, protocol: 2, retryStrategy: null });
    try {
      return await redis.call(...command);
    } finally {
      redis.disconnect();
    }
  }
}

/** Stands between clients and a port on loopback, and cuts their connections on demand. */
export async function startProxy(targetPort) {
  const sockets = new Set();
  let down = false;
  const server = createServer({ noDelay: true }, (near) => {
    if (down) return void near.destroy();
    const far = connect({ port: targetPort, host: '127.0.0.1', noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('error', () => {}).pipe(to);
      from.on('close', () => sockets.delete(from) && to.destroy());
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  return {
    url: `redis://127.0.0.1:${server.address().port}`,
    cut,
    /** The connections of the moment stay open, and carry nothing more. */
    silence() {
      for (const socket of sockets) socket.unpipe().resume();
    },
    /** The connections of the moment carry requests, and no replies. */
    loseReplies() {
      for (const socket of sockets) if (socket.remotePort === targetPort) socket.unpipe().resume();
    },
    async outage(lasting) {
      down = true;
      cut();
      await lasting();
      down = false;
    },
    kill() {
      server.close();
      cut();
    },
  };
}
