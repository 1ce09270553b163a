export { type SurrogateValue, surrogateValues } from './saved.ts';
export { surrogates } from './study.ts';
