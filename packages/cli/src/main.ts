import { reportFailure } from './exit-codes.ts';
import { tailgridProgram } from './program.ts';

await tailgridProgram().parseAsync().catch(reportFailure);
