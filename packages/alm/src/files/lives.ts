import type { ColumnHints } from '@tailgrid/tables';
import { z } from 'zod';

export const sexSchema = z.enum(['M', 'F']);
export const yearSchema = z.int().min(1800).max(2200);

export type Sex = z.output<typeof sexSchema>;

export const SEX_SPELLINGS: Record<Sex, string[]> = {
  M: ['male', 'males', 'man', 'men', 'H', 'homme', 'hommes', 'masculin'],
  F: ['female', 'females', 'woman', 'women', 'femme', 'femmes', 'féminin'],
};

/** The columns that describe an insured person, in whichever table. */
export const LIFE_HINTS = {
  age: { aliases: ['ages', 'x', 'attained age', 'âge atteint'] },
  sex: { aliases: ['gender', 'sexe', 'genre'], spellings: SEX_SPELLINGS },
  birthYear: { aliases: ['year of birth', 'cohort', 'generation', 'gen', 'année de naissance', 'année naissance'] },
  seniority: { aliases: ['duration', 'years in force', 'ancienneté', 'anc'] },
} satisfies Record<string, ColumnHints>;

/** Why no table suits a model point: its field at fault, and what to do. */
export class Unsuited {
  readonly field: string;
  readonly message: string;

  constructor(field: string, message: string) {
    this.field = field;
    this.message = message;
  }
}
