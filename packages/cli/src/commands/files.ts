import type { Command } from 'commander';
import { jsonOption, setOption } from '../options.ts';
import { STUDY_PURPOSES } from '../studies-help.ts';

interface ReadOptions {
  readonly set?: string[];
  readonly json?: boolean;
}

export function addFileCommands(program: Command): void {
  program
    .command('init')
    .description("copy a study's example, to start from")
    .argument('<study>', Object.keys(STUDY_PURPOSES).join(', '))
    .argument('[dir]', 'where to put it; no file is overwritten', '.')
    .action(init);

  program
    .command('validate')
    .description('check a run file and the files that it names, without running it')
    .argument('<file>', 'the run file, in YAML or JSON')
    .addOption(setOption())
    .addOption(jsonOption())
    .action(validate);

  program
    .command('inspect')
    .description('show how a file is read')
    .argument('<file>', 'a table')
    .requiredOption(
      '--as <kind>',
      'curve, mortality, lapses, dynamic-lapses, model-points, bonds, holdings, risk-factors or correlation',
    )
    .addOption(setOption())
    .addOption(jsonOption())
    .action(inspect);
}

async function init(study: string, dir: string): Promise<void> {
  const { copyExample } = await import('@tailgrid/library/examples');
  const files = await copyExample(study, dir);
  const runFile = files.find((file) => file.endsWith('run.yaml'));
  process.stdout.write(`Wrote ${files.length} files. Edit ${runFile}, then give it to "tailgrid run".\n`);
}

async function validate(file: string, { set, json }: ReadOptions): Promise<void> {
  const [{ loadRunFile }, { submissionText }, { runInputOf }, { jsonText }] = await Promise.all([
    import('@tailgrid/library/run-files'),
    import('@tailgrid/library/inspect-text'),
    import('@tailgrid/engine'),
    import('@tailgrid/report'),
  ]);
  const submission = await loadRunFile(file, { set });
  const { study, inputs, warnings } = submission;
  warn(warnings);
  const requestHash = runInputOf(submission).hash;
  process.stdout.write(json ? jsonText({ study, requestHash, inputs, warnings }) : submissionText(submission));
}

async function inspect(file: string, { as, set, json }: ReadOptions & { as: string }): Promise<void> {
  const [{ inspectFile }, { inspectionText }, { jsonText }] = await Promise.all([
    import('@tailgrid/library/inspect'),
    import('@tailgrid/library/inspect-text'),
    import('@tailgrid/report'),
  ]);
  const { content, warnings } = await inspectFile(file, { as, set });
  warn(warnings);
  process.stdout.write(json ? jsonText(content) : inspectionText(content));
}

function warn(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
}
