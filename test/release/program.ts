// A user's program. It is compiled strictly against the installed package, and then run.
import { InvalidInput, loadRunFile, type RunResult, run, type Submission } from 'tailgrid';

const submission: Submission = await loadRunFile('run.yaml', { set: process.argv.slice(2) });
const result: RunResult = await run(submission, { threads: 1 });

// @ts-expect-error The types are real: there is no such back end.
const refused = await run(submission, { backend: 'gpu' }).catch((error: unknown) => error);
if (!(refused instanceof InvalidInput)) throw new Error('an unknown back end was not refused');

console.log(JSON.stringify({ digest: result.digest, scr: result.scr }));
