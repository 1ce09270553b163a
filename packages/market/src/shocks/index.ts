export { describeShockModel, familyOf, needsFit, settledShockModel, shockModelProblems } from './families.ts';
export { shockModelSchema, smileSchema } from './models.ts';
export { type ShockedDriver, ShockPaths } from './paths.ts';
