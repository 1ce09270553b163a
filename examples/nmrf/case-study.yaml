# Four long-dated swaptions on a made-up market, 100 of each. The days that are not observed are kept, to score the proxies.
study: nmrf
ruleSet: eu
seed: 1
caseStudy: {density: realistic}
proxies: {}
