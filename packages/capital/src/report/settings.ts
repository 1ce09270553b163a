import { writtenRates } from '@tailgrid/market/report';
import type { CapitalRequest } from '../request.ts';

/** A protobuf oneof as a run file writes it: `{name: 'full', primaries: 10000}`. */
function chosen(choice: Record<string, object | undefined>): { name: string } {
  const [[name, settings]] = Object.entries(choice).filter(([, settings]) => settings);
  return { name, ...settings };
}

export function settingsOf({ seed, level, model, method }: CapitalRequest): object {
  const withoutTables = method.standardFormula && { parameters: undefined };
  const { user } = model;
  const identity = user ? { name: user.name, hash: user.hash } : { name: chosen(model).name };
  return { seed, level, model: identity, method: { ...chosen(method), ...withoutTables } };
}

/** Correlations go by the names of their factors, each pair once. */
export function wholeRequestOf(request: CapitalRequest): object {
  const { savings, user } = request.model;
  if (user) {
    const model = { name: user.name, hash: user.hash, parameters: JSON.parse(user.parametersJson) };
    return { ...request, model, method: chosen(request.method) };
  }
  const names = savings?.riskFactors.map(({ name }) => name) ?? [];
  const pairs = names.map((name, i) => {
    const row = names.map((other, j) => [other, savings?.correlation[i]?.values[j] ?? 0] as const);
    return [name, Object.fromEntries(row.filter(([other]) => other > name))];
  });
  const rates = savings?.riskNeutral.rates;
  const model = {
    ...chosen(request.model),
    ...(savings && { correlation: Object.fromEntries(pairs) }),
    ...(rates && { riskNeutral: { ...savings.riskNeutral, rates: writtenRates(rates) } }),
  };
  return { ...request, model, method: chosen(request.method) };
}
