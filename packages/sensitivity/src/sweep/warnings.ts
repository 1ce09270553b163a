import type { SweepWarning } from '@tailgrid/contracts';
import type { Design } from './design.ts';
import type { Sweep } from './request.ts';
import { pointText } from './swept-study.ts';

const MOST_KINDS = 50;

/** Warnings that differ in their figures alone are of one kind, so that a common one crowds out no failed check. */
const kindOf = (text: string): string => text.replace(/-?\b\d+(?:[.,]\d+)*(?:e[-+]?\d+)?/g, '0');

const firstOfItsKind = (text: string, i: number, texts: readonly string[]): boolean =>
  texts.findIndex((other) => kindOf(other) === kindOf(text)) === i;

export function warningsOfRun(texts: readonly string[], run: number): SweepWarning[] {
  return texts.filter(firstOfItsKind).map((text) => ({ text, firstRun: run, runs: 1 }));
}

/** It keeps one kind more than are shown, to tell that there were more. */
export function addWarnings(total: SweepWarning[], more: readonly SweepWarning[]): void {
  for (const warning of more) {
    const known = total.find(({ text }) => kindOf(text) === kindOf(warning.text));
    if (known) known.runs += warning.runs;
    else if (total.length <= MOST_KINDS) total.push({ ...warning });
  }
}

export function warningTexts(warnings: readonly SweepWarning[], sweep: Sweep, design: Design): string[] {
  const texts = warnings.slice(0, MOST_KINDS).map(({ text, firstRun, runs }) => {
    const share = `${runs} of the ${design.runs * sweep.replicates} ${sweep.study} runs`;
    const point = pointText(sweep, design.pointAt(firstRun % design.runs));
    return `In ${share}, ${runs > 1 ? 'first ' : ''}with ${point}: ${text}`;
  });
  return warnings.length > MOST_KINDS
    ? [...texts, `The runs gave more than these ${MOST_KINDS} kinds of warning.`]
    : texts;
}
