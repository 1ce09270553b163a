/** Holds the values above `low`, up to and including `high`. */
export interface Bin {
  readonly low: number;
  readonly high: number;
  count: number;
}

export interface Histogram {
  readonly bins: readonly Bin[];
  /** How many values lie too far out to be drawn. */
  readonly below: number;
  readonly above: number;
}

const MOST_BINS = 80;
/** A few far values would squeeze the rest into one bar, so the bins reach only so far past the bulk, in its widths. */
const REACH = 0.4;
const SHARE_PAST_BULK = 0.005;

/** Equal bins, one of which ends exactly at `edge`, so that a tail can be coloured apart. `sorted` is not empty. */
export function histogramOfSorted(sorted: Float64Array, edge: number): Histogram {
  const last = sorted.length - 1;
  const past = Math.floor(SHARE_PAST_BULK * sorted.length);
  const reach = REACH * (sorted[last - past] - sorted[past]);
  const least = Math.min(edge, Math.max(sorted[0], sorted[past] - reach));
  const most = Math.max(edge, Math.min(sorted[last], sorted[last - past] + reach));
  const wanted = Math.min(MOST_BINS, Math.ceil(2 * Math.sqrt(sorted.length)));
  const width = Math.max((most - least) / wanted, 1e-6 * Math.abs(edge), 1e-12);
  const binOf = (value: number): number => Math.ceil((value - edge) / width);
  const first = binOf(least);
  const bins = Array.from({ length: binOf(most) - first + 1 }, (_, i) => ({
    low: edge + (first + i - 1) * width,
    high: edge + (first + i) * width,
    count: 0,
  }));
  let [below, above] = [0, 0];
  for (const value of sorted) {
    const position = binOf(value) - first;
    if (position < 0) below++;
    else if (position >= bins.length) above++;
    else bins[position].count++;
  }
  return { bins, below, above };
}

/** At most `most` of the items, evenly spread, the first and the last among them. */
export function thinned<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}
