import { ACCOUNT_LINE_NAMES, type Accounts } from './fund/accounts.ts';
import type { Measurement } from './projector.ts';

/** All that shareholders receive and pay, the first year's result included, valued at the end of the first year. */
export const ownFundsAtOneYear: Measurement = (kernel, { discountFactors }) => {
  const output = kernel.output();
  return {
    output,
    record: (_year, { shareholders, deflator }) =>
      output.set([], output.at().add(shareholders.mul(deflator).mul(1 / discountFactors[1]))),
  };
};

/** The assets less the best estimate, valued today. */
export const ownFundsBeforeTax: Measurement = (kernel) => {
  const output = kernel.output();
  return {
    output,
    record: (_year, { shareholders, tax, deflator }) =>
      output.set([], output.at().add(shareholders.add(tax).mul(deflator))),
  };
};

/** Every line of every year; `readAccounts` gives them their names back. */
export const yearlyAccounts: Measurement = (kernel, { model }) => {
  const output = kernel.output(model.horizon, ACCOUNT_LINE_NAMES.length);
  return {
    output,
    record(year, accounts) {
      for (const [i, line] of ACCOUNT_LINE_NAMES.entries()) output.set([year, i], accounts[line]);
    },
  };
};

/** Cuts a flat list into rows with these names. */
export function namedRows<Name extends string, Value>(
  names: readonly Name[],
  values: ArrayLike<Value>,
): Record<Name, Value>[] {
  const rowAt = (row: number): Record<Name, Value> =>
    Object.fromEntries(names.map((name, i) => [name, values[row * names.length + i]])) as Record<Name, Value>;
  return Array.from({ length: values.length / names.length }, (_, row) => rowAt(row));
}

export function readAccounts(values: ArrayLike<number>): Accounts[] {
  return namedRows(ACCOUNT_LINE_NAMES, values);
}
