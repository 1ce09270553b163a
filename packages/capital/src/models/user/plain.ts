import { type HostedModule, modelFault } from '@tailgrid/engine';
import { capacityFor, kindOf, type Valuer } from './code.ts';
import type { Description } from './settings.ts';

/** The model that a valuation belongs to. */
export interface ValuationSite<Start> extends Pick<HostedModule, 'guard'> {
  readonly name: string;
  readonly description: Description;
  /** For messages: "in today". */
  where(start: Start): string;
}

/** Calls a function once for each secondary. */
export function plainValuer<Start>(
  presentValue: (start: Start, normals: Float64Array) => unknown,
  { name, description, guard, where }: ValuationSite<Start>,
): Valuer<Start> {
  const width = description.normals;
  // The function gets a copy, since what it changed in the secondaries would reach the next primary.
  const normals = new Float64Array(width);
  let held: Float64Array = new Float64Array(0);
  return {
    capacity: capacityFor(description),
    useSecondaries(shocks, count) {
      held = shocks.slice(0, count * width);
    },
    prepare(start) {
      const call = (): unknown => presentValue(start, normals);
      const here = (): string => where(start);
      return () => {
        const values = new Float64Array(held.length / width);
        for (let secondary = 0; secondary < values.length; secondary++) {
          for (let i = 0; i < width; i++) normals[i] = held[secondary * width + i];
          const value = guard(call, here);
          if (typeof value !== 'number') throw modelFault(name, `returned ${kindOf(value)}, not a number, ${here()}`);
          values[secondary] = value;
        }
        return values;
      };
    },
  };
}
