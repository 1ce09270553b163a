import type { Command, Option } from 'commander';
import {
  backendOption,
  jsonOption,
  modelOption,
  outOption,
  setOption,
  threadsOption,
  wholeNumber,
} from '../options.ts';

const index = wholeNumber(0, Number.MAX_SAFE_INTEGER);
const coreCounts = (text: string): number[] => text.split(',').map(wholeNumber(1, 1e6));

const savedModelOption = (): Option => modelOption("the run's model, if it is one of your own");

export function addLocalCommands(program: Command): void {
  program
    .command('run')
    .description('run a study on this machine; an interrupted run goes on when given the same --out')
    .argument('<file>', 'the run file, in YAML or JSON')
    .addOption(outOption())
    .addOption(jsonOption())
    .addOption(setOption())
    .addOption(threadsOption())
    .addOption(backendOption())
    .action(async (file, options) => (await import('../local/run.ts')).runCommand(file, options));

  program
    .command('estimate')
    .description("time a sample of a run, and predict the whole run's CPU time and duration")
    .argument('<file>', 'the run file, in YAML or JSON')
    .option('--cores <n,...>', "the numbers of cores to predict for (default: this machine's)", coreCounts)
    .option('--sample-seconds <n>', 'about how much CPU time to spend (default: 5)', wholeNumber(1, 86_400))
    .addOption(jsonOption())
    .addOption(setOption())
    .addOption(backendOption())
    .action(async (file, options) => (await import('../local/estimate.ts')).estimateCommand(file, options));

  program
    .command('verify')
    .description('recompute a saved run, and exit 1 if it does not match')
    .argument('<dir>', 'its output folder')
    .option('--sample <n>', 'recompute only about this many batches, drawn at random', wholeNumber(1, 1e9))
    .addOption(savedModelOption())
    .addOption(jsonOption())
    .addOption(threadsOption())
    .addOption(backendOption())
    .action(async (dir, { model: models, ...options }) =>
      (await import('../local/verify.ts')).verifyCommand(dir, { ...options, models }),
    );

  program
    .command('explain')
    .description('replay one scenario of a saved capital run, and show its accounts year by year')
    .argument('<dir>', 'its output folder')
    .requiredOption('--primary <i>', 'the primary scenario, from 0', index)
    .option('--secondary <j>', 'the secondary scenario, from 0 (default: the mean over all)', index)
    .addOption(savedModelOption())
    .addOption(jsonOption())
    .action(async (dir, { model: models, ...options }) =>
      (await import('../local/explain.ts')).explainCommand(dir, { ...options, models }),
    );
}
