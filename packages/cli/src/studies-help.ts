/** Written out, since loading the studies would make --help slow. A test holds the names to the library's. */
export const STUDY_PURPOSES: Readonly<Record<string, string>> = {
  capital: 'the Solvency II capital requirement, by nested simulation or a fast method',
  valuation: "a savings fund's best estimate, and the cost of its guarantees",
  scenarios: 'economic scenarios: calibrated, simulated and tested',
  'scenario-tests': "the same tests, on another generator's scenario tables",
  sensitivity: 'which input of a study, or column of a table, moves a result',
  regimes: 'market regimes of volatility, by autoencoders and principal components',
  exposure: 'counterparty exposure, CVA and limits',
  backtest: 'the calibration and back-test of a curve model',
  irb: 'Basel IRB risk weights, their attribution, and credit losses',
  surrogates: 'approximations of the IRB formula, compared and explained',
  nmrf: 'FRTB capital for non-modellable risk factors',
};

const width = Math.max(...Object.keys(STUDY_PURPOSES).map((name) => name.length));
const lines = Object.entries(STUDY_PURPOSES).map(([name, purpose]) => `  ${name.padEnd(width)}  ${purpose}`);

export const STUDIES_HELP = `
Studies ("tailgrid init STUDY" copies an example):
${lines.join('\n')}

"CVaR" has two meanings, and the exposure study gives both: Credit VaR is pfe, a
quantile of exposure; conditional VaR is es, the mean exposure beyond it.

Exit codes: 0 done, 1 the run failed, 2 bad input, 3 server unreachable.`;
