// Sums vitest's JSON reports into one line, and fails unless every test ran and passed.
import { existsSync, readFileSync } from 'node:fs';

let [passed, failed, skipped] = [0, 0, 0];
for (const file of process.argv.slice(2)) {
  const report = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
  passed += report.numPassedTests ?? 0;
  // A file that cannot even be loaded fails no test.
  failed += report.numFailedTests || (report.success ? 0 : 1);
  skipped += (report.numPendingTests ?? 0) + (report.numTodoTests ?? 0);
}
if (skipped > 0) console.log(`${skipped} skipped tests count as failures`);
console.log(`${passed} passed, ${failed + skipped} failed`);
process.exitCode = failed + skipped > 0 || passed === 0 ? 1 : 0;
