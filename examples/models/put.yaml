# A sold put, as plain JavaScript functions.
study: capital
model: {name: put, file: put.js, parameters: {strike: 110}}
method: {name: auto, budget: 1000000}
