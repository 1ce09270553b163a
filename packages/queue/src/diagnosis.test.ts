import { ENGINE_VERSION } from '@tailgrid/engine';
import { expect, test } from 'vitest';
import { engineFindings, healthFindings } from './diagnosis.ts';

const engine = (engineVersion, [coordinator, aggregator, worker], runningRuns = 0) => ({
  engineVersion,
  services: { coordinator, aggregator, worker },
  runningRuns,
});
const severities = (findings) => findings.map(({ severity }) => severity);

test.each([
  ['a whole cluster', [engine(ENGINE_VERSION, [1, 1, 5], 3)], []],
  ['two whole clusters in an upgrade', [engine(ENGINE_VERSION, [1, 1, 1]), engine('old', [1, 1, 1], 1)], []],
  ['workers scaled to zero', [engine(ENGINE_VERSION, [1, 1, 0])], ['warning']],
  [
    'workers of another version alone',
    [engine(ENGINE_VERSION, [1, 1, 0]), engine('old', [0, 0, 4])],
    ['error', 'warning'],
  ],
  ['a run left behind by an upgrade', [engine(ENGINE_VERSION, [1, 1, 1]), engine('old', [0, 0, 0], 1)], ['error']],
  ['a command of another version', [engine('old', [1, 1, 1])], ['warning']],
  ['no service', [], ['warning']],
])('%s gives its findings', (_, engines, expected) => {
  expect(severities(engineFindings(engines))).toEqual(expected);
});

test.each([
  [{}, []],
  [{ aof_last_write_status: 'err' }, ['error']],
  [{ used_memory: '95', maxmemory: '100' }, ['warning']],
  [{ used_memory: '100', maxmemory: '100' }, ['error']],
  [{ rdb_last_bgsave_status: 'err' }, ['error']],
  [{ maxmemory_policy: undefined }, ['warning']],
])('a Redis with %o gives %j', (changes, expected) => {
  const usual = {
    redis_version: '7.0.15',
    maxmemory_policy: 'noeviction',
    aof_enabled: '1',
    used_memory: '95',
    maxmemory: '0',
  };
  expect(severities(healthFindings((name) => ({ ...usual, ...changes })[name]))).toEqual(expected);
});
