/** The lines of a year's accounts, in the order in which they arise. Stocks are at the year end, before any winding up. */
export const ACCOUNT_LINES = {
  deflator: { label: 'Deflator', kind: 'factor' },
  marketRate: { label: 'Market rate', kind: 'rate' },
  bondIncome: { label: 'Bond income', kind: 'amount' },
  dividends: { label: 'Dividends', kind: 'amount' },
  rent: { label: 'Rent', kind: 'amount' },
  cashInterest: { label: 'Interest on cash', kind: 'amount' },
  exits: { label: 'Policies leaving', kind: 'count' },
  policies: { label: 'Policies in force', kind: 'count' },
  expenses: { label: 'Expenses', kind: 'amount' },
  bondGains: { label: 'Bond gains realised', kind: 'amount' },
  otherGains: { label: 'Other gains realised', kind: 'amount' },
  gainsForCrediting: { label: 'Gains realised to credit', kind: 'amount' },
  financialIncome: { label: 'Financial income', kind: 'amount' },
  bookYield: { label: 'Book yield', kind: 'rate' },
  guaranteedInterest: { label: 'Guaranteed interest', kind: 'amount' },
  policyholdersShare: { label: "Policyholders' share", kind: 'amount' },
  ppeReleased: { label: 'Released from the PPE', kind: 'amount' },
  ppeAllocated: { label: 'Allocated to the PPE', kind: 'amount' },
  guaranteeShortfall: { label: 'Guarantee shortfall', kind: 'amount' },
  credited: { label: 'Interest credited', kind: 'amount' },
  servedRate: { label: 'Mean rate served', kind: 'rate' },
  deaths: { label: 'Deaths', kind: 'amount' },
  maturities: { label: 'Maturities', kind: 'amount' },
  lapses: { label: 'Lapses', kind: 'amount' },
  liquidation: { label: 'Paid out on winding up', kind: 'amount' },
  tax: { label: 'Tax', kind: 'amount' },
  shareholders: { label: 'To shareholders', kind: 'amount' },
  reserves: { label: 'Reserves', kind: 'amount' },
  ppe: { label: 'PPE', kind: 'amount' },
  capitalisationReserve: { label: 'Capitalisation reserve', kind: 'amount' },
  shareCapital: { label: 'Share capital', kind: 'amount' },
  bookAssets: { label: 'Assets at book value', kind: 'amount' },
  marketAssets: { label: 'Assets at market value', kind: 'amount' },
} as const;

export type AccountLine = keyof typeof ACCOUNT_LINES;

export type Accounts<Amount = number> = Readonly<Record<AccountLine, Amount>>;

export const ACCOUNT_LINE_NAMES = Object.keys(ACCOUNT_LINES) as readonly AccountLine[];
