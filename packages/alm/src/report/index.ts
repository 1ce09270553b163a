export { balanceSheetSection } from './balance-sheet.ts';
export { cashFlowSection } from './cash-flows.ts';
export { checksSection } from './checks.ts';
export { checkFigures, checksFact } from './figures.ts';

export { balanceSheetTable, cashFlowTable, martingaleTable } from './tables.ts';
