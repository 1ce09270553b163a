import type { Block } from './document.ts';

const MOST_LABEL_CHARACTERS = 24;

/** Two to a row. An odd one at the end has its row to itself. */
export function inPairs(blocks: readonly Block[]): Block[] {
  return blocks.flatMap((block, i): Block[] => {
    if (i % 2 === 1) return [];
    return [i + 1 < blocks.length ? { kind: 'side-by-side', blocks: [block, blocks[i + 1]] } : block];
  });
}

/** An axis with a row for each name. Marks give their row by its place, so names that are cut short stay apart. */
export function namesAxis(names: readonly string[]) {
  const labels = names.map((name) =>
    name.length > MOST_LABEL_CHARACTERS ? `${name.slice(0, MOST_LABEL_CHARACTERS - 1)}…` : name,
  );
  return {
    height: 56 + 22 * names.length,
    marginTop: 8,
    marginLeft: 20 + 7 * Math.max(...labels.map(({ length }) => length)),
    y: {
      type: 'band' as const,
      domain: [...names.keys()],
      tickFormat: (row: number) => labels[row],
      tickSize: 0,
      label: null,
    },
  };
}
