import { type Command, Option } from 'commander';
import { jsonOption, setOption } from '../options.ts';

export function addProxyCommands(program: Command): void {
  const proxy = program
    .command('proxy')
    .description('fit a proxy of own funds on your own table, or apply or explain a saved one');

  proxy
    .command('fit')
    .description('fit a proxy on a table of risk factors and own funds, and validate it')
    .argument('<factors>', 'a table with a column for each risk factor, and one for own funds unless they are apart')
    .argument('[own-funds]', 'a table of own funds, joined to the factors by their first columns')
    .option('--column <header>', 'the column of own funds (default: ownFunds, or the only one)')
    .addOption(
      new Option('--kind <name>', 'the kind of proxy (default: the best in cross-validation)').choices([
        'linear',
        'polynomial',
        'kriging',
      ]),
    )
    .option('--test <factors>', 'further rows to measure the proxy on')
    .option('--test-own-funds <file>', 'their own funds, if they are apart')
    .option('--out <dir>', 'write the proxy and its validation here')
    .addOption(setOption('factors.decimal=comma'))
    .addOption(jsonOption())
    .action(async (factors, ownFunds, options) =>
      (await import('../local/proxy.ts')).fitCommand(factors, ownFunds, options),
    );

  proxy
    .command('apply')
    .description('give own funds at new values of the risk factors')
    .argument('<proxy>', 'a proxy.json, or the output folder of a fit or of a proxy method')
    .argument('<factors>', "a table of the proxy's factors: in standard deviations for a run's proxy, else as fitted")
    .addOption(new Option('--csv', 'print the values as CSV').conflicts('json'))
    .addOption(setOption('factors.decimal=comma'))
    .addOption(jsonOption())
    .action(async (saved, factors, options) =>
      (await import('../local/proxy.ts')).applyCommand(saved, factors, options),
    );

  proxy
    .command('explain')
    .description('show what a proxy makes of each risk factor: importance, effects, interactions and SHAP values')
    .argument('<proxy>', 'a proxy.json, or the output folder of a fit or of a proxy method')
    .argument('[factors]', "a table of the scenarios to explain it over (default: the primaries of the proxy's run)")
    .option(
      '--points <factors>',
      'scenarios to explain one by one (default: the table’s worst, or the run’s at its quantile)',
    )
    .option('--out <dir>', 'write the tables and a report with plots here')
    .addOption(setOption('explain.rows=200'))
    .addOption(jsonOption())
    .action(async (saved, factors, options) =>
      (await import('../local/proxy.ts')).explainCommand(saved, factors, options),
    );
}
