// A contender's `run` projects its number of primaries over all the secondaries, and gives the CPU time and the values.
import { execFileSync, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { FundProjector, ownFundsAtOneYear } from '@tailgrid/alm';
import { ChosenBackend } from '@tailgrid/native';
import { EXACT_ARITHMETIC } from '../../../packages/native/src/compiler.ts';
import { SECONDARIES } from './problem.ts';

const HERE = 'test/bench/speed';
/** Debian's, which sees python3-numpy and python3-numba. */
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

export function ours(backend, primaries, { opening, outlooks, shocks, shocksEach }) {
  const fund = new FundProjector(opening, ownFundsAtOneYear, new ChosenBackend(backend).backend);
  const run = () => {
    const values = new Float64Array(primaries * SECONDARIES);
    let seconds = 0;
    for (let first = 0; first < SECONDARIES; first += fund.capacity) {
      fund.useSecondaries(shocks.subarray(first * shocksEach), Math.min(fund.capacity, SECONDARIES - first));
      // This makes the deviations, which the peers are handed.
      fund.project(outlooks[0]);
      const began = process.cpuUsage();
      for (let i = 0; i < primaries; i++) values.set(fund.project(outlooks[i]), i * SECONDARIES + first);
      const { user, system } = process.cpuUsage(began);
      seconds += (user + system) / 1e6;
    }
    return { seconds, values };
  };
  return { name: backend, primaries, run };
}

export function peer(name, primaries, folder) {
  // A second thread would only add its waiting to the CPU time, and a forced core type gives OpenBLAS older kernels.
  const { OPENBLAS_CORETYPE: _type, OPENBLAS_L2_SIZE: _size, ...env } = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
  const script = join(HERE, `${name.toLowerCase()}_fund.py`);
  const child = spawn(PYTHON, ['-B', script, folder], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  for (const source of [child, child.stdin]) source.on('error', ({ message }) => console.error(message));
  const replies = createInterface(child.stdout)[Symbol.asyncIterator]();
  const run = async () => {
    child.stdin.write(`${primaries}\n`);
    const { value, done } = await replies.next();
    if (done) throw new Error(`${PYTHON} could not run ${script}: install python3-numpy and python3-numba`);
    const values = new Float64Array(new Uint8Array(readFileSync(join(folder, 'values.f64'))).buffer);
    return { seconds: Number(value), values };
  };
  return { name, primaries, run, close: () => child.stdin.end() };
}

/** Measures the operations a second of a core that does nothing but add and multiply vectors of so many doubles. */
export function peakMeter({ command }, doubles, folder) {
  const program = join(folder, `peak-${doubles}`);
  const target = process.arch === 'x64' ? ['-march=native'] : [];
  execFileSync(command, [...EXACT_ARITHMETIC, ...target, `-DDOUBLES=${doubles}`, join(HERE, 'peak.c'), '-o', program]);
  return () => Number(execFileSync(program));
}
