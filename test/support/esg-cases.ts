import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { shared } from './shared.ts';

export function esgCase(id) {
  return JSON.parse(readFileSync(shared('reference/esg.json'), 'utf8')).cases.find((one) => one.id === id);
}

/** Compares what `compute` makes of a case's inputs with every figure that the scenario generator's reference expects. */
export function expectCase(id, compute) {
  const { inputs, expected, tolerance } = esgCase(id);
  const compare = (actual, wanted, place) => {
    if (typeof wanted === 'string') expect(String(actual), place).toBe(wanted);
    else if (typeof wanted === 'number')
      expect(Math.abs(actual - wanted), place).toBeLessThanOrEqual(tolerance.abs ?? tolerance.rel * Math.abs(wanted));
    else {
      expect(Object.keys(actual).sort(), place).toEqual(Object.keys(wanted).sort());
      for (const key of Object.keys(wanted)) compare(actual[key], wanted[key], `${place}.${key}`);
    }
  };
  compare(compute(inputs), expected, id);
}
