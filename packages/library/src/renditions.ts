import type { InputFile, Provenance } from '@tailgrid/contracts';
import { type Block, counted, factsText, pageOf, printable } from '@tailgrid/report';
import type { PresentedRun } from './presenters.ts';
import { effortOf, finishOf, recordSection, secondsOf } from './run-record.ts';

const FORMAT_VERSION = 1;
const MOST_WARNINGS_SHOWN = 20;

/** What result.json holds. The study's own figures and settings stand beside these fields. */
export interface RunResult {
  readonly formatVersion: number;
  readonly study: string;
  readonly digest: string;
  readonly warnings: string[];
  readonly inputs: InputFile[];
  readonly provenance: Provenance & { readonly seconds?: number };
  readonly [figure: string]: unknown;
}

export function asResult({ submission, provenance, presentation, digest, warnings }: PresentedRun): RunResult {
  return {
    formatVersion: FORMAT_VERSION,
    study: submission.study,
    digest,
    ...presentation.figures,
    warnings,
    ...presentation.settings,
    inputs: submission.inputs,
    provenance: { ...provenance, seconds: secondsOf(provenance) },
  };
}

export function asSummary({ presentation, provenance, digest, warnings }: PresentedRun): string {
  const facts = factsText([
    ...presentation.summary(),
    { label: 'Time', value: effortOf(provenance) },
    { label: 'Digest', value: digest },
  ]);
  const cautions = shortened(warnings).map((warning) => `Warning: ${printable(warning)}`);
  return `${[presentation.title, facts, cautions.join('\n')].filter(Boolean).join('\n\n')}\n`;
}

export function asPage(run: PresentedRun): Promise<string> {
  const { presentation, provenance, digest, warnings } = run;
  const { subtitle, headlines, opening, sections } = presentation.report();
  const cautions: Block = {
    kind: 'note',
    tone: 'warning',
    title: counted(warnings.length, 'warning'),
    lines: shortened(warnings),
  };
  return pageOf({
    title: presentation.title,
    subtitle: `${subtitle} · ${finishOf(provenance)}`,
    headlines,
    opening: warnings.length > 0 ? [...opening, cautions] : opening,
    sections: [...sections, recordSection(run)],
    footer: `Made by Tailgrid ${provenance.engineVersion}. Digest ${digest.slice(0, 16)}. Figures are rounded here, so a total may differ from the sum of its parts; the CSV files and tables.xlsx keep every digit.`,
  });
}

function shortened(warnings: readonly string[]): readonly string[] {
  const left = warnings.length - MOST_WARNINGS_SHOWN;
  return left > 0 ? [...warnings.slice(0, MOST_WARNINGS_SHOWN), `and ${left} more, in result.json`] : warnings;
}
