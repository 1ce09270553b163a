import { type CostEstimate, type EstimateOptions, estimate } from '@tailgrid/library/estimate';
import { loadRunFile } from '@tailgrid/library/run-files';
import { capitalised, counted, duration, factsText, jsonText, tableText, whole } from '@tailgrid/report';

export async function estimateCommand(
  file: string,
  options: EstimateOptions & { set?: string[]; json?: boolean },
): Promise<void> {
  const cost = await estimate(await loadRunFile(file, options), options);
  process.stdout.write(options.json ? jsonText(cost) : costText(cost));
}

function costText({ cpuSeconds, durations, rounds, unreached, workUnit, backend, warnings }: CostEstimate): string {
  const facts = factsText([
    { label: 'CPU time', value: duration(cpuSeconds) },
    ...durations.map(({ cores, seconds }) => ({ label: `On ${counted(cores, 'core')}`, value: duration(seconds) })),
    { label: 'Back end', value: backend },
  ]);
  const table = tableText({
    columns: [
      { heading: 'Round' },
      { heading: 'Batches', format: whole },
      { heading: 'Timed', format: whole },
      { heading: capitalised(workUnit), format: whole },
      { heading: 'CPU time', format: duration },
    ],
    rows: [
      ...rounds.map((round) => [round.label, round.batches, round.batchesTimed, round.work, round.cpuSeconds]),
      ...(unreached.work > 0 ? [['not reached', '', 0, unreached.work, unreached.cpuSeconds]] : []),
    ],
  });
  return `${[facts, table, ...warnings].join('\n\n')}\n`;
}
