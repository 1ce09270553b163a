import { FundProjector, ownFundsAtOneYear } from '@tailgrid/alm';
import { wasmMachine } from '@tailgrid/kernel/machines';

/** How often one projection applies each operator. What all paths have in common is left out. */
export function operatorsApplied(opening) {
  const programs = [];
  new FundProjector(opening, ownFundsAtOneYear, (program, layout) => {
    programs.push(program);
    return wasmMachine(program, layout);
  });
  const [counts, counters] = [{}, new Map()];
  const at = ({ constant, terms }) =>
    terms.reduce((sum, { counter, step }) => sum + counters.get(counter) * step, constant);
  const walk = (statements) => {
    for (const statement of statements) {
      const { kind, counter, value } = statement;
      if (kind === 'lookup') counters.set(counter, statement.storage.initial[at(statement.at)]);
      if (kind === 'define' && !value.uniform && value.expression.kind === 'apply')
        counts[value.expression.operator] = (counts[value.expression.operator] ?? 0) + 1;
      if (kind !== 'loop') continue;
      for (let i = at(statement.from); i < at(statement.to); i++) {
        counters.set(counter, i);
        walk(statement.body);
      }
    }
  };
  // The generator is compiled first, and the fund last.
  walk(programs.at(-1).statements);
  return counts;
}
