// The learned surrogates on the study grid, beside scikit-learn on the same rows, each on one thread.
// `npm run bench:surrogates -- [forest] [boosting] [network] [--alone]`; `--alone` leaves scikit-learn out.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { fitMetricsOf } from '@tailgrid/learning';
import { fixed, tableText } from '@tailgrid/report';
import { predictionsOf, studyDataFor } from '../../../packages/surrogates/src/data/study-data.ts';
import { fitSurrogate } from '../../../packages/surrogates/src/models/index.ts';
import { namedModels } from '../../../packages/surrogates/src/models/settings.ts';
import { surrogatesFields } from '../../../packages/surrogates/src/request.ts';

const MOST_TIME_RATIO = 1.5;
/** The errors to beat, and the peers. The time is held to the first, which cuts exactly as ours do. */
const MODELS = {
  forest: { rmse: 0.0063, mae: 0.0036, peers: ['RandomForestRegressor'] },
  boosting: { rmse: 0.011, mae: 0.0079, peers: ['GradientBoostingRegressor', 'HistGradientBoostingRegressor'] },
  network: { rmse: 0.0376, mae: 0.0178, peers: [] },
};

const { values: flags, positionals } = parseArgs({ options: { alone: { type: 'boolean' } }, allowPositionals: true });
const kinds = positionals.length > 0 ? positionals : Object.keys(MODELS);
const request = surrogatesFields.parse({ data: { studyGrid: {} }, models: kinds.map((kind) => ({ [kind]: {} })) });
const { all, training, test } = studyDataFor({ request });
const verdict = (met) => (met ? 'met' : 'not met');

function ours(named) {
  const start = process.cpuUsage();
  const { model } = fitSurrogate(named, { training, seed: request.seed });
  const { user, system } = process.cpuUsage(start);
  return { seconds: (user + system) / 1e6, ...fitMetricsOf(test.values, predictionsOf(model, test.points), 3) };
}

function peer(estimator, file) {
  const args = ['test/bench/surrogates/peer.py', estimator, file, String(training.points.length)];
  return JSON.parse(execFileSync('/usr/bin/python3', args, { encoding: 'utf8' }));
}

function rowsFor(named, file) {
  const { rmse, mae, peers } = MODELS[named.kind];
  const own = ours(named);
  const target = `errors under ${rmse} and ${mae}: ${verdict(own.rmse < rmse && own.mae < mae)}`;
  const others = (flags.alone ? [] : peers).map((estimator, i) => {
    const other = peer(estimator, file);
    const ratio = own.seconds / other.seconds;
    const limit = i === 0 ? `at most ${MOST_TIME_RATIO}: ${verdict(ratio <= MOST_TIME_RATIO)}` : '';
    return [`  ${estimator} ${other.version}`, other.rmse, other.mae, other.seconds, ratio, limit];
  });
  return [[named.id, own.rmse, own.mae, own.seconds, undefined, target], ...others];
}

const folder = mkdtempSync(join(tmpdir(), 'tailgrid-surrogates-'));
try {
  const file = join(folder, 'rows');
  writeFileSync(file, Float64Array.from(all.points.flatMap((point, row) => [...point, all.values[row]])));
  const columns = [
    { heading: 'Model' },
    ...['Test RMSE', 'Test MAE'].map((heading) => ({ heading, format: fixed(5) })),
    ...['CPU seconds', 'Ours over it'].map((heading) => ({ heading, format: fixed(2) })),
    { heading: 'Target' },
  ];
  console.log(tableText({ columns, rows: namedModels(request.models).flatMap((named) => rowsFor(named, file)) }));
} finally {
  rmSync(folder, { recursive: true });
}
