import { type Command, InvalidArgumentError, Option } from 'commander';
import { backendOption, jsonOption, outOption, setOption, threadsOption, wholeNumber } from '../options.ts';

const METHODS = ['auto', 'lsmc', 'sequential', 'full'];
const budget = wholeNumber(1000, 1e9);

const listOf = (text: string): string[] => text.split(',').map((item) => item.trim());

function amount(text: string): number {
  const value = Number(text);
  if (Number.isFinite(value) && value !== 0) return value;
  throw new InvalidArgumentError('It must be a number other than 0.');
}

export function addCompareCommand(program: Command): void {
  program
    .command('compare')
    .description('measure the error and the cost of several methods for the SCR, on one model')
    .argument('<file>', 'a capital run file')
    .addOption(
      new Option('--methods <names>', 'the methods, separated by commas')
        .argParser(listOf)
        .default(METHODS, METHODS.join(',')),
    )
    .addOption(
      new Option('--budget <n>', 'projections for each run; several, separated by commas, draw a curve')
        .argParser((text) => listOf(text).map(budget))
        .default([100_000], '100000'),
    )
    .option('--seeds <n>', 'runs of each method at each budget', wholeNumber(1, 10_000), 10)
    .option('--reference <scr>', 'the true SCR (default: that of auto at 25 times the budget)', amount)
    .addOption(outOption())
    .addOption(jsonOption())
    .addOption(setOption())
    .addOption(threadsOption())
    .addOption(backendOption())
    .action(async (file, { budget: budgets, ...options }) =>
      (await import('../local/compare.ts')).compareCommand(file, { ...options, budgets }),
    );
}
