/** What a reader should know of a factor. Each is one warning, followed by the factors that it concerns. */
const MESSAGES = {
  declaredModellable: 'Declared modellable without passing the eligibility test',
  presumedVerifiable:
    'Modellable, and so not charged, because their observations were taken for verifiable prices; set verifiablePrices or status to confirm',
  noPosition: 'Not modellable, but not charged, since they have no position',
  oldLevel: "Today's value is taken from an observation over 10 business days old; set level to confirm",
  mixedUnits:
    'A value or level is over 20 times the one beside it, so it may be in another unit, or a 0 for a missing quote',
  aloneInBucket: 'Alone in their buckets, whose names may be misspelt',
  aloneOnCurve: 'No other factor and no risk weight is on their curve, whose name may be misspelt',
  unusedCurve: 'No factor is on these curves of riskWeights, whose names may be misspelt',
  smallWeight:
    "The absolute risk weight is under a twentieth of today's value; it must be in the factor's own unit, so 3% is 300 for a spread in basis points",
  stale: 'The quotes are too stale to show a spread, so the fallback method is used',
  repeatedQuotes: 'Over half of the returns are 0, so stale quotes may understate the shocks',
  oneSided: 'The returns show no move in one direction, so that shock is not positive',
  calmerSimilar: 'More volatile than the similar factor, which the fallback method does not allow',
  clamped: "A shock went below the factor's floor, and was stopped there",
  innerPoint: 'The worst shock is an inner point of the grid, which may have missed the peak',
  allGains: 'All four shocks gain, so the charge is 0; the grid may have missed a loss between them',
  noLoss: 'No shock loses money, so the charge is 0',
  tooFewForProxy: 'No proxy, since fewer than 3 observations fall on days that every source covers',
  proxyFallsShort: 'No proxy, since the sources cover too little of the stress period',
  proxyNotPositive: 'No proxy, since the best model predicts values that are not positive',
  proxyClamped: "A proxy, or a shock made from proxies, went below the factor's floor, and was stopped there",
  proxyDoesNotHelp: 'The proxy does not help: with its reserve, it costs at least the stress scenario charge',
} as const;

const MOST_NAMED = 10;

export type Flag = keyof typeof MESSAGES;

export interface Flagged {
  readonly id: string;
  readonly flags: readonly string[];
}

export function warningsOf(subjects: readonly Flagged[]): string[] {
  return Object.entries(MESSAGES).flatMap(([flag, message]) => {
    const ids = [...new Set(subjects.filter(({ flags }) => flags.includes(flag)).map(({ id }) => id))];
    const others = ids.length > MOST_NAMED ? ` and ${ids.length - MOST_NAMED} more` : '';
    return ids.length > 0 ? [`${message}: ${ids.slice(0, MOST_NAMED).join(', ')}${others}.`] : [];
  });
}
