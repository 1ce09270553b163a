import { randomWords, type Stream } from './philox.ts';

/**
 * One path of a stream as random indices, for shuffles and resamples: each call gives the next, from 0 up to, but not
 * including, `end`. The chances are equal to within `end` in 2^32.
 */
export function indexDraws(stream: Stream, path: number): (end: number) => number {
  const words = new Uint32Array(4);
  let drawn = 0;
  return (end) => {
    if (drawn % 4 === 0) words.set(randomWords(stream, path, drawn / 4));
    return Math.floor((words[drawn++ % 4] / 0x1_0000_0000) * end);
  };
}

/** Puts items in a random order, in place (Fisher and Yates). `below` is from `indexDraws`. */
export function shuffle<Items extends { [index: number]: unknown; readonly length: number }>(
  items: Items,
  below: (end: number) => number,
): Items {
  for (let i = items.length - 1; i > 0; i--) {
    const other = below(i + 1);
    const item = items[i];
    items[i] = items[other];
    items[other] = item;
  }
  return items;
}
