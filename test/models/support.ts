import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { capital } from '@tailgrid/capital';
import { capitalReader } from '@tailgrid/capital/files';
import { ENGINE_VERSION, runLocally, ThreadPool } from '@tailgrid/engine';
import { installModel } from '@tailgrid/library/models/install';
import { resultOf } from '@tailgrid/library/outputs';
import { openSettings, readSubmission } from '@tailgrid/tables';
import { afterAll, onTestFinished } from 'vitest';
import { productEntries } from '../../scripts/bundle.js';
import { built, root, scratchFolder } from '../support/product.ts';
import { PYTHON, stubsFor } from '../support/python.ts';

export const example = (name) => join(root, 'examples/models', name);

export const SMALL = { name: 'full', primaries: 1000, secondaries: 8 };

const ready = [];
let pool;
afterAll(async () => (await pool)?.close());

/** One thread for a whole file of tests, where the library would start two for each run. */
function evaluator() {
  pool ??= built({ thread: productEntries.thread }, ENGINE_VERSION).then(
    (dist) => new ThreadPool({ script: join(dist, 'thread.js'), threads: 1, backend: 'wasm', models: () => ready }),
  );
  return pool;
}

export function submissionFor(model, method = SMALL) {
  return readSubmission(openSettings({ study: 'capital', model, method }), [capitalReader], async (source, inspect) => {
    ready.unshift(await (await installModel(source)).current());
    return inspect(ready[0], await evaluator());
  });
}

async function archiveFor(model, method) {
  return runLocally(capital, await submissionFor(model, method), { evaluator: await evaluator() });
}

/** As in result.json. */
export const resultFor = async (model, method) => resultOf(await archiveFor(model, method));

/** The study's own message. */
export const figuresFor = async (model, method) => capital.result.decode((await archiveFor(model, method)).result);

/** Writes files into a new folder, far from any node_modules, and returns the path of the first. */
export function written(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return join(folder, Object.keys(files)[0]);
}

export function runFileFor(model, method = SMALL) {
  return written({ 'run.json': JSON.stringify({ study: 'capital', model, method }) });
}

/** With the parameter `fault`, it goes wrong in the tail only, where no probe looks. */
export const FAULTY = `export const parameters = { fault: '' };
const FAULTS = {
  throws() { throw new RangeError('no such age'); },
  hangs() { for (;;); },
  nan: () => Number.NaN,
  list: () => [1, 2],
  nothing() {},
  async promise() { throw new Error('late'); },
  exits: () => process.exit(7),
  random: () => Math.random(),
  clock: () => Date.now(),
  today: () => new Date().getFullYear(),
};
export default ({ fault }) => ({
  factors: ['x'], normals: 1, discountFactor: 1, today: 0,
  atOneYear: ({ x }, [normal]) => (fault && x < -2.5 ? FAULTS[fault]() : x + normal),
});
`;

export const FAULT_MESSAGES = {
  throws: /the model faulty threw RangeError: no such age \(faulty\.js:3\), in atOneYear \(factors: x -\d/,
  hangs: /the model faulty did not return from a call within 1 s/,
  nan: /primary \d+, secondary \d+: the projection gave NaN \(factors: x -\d/,
  list: /the model faulty returned a list, not a number, in atOneYear/,
  nothing: /the model faulty returned undefined, not a number/,
  promise: /the model faulty returned a promise, not a number/,
  exits: /the model faulty ended its thread, which exited with code 7/,
  random: /may not use Math\.random.* \(faulty\.js:10\)/,
  clock: /may not use the clock/,
  today: /may not use the clock/,
};

export const faulty = (file, fault) => ({
  name: 'faulty',
  file,
  parameters: { fault },
  timeoutSeconds: fault === 'hangs' ? 1 : 60,
});

let stubs;

/** Serves the Python example until the test ends, after `edit` has changed its text. */
export async function servePython(edit = (text) => text, port = 0) {
  stubs ??= stubsFor('examples/models/put.py');
  const script = written({ 'put.py': edit(readFileSync(example('put.py'), 'utf8')) });
  const child = spawn(PYTHON, [script, `127.0.0.1:${port}`], {
    env: { PYTHONPATH: await stubs },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(child, 'close');
  const kill = () => child.kill('SIGKILL') && ended;
  onTestFinished(kill);
  const [line] = await once(child.stdout, 'data');
  const chosen = Number(/\d+/.exec(line)[0]);
  return { port: chosen, url: `grpc://127.0.0.1:${chosen}`, kill };
}

/** An edit of the Python example: a statement for the primaries of the tail, when the parameter `cash` is 13. */
export const inTail = (statement) => (text) =>
  text.replace(
    '= scenario.factors\n',
    `= scenario.factors\n    if p.cash == 13 and equity < -2.5:\n        import os, time\n        ${statement}\n`,
  );
