/** A classical generator: one long sequence, read in order. */
export interface SequentialGenerator {
  /** The next output, as its authors publish it. */
  output(): number | bigint;
  /** The next output as 32 bits without a sign: its leading bits, or its place in its range. */
  word(): number;
  /** Passes over so many outputs, in a time that grows with their logarithm. */
  jump(outputs: bigint): void;
}

export const TWO_32 = 0x1_0000_0000;

/** `base` combined with itself `exponent` times, by repeated squaring. */
export function repeated<Value>(
  base: Value,
  exponent: bigint,
  identity: Value,
  combine: (a: Value, b: Value) => Value,
): Value {
  let power = identity;
  for (const bit of exponent.toString(2)) {
    power = combine(power, power);
    if (bit === '1') power = combine(power, base);
  }
  return power;
}
