# A displaced LIBOR market model, calibrated to made-up swaption quotes, simulated and tested.
study: scenarios
seed: 1
paths: 3000
horizon: 50
curve: {file: curve.csv}

# Or hull-white, g2 or ddsvlmm. A parameter that is written here is held, and the others are fitted.
rates: {model: ddlmm, shift: 0.068}
swaptions: {file: swaptions.csv}
