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
