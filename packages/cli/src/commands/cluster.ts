import { type Command, Option } from 'commander';
import {
  batchTimeoutOption,
  clientOptions,
  coordinatorOptions,
  redisOptions,
  serviceOptions,
} from '../cluster/options.ts';
import type { Catalogue } from '../cluster/services.ts';
import {
  backendOption,
  jsonOption,
  modelOption,
  outOption,
  setOption,
  threadsOption,
  wholeNumber,
} from '../options.ts';
import { addScheduleCommands } from './schedules.ts';

const services = () => import('../cluster/services.ts');
const runs = () => import('../cluster/runs.ts');
const installOption = (): Option => modelOption("install a user's model, repeatable");

export function addClusterCommands(
  program: Command,
  catalogue: () => Promise<Catalogue> = () => import('@tailgrid/library/studies'),
): void {
  const add = (group: string, usage: string, description: string, options: Option[]): Command =>
    options.reduce(
      (command, option) => command.addOption(option),
      program.command(usage).description(description).helpGroup(group),
    );
  const service = (usage: string, description: string, options: Option[]): Command =>
    add('Cluster services:', usage, description, [...options, ...serviceOptions()]);
  const client = (usage: string, description: string, options: Option[] = []): Command =>
    add('Runs on a cluster:', usage, description, [...options, jsonOption(), ...clientOptions()]);

  service('up', 'start every service on this machine, with a private Redis unless one is given', [
    new Option('--workers <n>', 'worker processes, which share the cores').argParser(wholeNumber(1, 256)).default(1),
    new Option('--data <dir>', 'keep the private Redis here, so that runs outlive it').conflicts('redis'),
    ...redisOptions({ required: false }),
    ...coordinatorOptions(),
    backendOption(),
    batchTimeoutOption(),
    installOption(),
  ]).action(async (flags) => (await import('../cluster/up.ts')).up(flags, await catalogue()));

  service('coordinator', 'serve the gRPC API and drive runs', [...redisOptions(), ...coordinatorOptions()]).action(
    async (flags) => (await services()).coordinator(flags, await catalogue()),
  );

  service('worker', 'evaluate batches', [
    ...redisOptions(),
    threadsOption(),
    backendOption(),
    batchTimeoutOption(),
    installOption(),
  ]).action(async (flags) => (await services()).worker(flags, await catalogue()));

  service('aggregator', 'merge the results of batches', redisOptions()).action(async (flags) =>
    (await services()).aggregator(flags, await catalogue()),
  );

  add('Cluster services:', 'doctor', 'check Redis and the services, and exit 1 if a run could be lost', [
    ...redisOptions(),
    jsonOption(),
  ]).action(async (flags) => (await import('../cluster/doctor.ts')).doctor(flags));

  client('submit <file>', 'send a run file to a cluster', [
    new Option('--wait', 'wait for the result'),
    outOption().implies({ wait: true }),
    setOption(),
    new Option('--key <key>', 'an idempotency key: the same key and request are the same run'),
    new Option('--priority <level>', 'who gets the workers first').choices(['low', 'normal', 'high']).default('normal'),
    new Option('--webhook <name>', 'tell this listed webhook when the run ends'),
  ]).action(async (file, flags) => (await import('../cluster/results.ts')).submit(file, flags));

  client('list', 'list runs, the newest first', [
    new Option('--state <state>', 'only these').choices(['running', 'succeeded', 'failed', 'cancelled']),
    new Option('--limit <n>', 'at most this many').argParser(wholeNumber(1, 1e6)).default(50),
  ]).action(async (flags) => (await runs()).list(flags));

  client('show <run>', 'show the state of a run').action(async (id, flags) => (await runs()).show(id, flags));

  client('watch <run>', 'follow a run until it ends').action(async (id, flags) => (await runs()).watch(id, flags));

  client('cancel <run>', 'stop a run, keeping what it has done').action(async (id, flags) =>
    (await runs()).cancel(id, flags),
  );

  client('resume <run>', 'go on with a failed or cancelled run').action(async (id, flags) =>
    (await runs()).resume(id, flags),
  );

  client('fetch <run>', 'get the result and the inputs of a run', [outOption()]).action(async (id, flags) =>
    (await import('../cluster/results.ts')).fetch(id, flags),
  );

  client('workers', 'list the live workers').action(async (flags) => (await runs()).workers(flags));

  addScheduleCommands(program);
}
