import type { CapitalRequest } from '../request.ts';

/** A protobuf oneof as a run file writes it: `{name: 'full', primaries: 10000}`. */
function chosen(choice: Record<string, object | undefined>): { name: string } {
  const [[name, settings]] = Object.entries(choice).filter(([, settings]) => settings);
  return { name, ...settings };
}

export function settingsOf({ seed, level, model, method }: CapitalRequest): object {
  const withoutTables = method.standardFormula && { parameters: undefined };
  return { seed, level, model: { name: chosen(model).name }, method: { ...chosen(method), ...withoutTables } };
}

/** Correlations go by the names of their factors, each pair once. */
export function wholeRequestOf(request: CapitalRequest): object {
  const { savings } = request.model;
  const names = savings?.riskFactors.map(({ name }) => name) ?? [];
  const pairs = names.map((name, i) => {
    const row = names.map((other, j) => [other, savings?.correlation[i]?.values[j] ?? 0] as const);
    return [name, Object.fromEntries(row.filter(([other]) => other > name))];
  });
  const model = { ...chosen(request.model), ...(savings && { correlation: Object.fromEntries(pairs) }) };
  return { ...request, model, method: chosen(request.method) };
}
