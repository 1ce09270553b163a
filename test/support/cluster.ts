import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ClusterClient } from '@tailgrid/client';
import { freePort, RedisServer, until } from './redis.ts';

/** A service in a process of its own, which can be killed and started again. */
class ServiceProcess {
  /** All that it has logged, over all its lives. */
  log = '';
  child;

  constructor(script, args, env = {}) {
    Object.assign(this, { script, args, env });
  }

  get alive() {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  /** Resolves once the service is ready. */
  async start() {
    const before = this.entries('ready').length;
    const env = { ...process.env, ...this.env };
    this.child = spawn(process.execPath, [this.script, ...this.args], { env, stdio: ['ignore', 'ignore', 'pipe'] });
    this.child.stderr.setEncoding('utf8').on('data', (text) => (this.log += text));
    this.ended = once(this.child, 'close').then(([code]) => code);
    await until(async () => {
      if (this.entries('ready').length > before) return true;
      if (this.alive) return false;
      await this.ended;
      if (this.entries('ready').length > before) return true;
      throw new Error(`${this.args[0]} ended: ${this.log}`);
    });
    return this;
  }

  /** The logged entries with this message. */
  entries(message) {
    const lines = this.log.split('\n').filter((line) => line.endsWith(`"msg":${JSON.stringify(message)}}`));
    return lines.map((line) => JSON.parse(line));
  }

  /** Resolves with the exit code. `up` is by default left the time to stop its Redis. */
  kill(signal = this.args[0] === 'up' ? 'SIGTERM' : 'SIGKILL') {
    this.child.kill(signal);
    return this.ended;
  }
}

/** Real processes on a real Redis. `close` ends all that it started. */
export class TestCluster {
  #owned = [];
  services = [];

  /** `script` is a built command line; `flags` and `env` go to every service. */
  constructor({ script, folder, flags = ['--lease', '1s'], env = {} }) {
    Object.assign(this, { script, folder, flags, env });
  }

  own(killable) {
    this.#owned.push(killable);
    return killable;
  }

  /** Starts a Redis, which becomes the cluster's if it is the first. */
  async addRedis(settings, flags) {
    const server = this.own(await RedisServer.start(this.folder, settings, flags));
    this.redis ??= server;
    this.url ??= server.url;
    return server;
  }

  /** Starts a service. A coordinator gets a port, which it keeps when started again, and a client. */
  async add(role, flags = [], { script = this.script, url = this.url } = {}) {
    const port = ['coordinator', 'up'].includes(role) && (await freePort());
    const own = port ? ['--port', String(port)] : role === 'worker' ? ['--threads', '1'] : [];
    const env = { ...this.env, TAILGRID_REDIS: url };
    const service = this.own(new ServiceProcess(script, [role, ...own, ...this.flags, ...flags], env));
    this.services.push(service);
    if (port) {
      service.server = `127.0.0.1:${port}`;
      service.client = this.clientOf(service);
      this.server ??= service.server;
      this.client ??= service.client;
    }
    return service.start();
  }

  clientOf({ server }, options = {}) {
    const client = new ClusterClient({ server, ...options });
    this.own({ kill: () => client.close() });
    return client;
  }

  /** Starts one of each service, each with its own flags, and a Redis if there is none. */
  async addAll(flags = {}) {
    if (!this.url) await this.addRedis();
    const roles = ['coordinator', 'worker', 'aggregator'];
    [this.coordinator, this.worker, this.aggregator] = await Promise.all(
      roles.map((role) => this.add(role, flags[role])),
    );
    return this;
  }

  /** Waits until a run's status passes `check`, and returns it. */
  statusWhen(runId, check, client = this.client) {
    return until(async () => {
      const run = await client.get(runId).catch((error) => {
        if (error.name !== 'ServerUnreachable') throw error;
      });
      return run && check(run) && run;
    });
  }

  ended(runId, client = this.client) {
    return this.statusWhen(runId, ({ state }) => state !== 'running', client);
  }

  async close() {
    await Promise.all(this.#owned.splice(0).map((killable) => killable.kill()));
  }
}
