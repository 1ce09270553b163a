/** The root of a function whose sign differs at `low` and `high`, by bisection to the last bit. */
export function bisect(f: (x: number) => number, low: number, high: number): number {
  const atLow = f(low);
  const atHigh = f(high);
  if (atLow === 0) return low;
  if (!(Math.sign(atLow) * Math.sign(atHigh) <= 0)) {
    throw new RangeError(`no change of sign between ${low} and ${high}: the values are ${atLow} and ${atHigh}`);
  }
  let [below, above] = [low, high];
  for (let middle = (below + above) / 2; middle !== below && middle !== above; middle = (below + above) / 2) {
    const value = f(middle);
    if (value === 0) return middle;
    if (Math.sign(value) === Math.sign(atLow)) below = middle;
    else above = middle;
  }
  return above;
}
