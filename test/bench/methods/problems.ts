import { readFileSync } from 'node:fs';
import { loadSettings } from '@tailgrid/library/run-files';

const NOISE = 30;

function published() {
  const { cases } = JSON.parse(readFileSync('../shared/reference/capital.json', 'utf8'));
  return cases.map(({ name, model, expected }) => ({
    name,
    scr: expected.scr,
    load: (method, set) => {
      const noisy = model.name === 'polynomial' ? { ...model, noise: NOISE } : model;
      return loadSettings({ study: 'capital', model: noisy, method }, { set });
    },
  }));
}

/** A model with a known SCR. `load` gives its submission for a method, as a run file writes one. */
export function problemNamed(name) {
  const problems = published();
  const problem = problems.find((candidate) => candidate.name === name);
  if (!problem) throw new Error(`no model ${name}: there are ${problems.map((one) => one.name).join(', ')}`);
  return problem;
}
