import type { Command } from 'commander';
import { jsonOption } from '../options.ts';

export function addResultCommands(program: Command): void {
  program
    .command('diff')
    .description('show which inputs and figures moved between two runs')
    .argument('<dir1>', 'the output folder of the earlier run')
    .argument('<dir2>', 'the output folder of the later run')
    .addOption(jsonOption())
    .action(async (dir1: string, dir2: string, { json }: { json?: boolean }) => {
      const [{ diffOf }, { diffText }, { readOutputFolder }, { jsonText }] = await Promise.all([
        import('@tailgrid/library/diff'),
        import('@tailgrid/library/diff-text'),
        import('@tailgrid/library/outputs'),
        import('@tailgrid/report'),
      ]);
      const diff = diffOf(await readOutputFolder(dir1), await readOutputFolder(dir2));
      process.stdout.write(json ? jsonText(diff) : diffText(diff));
    });
}
