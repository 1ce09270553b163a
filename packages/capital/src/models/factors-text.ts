/** Such as "equity -2.576, rate 0.310". */
export function factorsText(names: readonly string[], values: readonly number[]): string {
  return values.map((value, i) => `${names[i]} ${value.toFixed(3)}`).join(', ');
}
