import { openSettings } from '@tailgrid/tables';
import { expect, test } from 'vitest';
import { saved } from '../../../../test/support/inputs.ts';
import { capitalRequest } from '../request.ts';
import { capitalReader } from './index.ts';

const FUND = {
  name: 'savings',
  curve: [{ maturity: 1, rate: 0.02 }],
  mortality: [0.1, 1].map((qx, i) => ({ age: 60 + i, qx })),
  lapses: [{ seniority: 0, rate: 0.03 }],
  modelPoints: [{ age: 60, count: 1, reserve: 100, guaranteedRate: 0, profitSharingRate: 0.9, fee: 0, unitCost: 0 }],
  bonds: [],
  riskFactors: [{ name: 'equity', volatility: 0.2 }],
};

const file = (...lines) => ({ file: saved(lines.join('\n')) });
const read = (method, model = {}) =>
  capitalRequest.decode(
    capitalReader.read(openSettings({ model: { ...FUND, ...model }, method: { name: 'standard-formula', ...method } })),
  );

test('a file of parameters travels in the request, and the sections that it lacks are the regulation’s', () => {
  const { parameters } = read({ parameters: file('property:', '  fall: 0.3') }).method.standardFormula;
  expect(parameters).toMatchObject({ property: { fall: 0.3 }, equity: { type1: 0.39 } });
});

test('a fault in a file of parameters names its row', () => {
  expect(() => read({ parameters: file('property:', '  fall: 25') })).toThrow(
    /row 2, property.fall: must be at most 1/,
  );
  expect(() => read({ parameters: file('propery: {fall: 0.3}') })).toThrow(/row 1, propery: unknown key.*property/);
});

test('credit quality is read from steps and from agencies’ ratings', () => {
  const written = {
    0: 'AAA',
    3: 'BBB',
    'AA-': 'AA',
    'BBB+': 'BBB',
    Ba1: 'BB',
    Aaa: 'AAA',
    NR: 'unrated',
    exempt: 'exempt',
  };
  const bonds = file('nominal,coupon,maturity,bookValue,CQS', ...Object.keys(written).map((one) => `1,0,1,1,${one}`));
  expect(read({}, { bonds }).model.savings.bonds.map(({ creditQuality }) => creditQuality)).toEqual(
    Object.values(written),
  );
});

test('the share of type 1 equity is weighted by market value, and no line may lack it', () => {
  const header = 'marketValue,bookValue,type1Share';
  expect(read({}, { equity: file(header, '30,1,1', '10,1,0') }).model.savings.equity.type1Share).toBe(0.75);
  expect(() => read({}, { equity: file(header, '30,1,1', '10,1,') })).toThrow(/row 3, type1Share: is empty/);
});
