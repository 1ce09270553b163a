import { readFileSync, writeFileSync } from 'node:fs';
import { capitalRequest } from '@tailgrid/capital';
import { loadRunFile } from '@tailgrid/library/run-files';
import { fillNormals } from '@tailgrid/numerics';
import { modelOf } from '../../../packages/capital/src/models/index.ts';
import { correlated } from '../../../packages/capital/src/nested/scenarios.ts';
import { bruteForceScr } from './savings-reference.ts';

const REFERENCES = 'test/bench/methods/savings-references.json';
/** The one factor that the example leaves out. Here it is independent of the others. */
const VOLATILITY = { name: 'volatility', drift: 0, volatility: 0.15 };

export const SAVINGS_CASES = {
  'savings-3': { primaries: 2 ** 17, factors: () => ['rateLevel', 'equity', 'mortality'] },
  'savings-9': { primaries: 2 ** 18, factors: (given) => [...new Set([...given, VOLATILITY.name])] },
};

/** The example's request, with the case's factors. */
export async function savingsRequest(name) {
  const request = capitalRequest.decode((await loadRunFile('examples/savings/run.yaml')).request);
  const { savings } = request.model;
  const given = savings.riskFactors.map((factor) => factor.name);
  const rows = SAVINGS_CASES[name].factors(given).map((factor) => given.indexOf(factor));
  savings.riskFactors = rows.map((i) => savings.riskFactors[i] ?? VOLATILITY);
  savings.correlation = rows.map((i) => ({
    values: rows.map((j) => savings.correlation[i]?.values[j] ?? Number(i === j)),
  }));
  return { ...request, attribution: false };
}

/** One projection with every factor stressed, which changes with any input or code that a reference depends on. */
export function fingerprintOf(request) {
  const model = modelOf({ request });
  const projector = model.projector('wasm');
  const shocks = new Float64Array(model.shocksPerProjection);
  fillNormals({ seed: 1, purpose: 0, owner: 0 }, 0, shocks.length, shocks);
  projector.useSecondaries(shocks, 1);
  return projector.prepare(correlated(model, new Array(model.factors.length).fill(-1)))()[0];
}

const storedReferences = () => JSON.parse(readFileSync(REFERENCES, 'utf8'));

export function savingsReference(name, request) {
  const reference = storedReferences()[name];
  if (Math.abs(reference.fingerprint / fingerprintOf(request) - 1) < 1e-9) return reference;
  throw new Error(`the savings example or its model has changed: run with --references --models ${name}`);
}

export async function writeSavingsReference(name) {
  const request = await savingsRequest(name);
  const { primaries } = SAVINGS_CASES[name];
  const reference = { fingerprint: fingerprintOf(request), primaries, ...(await bruteForceScr(request, primaries)) };
  writeFileSync(REFERENCES, `${JSON.stringify({ ...storedReferences(), [name]: reference }, undefined, 2)}\n`);
  return reference;
}
