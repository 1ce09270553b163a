/** The largest gap between a gradient and central differences of its loss, as a share of the largest slope. */
export function gradientError(
  parameters: Float64Array,
  at: (parameters: Float64Array) => { loss: number; gradient: ArrayLike<number> },
): number {
  const STEP = 1e-6;
  const gradient = Array.from(at(parameters).gradient);
  const lossAt = (index: number, shift: number) =>
    at(parameters.map((value, i) => (i === index ? value + shift : value))).loss;
  const gaps = gradient.map((slope, i) => Math.abs((lossAt(i, STEP) - lossAt(i, -STEP)) / (2 * STEP) - slope));
  return Math.max(...gaps) / Math.max(...gradient.map(Math.abs));
}
