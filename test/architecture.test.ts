import { expect, test } from 'vitest';
import { problemsIn } from '../scripts/check-imports.js';

test.each([
  ['packages/alm/src/a.ts', "import { capital } from '@tailgrid/capital';", 'alm may not import capital'],
  ['services/worker/src/a.ts', "const { exp } = await import('@tailgrid/numerics');", 'worker may not import numerics'],
  ['packages/alm/src/a.ts', "export { exp } from '../../numerics/src/index.ts';", "by its package's name"],
  ['packages/capital/src/a.ts', "import { readFile } from 'node:fs';", 'mathematics may not import node:fs'],
  ['packages/market/src/a.ts', 'const price = Math.exp(-rate);', 'can differ between machines'],
  ['packages/market/src/a.ts', 'const price = (1 + rate) ** -years;', 'can differ between machines'],
  ['packages/unheard/src/a.ts', '', 'what unheard may import'],
])('the import check refuses, in %s: %s', (file, text, problem) => {
  expect(problemsIn(file, text)).toEqual([expect.stringContaining(problem)]);
});

test("a study's readers may use the table reader", () => {
  expect(problemsIn('packages/capital/src/files/a.ts', "import { table } from '@tailgrid/tables';")).toEqual([]);
});
