import type { Study } from '@tailgrid/engine';
import { surrogates } from './study.ts';

export { type SavedSurrogate, type SurrogateValue, surrogateValues } from './saved.ts';

export const surrogateStudies: readonly Study[] = [surrogates];
