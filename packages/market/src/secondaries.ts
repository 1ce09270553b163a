import type { Span } from '@tailgrid/contracts';
import { fillNormals, type Stream } from '@tailgrid/numerics';

/** Risk-neutral scenarios, as the standard normals that drive them. */
export interface Secondaries {
  readonly stream: Stream;
  readonly antithetic: boolean;
  readonly shocksEach: number;
}

interface Holder {
  readonly capacity: number;
  useSecondaries(shocks: Float64Array, count: number): void;
}

let shocks = new Float64Array(0);

/** Loads a span of secondaries into `holder`, as many at a time as it takes, and yields each span that it holds. */
export function* loadInTurn(holder: Holder, secondaries: Secondaries, { first, end }: Span): Iterable<Span> {
  const { stream, antithetic, shocksEach } = secondaries;
  if (shocks.length < holder.capacity * shocksEach) shocks = new Float64Array(holder.capacity * shocksEach);
  for (let start = first; start < end; start += holder.capacity) {
    const count = Math.min(holder.capacity, end - start);
    for (let i = 0, offset = 0; i < count; i++, offset += shocksEach) {
      const secondary = start + i;
      const mirrored = antithetic && secondary % 2 === 1;
      if (mirrored && i > 0) shocks.copyWithin(offset, offset - shocksEach, offset);
      else fillNormals(stream, antithetic ? secondary >>> 1 : secondary, shocksEach, shocks, offset);
      if (mirrored) for (let j = offset; j < offset + shocksEach; j++) shocks[j] = -shocks[j];
    }
    holder.useSecondaries(shocks, count);
    yield { first: start, end: start + count };
  }
}
