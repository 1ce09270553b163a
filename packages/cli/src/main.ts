import { reportFailure } from './exit-codes.ts';
import { tailgridProgram } from './program.ts';

// A reader such as `head` may stop early. The output folder must still be written.
process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || reportFailure(error));

await tailgridProgram().parseAsync().catch(reportFailure);
