import { ENGINE_VERSION } from '@tailgrid/engine/version';
import { Command } from 'commander';
import { addClusterCommands } from './commands/cluster.ts';
import { addCompareCommand } from './commands/compare.ts';
import { addFileCommands } from './commands/files.ts';
import { addLocalCommands } from './commands/local.ts';
import { addProxyCommands } from './commands/proxy.ts';
import { addResultCommands } from './commands/results.ts';
import { STUDIES_HELP } from './studies-help.ts';

/** Each group declares its commands and imports their work only when one runs, so that --help is quick. */
export function tailgridProgram(): Command {
  const program = new Command('tailgrid')
    .description('Regulatory tail risk by simulation, with the same figures on one machine or a cluster.')
    .version(ENGINE_VERSION)
    .addHelpText('after', STUDIES_HELP)
    .exitOverride();

  addLocalCommands(program);
  addCompareCommand(program);
  addFileCommands(program);
  addResultCommands(program);
  addProxyCommands(program);
  addClusterCommands(program);
  return program;
}
