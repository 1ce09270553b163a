export { type BatteryOutcome, runBattery } from './battery.ts';
export { GENERATOR_NAMES, type GeneratorName, normalsFrom, type PathNormals, rawBytes, wordsFrom } from './named.ts';
