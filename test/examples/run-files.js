// Paths are from the repository's root, where tests and scripts start.
import { readdirSync, readFileSync } from 'node:fs';

export const exampleRunFiles = readdirSync('examples', { recursive: true })
  .map((file) => `examples/${file.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.yaml') && /^study:/m.test(readFileSync(file, 'utf8')))
  .sort();

/** The `--set` values that bring an example down to about a second. */
export function reductionOf(runFile) {
  const [, folder, ...name] = runFile.split('/');
  const table = `test/examples/reduced/${folder}.json`;
  const reduction = JSON.parse(readFileSync(table, 'utf8'))[name.join('/')];
  if (!reduction) throw new Error(`say in ${table} how to reduce ${runFile}`);
  return reduction;
}
