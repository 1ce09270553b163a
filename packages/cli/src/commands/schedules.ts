import { type Command, Option } from 'commander';
import { clientOptions } from '../cluster/options.ts';
import { jsonOption, setOption, wholeNumber } from '../options.ts';

const schedules = () => import('../cluster/schedules.ts');

const timingOptions = (): Option[] => [
  new Option('--cron <pattern>', 'five fields, such as "30 6 * * 1-5"').conflicts(['businessDay', 'at', 'holidays']),
  new Option('--business-day <n>', 'the nth business day after each quarter end').argParser(wholeNumber(1, 60)),
  new Option('--at <hh:mm>', 'the time on that day'),
  new Option('--holidays <file>', 'a table whose column "date" lists days that are not business days'),
  new Option('--time-zone <zone>', 'such as Europe/Paris or UTC'),
];

const settingOptions = (): Option[] => [
  ...timingOptions(),
  setOption(),
  new Option('--missed-slots <policy>', 'what becomes of slots in an outage (at first: catch-up)').choices([
    'catch-up',
    'report',
  ]),
  new Option('--priority <level>', 'of its runs (at first: normal)').choices(['low', 'normal', 'high']),
  new Option('--webhook <name>', 'tell this listed webhook when each run ends; "" for none'),
];

export function addScheduleCommands(program: Command): void {
  const group = program.command('schedule').description('start runs on a calendar').helpGroup('Runs on a cluster:');
  const add = (usage: string, description: string, options: Option[] = []): Command =>
    [...options, jsonOption(), ...clientOptions()].reduce(
      (command, option) => command.addOption(option),
      group.command(usage).description(description),
    );

  add('create <name> <file>', 'store a run file, to be run at each slot', settingOptions()).action(
    async (name, file, flags) => (await schedules()).create(name, file, flags),
  );

  add('update <name> [file]', 'replace the inputs, the timing or the settings', settingOptions()).action(
    async (name, file, flags) => (await schedules()).update(name, file, flags),
  );

  add('preview [name]', 'show the next slots of a schedule, of a timing, or of a change to one', [
    ...timingOptions(),
    new Option('--count <n>', 'how many').argParser(wholeNumber(1, 100)).default(5),
    new Option('--after <time>', 'begin here and not now, such as 2027-01-01T00:00:00Z'),
  ]).action(async (name, flags) => (await schedules()).preview(name, flags));

  add('list', 'list the schedules').action(async (flags) => (await schedules()).list(flags));

  add('show <name>', 'show a schedule, and what became of its slots').action(async (name, flags) =>
    (await schedules()).show(name, flags),
  );

  add('delete <name>', 'delete a schedule; its runs stay').action(async (name, flags) =>
    (await schedules()).remove(name, flags),
  );
}
