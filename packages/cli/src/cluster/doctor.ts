import { type Diagnosis, diagnose } from '@tailgrid/queue';
import { printable } from '@tailgrid/report';
import { EXIT } from '../exit-codes.ts';
import { knownFactsText, listText, print } from './display.ts';
import type { RedisFlags } from './options.ts';
import { redisAccessOf } from './services.ts';

export async function doctor(flags: RedisFlags & { json?: boolean }): Promise<void> {
  const diagnosis = await diagnose(redisAccessOf(flags));
  print(diagnosis, flags, diagnosisText);
  if (!diagnosis.sound) process.exitCode = EXIT.failed;
}

function diagnosisText({ sound, redis, engines, findings }: Diagnosis): string {
  const facts = knownFactsText({
    Redis: redis.version,
    Eviction: redis.evictionPolicy,
    'Append only': redis.appendOnly?.toString(),
  });
  const rows = engines.map(({ engineVersion, services, runningRuns }) =>
    [engineVersion, services.coordinator, services.aggregator, services.worker, runningRuns].map(String),
  );
  const table =
    rows.length > 0 ? [listText(['Engine', 'Coordinators', 'Aggregators', 'Workers', 'Running'], rows)] : [];
  const verdict = [
    ...findings.map(({ severity, message }) => printable(`${severity}: ${message}`)),
    sound ? 'Nothing was found that could lose a run.' : 'A run could be lost, or never end.',
  ];
  return [facts, ...table, verdict.join('\n')].join('\n\n');
}
