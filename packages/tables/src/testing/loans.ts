import { z } from 'zod';
import { saved, tableSetting } from '../../../../test/support/inputs.ts';
import { tableShape } from '../table/shape.ts';
import { readTable } from '../table/source.ts';

export const loansShape = tableShape(
  z.strictObject({
    borrower: z.string().optional(),
    amount: z.number().min(-1e12),
    rate: z.number().min(-1).max(1).optional(),
    start: z.iso.date().optional(),
    secured: z.boolean().optional(),
    maturity: z.number().optional(),
  }),
  {
    borrower: { aliases: ['emprunteur'] },
    amount: { aliases: ['montant prêté'] },
    rate: { rate: true, aliases: ["taux d'intérêt"] },
    start: { aliases: ['début'] },
    secured: { aliases: ['garanti'] },
    maturity: { tenor: true },
  },
);

export const readLoans = (content, options = {}) => readTable(tableSetting(saved(content), options), loansShape).value;
