// Mutual information by nearest neighbours on 100,000 points, beside scikit-learn's, in CPU time.
import { execFileSync } from 'node:child_process';
import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { sensitivityStudy } from '@tailgrid/sensitivity';
import { gaussianPairs, twoModePairs } from '../../../packages/learning/src/testing/copulas.ts';
import type { Row } from '../regimes/row.ts';

const POINTS = 100_000;
const TURNS = 3;

const SCIKIT_LEARN = `
import sys, time, numpy
from sklearn.feature_selection import mutual_info_regression
x, y = numpy.frombuffer(sys.stdin.buffer.read()).reshape(2, -1)
seconds = []
for _ in range(${TURNS}):
    began = time.process_time()
    nats = mutual_info_regression(x[:, None], y, n_neighbors=3, random_state=0)[0]
    seconds.append(time.process_time() - began)
print(min(seconds), nats)
`;

const study = sensitivityStudy([]);

/** The whole study, from its encoded request. */
export async function ksgOf([x, y], ksg = undefined) {
  const data = { inputs: [{ name: 'x', values: x }], outputs: [{ name: 'y', values: y }] };
  const request = study.request.encode({ data, methods: ['ksg'], ksg });
  const began = process.cpuUsage();
  const { result } = await runLocally(
    study,
    { study: study.name, request, inputs: [], warnings: [] },
    { evaluator: new InlineEvaluator([study]) },
  );
  const { user, system } = process.cpuUsage(began);
  return { seconds: (user + system) / 1e6, nats: study.result.decode(result).findings.indices[0].value };
}

async function fastestOf(pairs) {
  const turns = [];
  for (let turn = 0; turn < TURNS; turn++) turns.push(await ksgOf(pairs));
  return turns.reduce((best, turn) => (turn.seconds < best.seconds ? turn : best));
}

export async function speedRows(): Promise<Row[]> {
  const samples = {
    independent: gaussianPairs(0, POINTS, 1),
    'correlation 0.9': gaussianPairs(0.9, POINTS, 1),
    'two modes': twoModePairs('x', POINTS, 1),
  };
  const rows: Row[] = [];
  for (const [name, pairs] of Object.entries(samples)) {
    const input = new Uint8Array(Float64Array.from(pairs.flat()).buffer);
    const [seconds, nats] = execFileSync('/usr/bin/python3', ['-c', SCIKIT_LEARN], { input })
      .toString()
      .split(' ')
      .map(Number);
    const ours = await fastestOf(pairs);
    rows.push({
      result: `100,000 points, ${name}`,
      thesis: `scikit-learn: ${nats.toFixed(3)} nats in ${seconds.toFixed(2)} s`,
      ours: `${ours.nats.toFixed(3)} nats in ${ours.seconds.toFixed(2)} s`,
      met: ours.seconds <= seconds,
    });
  }
  return rows;
}
