import type { Problem } from '@tailgrid/contracts';

export interface WordLine {
  readonly words: string[];
  /** A problem on this line. It must not quote the file, in which any word may be a secret. */
  problem(message: string, field?: string): Problem;
}

/** The lines of an operator's list, less blank ones and comments. */
export function wordLinesOf(text: string, file: string): WordLine[] {
  return text.split(/\r\n?|\n/).flatMap((line, index): WordLine[] => {
    if (/^\s*(#|$)/.test(line)) return [];
    return [
      { words: line.trim().split(/\s+/), problem: (message, field) => ({ file, row: index + 1, field, message }) },
    ];
  });
}
