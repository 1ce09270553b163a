import { readFileSync } from 'node:fs';
import { capital, capitalRequest } from '@tailgrid/capital';
import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { loadSettings } from '@tailgrid/library/run-files';
import { HARD_MODELS } from '../../../packages/capital/src/testing/hard-models.ts';
import { runMethodOn } from '../../../packages/capital/src/testing/run-method.ts';
import { SAVINGS_CASES, savingsReference, savingsRequest } from './savings.ts';

export const PUBLISHED = '../shared/reference/capital.json';
const NOISE = 30;
const evaluator = new InlineEvaluator([capital], 'auto');

/** The request of a run file with this model and method, and these `--set` arguments. */
export async function requestOf({ model = { name: 'guarantee' }, method, set }) {
  return capitalRequest.decode((await loadSettings({ study: 'capital', model, method }, { set })).request);
}

export async function runStudy(request) {
  const submission = { study: 'capital', request: capitalRequest.encode(request), inputs: [], warnings: [] };
  return capital.result.decode((await runLocally(capital, submission, { evaluator })).result);
}

/** A model's known `scr`, and `run`, which gives its result for the method and the seed of a request. */
export async function problemNamed(name) {
  if (Object.hasOwn(HARD_MODELS, name)) {
    const { model, scr } = HARD_MODELS[name]();
    return { scr, run: (request) => runMethodOn(model, request) };
  }
  if (Object.hasOwn(SAVINGS_CASES, name)) {
    const example = await savingsRequest(name);
    const { scr } = savingsReference(name, example);
    return { scr, run: (request) => runStudy({ ...request, model: example.model }) };
  }
  const { cases } = JSON.parse(readFileSync(PUBLISHED, 'utf8'));
  const published = cases.find((one) => one.name === name);
  if (!published) {
    const names = [...cases.map((one) => one.name), ...Object.keys(HARD_MODELS), ...Object.keys(SAVINGS_CASES)];
    throw new Error(`no model ${name}: there are ${names.join(', ')}`);
  }
  const settings = published.model.name === 'polynomial' ? { ...published.model, noise: NOISE } : published.model;
  const { model } = await requestOf({ model: settings, method: { name: 'full' } });
  return { scr: published.expected.scr, run: (request) => runStudy({ ...request, model }) };
}
