export { type SavedSurrogate, type SurrogateValue, surrogateValues } from './saved.ts';
export { surrogates } from './study.ts';
