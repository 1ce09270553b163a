import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseAllDocuments } from 'yaml';

export const fromHere = (path) => fileURLToPath(new URL(path, import.meta.url));

export const FEWEST = ['--set=image=tailgrid:checked', '--set=secrets.redis=redis', '--set=secrets.tokens=tokens'];
export const FULLEST = [`--values=${fromHere('fullest-values.yaml')}`];

/** The chart's manifests, as objects. */
export function render(flags) {
  const text = execFileSync('helm', ['template', 'grid', fromHere('../chart'), ...flags], { stdio: 'pipe' });
  return parseAllDocuments(String(text)).map((document) => document.toJS());
}

/** The pod of each role, by the role. */
export function podsOf(manifests) {
  const templates = manifests.filter(({ kind }) => kind === 'Deployment').map(({ spec }) => spec.template);
  return Object.fromEntries(templates.map(({ spec }) => [spec.containers[0].name, spec]));
}
