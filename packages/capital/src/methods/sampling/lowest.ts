/** The indices of the `count` lowest values, lowest first. Ties go by index. */
export function lowest(values: ArrayLike<number>, count: number = values.length): number[] {
  const cutOff = new Float64Array(values).sort()[Math.min(count, values.length) - 1];
  const indices: number[] = [];
  for (let i = 0; i < values.length; i++) if (values[i] <= cutOff) indices.push(i);
  return indices.sort((a, b) => values[a] - values[b] || a - b).slice(0, count);
}
