import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bundle } from '../../scripts/bundle.js';
import { scratchFolder } from '../support/product.ts';

// No test runs the benchmarks, and no type checker reads them.
test('every benchmark still finds what it imports', async () => {
  const scripts = readFileSync('package.json', 'utf8').match(/(?<=launch\.js )[\w/.-]+/g);
  expect(scripts).toContain('test/bench/cluster.ts');
  const entries = Object.fromEntries(scripts.map((script, i) => [`script-${i}`, script]));
  await expect(bundle(entries, scratchFolder())).resolves.not.toThrow();
});
